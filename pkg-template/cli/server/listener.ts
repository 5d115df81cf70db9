// The HTTP server. It has a thread of its own, so that it sees a client leave while the store is busy with a query.
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { MessageChannel, type MessagePort, parentPort, workerData } from "node:worker_threads";
import { brotliDecompressSync, unzipSync } from "node:zlib";
import { HttpError, type ListenerMessage, type ListenerSettings, type ReplyPart } from "./messages.js";

const settings = workerData as ListenerSettings;
const DECOMPRESSORS = new Map([
  ["gzip", unzipSync],
  ["x-gzip", unzipSync],
  ["deflate", unzipSync],
  ["br", brotliDecompressSync],
]);

function tellStore(message: ListenerMessage, transfer: MessagePort[] = []): void {
  parentPort?.postMessage(message, transfer);
}

/** Refuses other sites' pages, both those that call this address and those that point their own host name at it. */
function checkAccess({ headers: { host = "", origin } }: IncomingMessage, response: ServerResponse): void {
  const isListed = (list: string[], name: string): boolean => list.includes("*") || list.includes(name.toLowerCase());
  if (!isListed(settings.allowedHosts, host.replace(/:\d+$/, "")))
    throw new HttpError(403, `The host "${host}" is not served. Allow it with --allow-host`);
  if (origin === undefined || origin === `http://${host}`) return;
  if (!isListed(settings.allowedOrigins, origin))
    throw new HttpError(403, `The origin "${origin}" is not served. Allow it with --allow-origin`);
  response.setHeader("access-control-allow-origin", origin);
  response.setHeader("access-control-allow-headers", "content-type, content-encoding, accept");
  response.setHeader("access-control-allow-methods", "GET, POST, PUT, DELETE");
  response.setHeader("access-control-expose-headers", "location");
}

const tooLarge = (): HttpError => new HttpError(413, `The request is larger than ${settings.maxBytes} bytes`);

async function readBody(request: IncomingMessage): Promise<Buffer> {
  if (Number(request.headers["content-length"]) > settings.maxBytes) throw tooLarge();
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > settings.maxBytes) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function decompress(body: Buffer, contentEncoding = "identity"): Buffer {
  if (contentEncoding.toLowerCase() === "identity" || body.length === 0) return body;
  const decompressor = DECOMPRESSORS.get(contentEncoding.toLowerCase());
  if (!decompressor) throw new HttpError(415, `The Content-Encoding "${contentEncoding}" is not gzip, deflate or br`);
  try {
    return decompressor(body, { maxOutputLength: settings.maxBytes });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge() : new HttpError(400, `The body is not valid ${contentEncoding}`);
  }
}

function write(response: ServerResponse, { head, chunks, state }: ReplyPart): void {
  // Breaking the connection is the only way left to say that the reply is not whole.
  if (state === "failed") return void response.destroy();
  if (head) response.writeHead(head.status, head.headers);
  for (const chunk of chunks) response.write(chunk);
  if (state === "done") response.end();
}

/** Hands a request to the store's thread, and writes the reply no faster than the client reads it. */
function relay(request: IncomingMessage, response: ServerResponse, body: Buffer): void {
  const url = `http://${request.headers.host}${request.url}`;
  if (!URL.canParse(url)) throw new HttpError(400, "The address does not parse");
  if (request.socket.destroyed) return;
  const { port1: replies, port2: port } = new MessageChannel();
  const clientGone = new Int32Array(new SharedArrayBuffer(4));
  const finish = (): void => {
    Atomics.store(clientGone, 0, 1);
    replies.close();
    request.socket.off("close", finish);
  };
  // A response that waits behind another on its connection gets no event of its own.
  request.socket.setMaxListeners(0).on("close", finish);
  response.on("close", finish);
  replies.on("message", (part: ReplyPart) => {
    write(response, part);
    if (part.state !== "more") return;
    const askForMore = (): void => replies.postMessage(undefined);
    if (response.writableNeedDrain) response.once("drain", askForMore);
    else askForMore();
  });
  const { accept, "content-type": contentType } = request.headers;
  tellStore({ request: { method: request.method ?? "", url, accept, contentType, body, clientGone, port } }, [port]);
}

async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
  response.setHeader("vary", "Accept, Origin");
  response.setHeader("x-content-type-options", "nosniff");
  response.setHeader("content-security-policy", "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'");
  try {
    checkAccess(request, response);
    if (request.method === "OPTIONS") return void response.writeHead(204).end();
    relay(request, response, decompress(await readBody(request), request.headers["content-encoding"]));
  } catch (error) {
    request.resume();
    const refusal = error instanceof HttpError ? error : new HttpError(400, "The request was cut off");
    write(response, refusal.toReplyPart());
  }
}

const server = createServer((request, response) => void handle(request, response));
server.listen(settings.port, settings.host, () => tellStore({ listening: (server.address() as AddressInfo).port }));
