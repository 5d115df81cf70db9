// Reading a request within a bound, and choosing the media type of its reply.
import type { IncomingMessage } from "node:http";

/** A request that is not carried out, with its HTTP status. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly allow?: string,
  ) {
    super(message);
  }
}

export interface Request {
  /** HEAD is given as GET. */
  method: string;
  url: URL;
  /** From the address and from a form, with a body that is a query or an update under that name. */
  parameters: URLSearchParams;
  accept: string;
  type: string;
  body: string;
}

/** Without a body, it is "No Content". */
export interface Reply {
  type?: string;
  body?: Iterable<string> | AsyncIterable<string | Uint8Array>;
}

export async function readRequest(message: IncomingMessage, maxBytes: number): Promise<Request> {
  const address = `http://${message.headers.host}${message.url}`;
  if (!URL.canParse(address)) throw new Refusal(400, "The address does not parse");
  const chunks: Buffer[] = [];
  let size = Number(message.headers["content-length"]) > maxBytes ? Number.POSITIVE_INFINITY : 0;
  if (size === 0) {
    for await (const chunk of message.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      if (size > maxBytes) break;
      chunks.push(chunk);
    }
  }
  if (size > maxBytes) {
    message.resume();
    throw new Refusal(413, `The request is larger than ${maxBytes} bytes`);
  }
  const [url, body] = [new URL(address), Buffer.concat(chunks).toString()];
  const type = message.headers["content-type"]?.split(";")[0]?.trim().toLowerCase() ?? "";
  const parameters = new URLSearchParams(url.search + (type === "application/x-www-form-urlencoded" ? `&${body}` : ""));
  const direct = /^application\/sparql-(query|update)$/.exec(type)?.[1];
  if (direct) parameters.append(direct, body);
  return {
    method: message.method === "HEAD" ? "GET" : (message.method ?? ""),
    url,
    parameters,
    accept: message.headers.accept || "*/*",
    type,
    body,
  };
}

/** The offer that the client likes best. Each is judged by the most specific range that covers it. */
export function negotiate(accept: string, offers: string[]): string {
  const ranges = accept
    .toLowerCase()
    .split(",")
    .map((range) => ({ type: range.split(";")[0]?.trim(), quality: Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1) }));
  const ranked = offers.map((offer) => {
    const matches = [offer, offer.replace(/\/.*/, "/*"), "*/*"].map((type) =>
      ranges.find((range) => range.type === type),
    );
    const vagueness = matches.findIndex(Boolean);
    return { offer, vagueness, quality: matches[vagueness]?.quality ?? 0 };
  });
  const [best] = ranked.sort((a, b) => b.quality - a.quality || a.vagueness - b.vagueness);
  if (!best?.quality) throw new Refusal(406, `The reply can be any of ${offers.join(", ")}`);
  return best.offer;
}
