// The store's side of a request: running its handler, and sending the reply or the failure to the listener in parts.
import { on } from "node:events";
import { type ErrorCode, reasonOf, TrefoilError } from "../../error.js";
import { HttpError, type Received, type ReplyPart } from "./messages.js";
import type { Reply } from "./replies.js";
import { parseRequest } from "./request.js";
import type { Handler } from "./routes.js";

/** A reply is held back up to this size, so that a failure within it can still have its status. */
const FIRST_PART_BYTES = 1 << 22;
/** Other requests get their turn between two parts. */
const LATER_PART_BYTES = 1 << 18;
const STATUS: Partial<Record<ErrorCode, number>> = { timeout: 503, limit: 422, storage: 500 };

function asHttpError(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  return new HttpError(error instanceof TrefoilError ? (STATUS[error.code] ?? 400) : 500, reasonOf(error));
}

async function* partsOf({ status, headers, type, body }: Reply): AsyncGenerator<ReplyPart> {
  let head: ReplyPart["head"] = {
    status: status ?? (body ? 200 : 204),
    headers: { ...headers, ...(type && { "content-type": `${type}; charset=utf-8` }) },
  };
  let chunks: ReplyPart["chunks"] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    chunks.push(chunk);
    size += chunk.length;
    if (size < (head ? FIRST_PART_BYTES : LATER_PART_BYTES)) continue;
    yield { head, chunks, state: "more" };
    [head, chunks, size] = [undefined, [], 0];
  }
  yield { head, chunks, state: "done" };
}

export async function respond(received: Received, handler: Handler): Promise<void> {
  const { port } = received;
  const demands = on(port, "message");
  port.once("close", () => void demands.return?.());
  let hasStarted = false;
  try {
    for await (const part of partsOf(await handler(parseRequest(received)))) {
      port.postMessage(part);
      hasStarted = true;
      if (part.state === "more" && (await demands.next()).done) break;
    }
  } catch (error) {
    port.postMessage(hasStarted ? { chunks: [], state: "failed" } : asHttpError(error).toReplyPart());
  }
}
