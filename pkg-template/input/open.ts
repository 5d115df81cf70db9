// Turning whatever `load` is given into chunks of bytes, with what is known about them.
import { wrongArgument } from "../engine/argument.js";
import { TrefoilError } from "../error.js";

/** A string is a URL, or in Node a file's path. Text goes to `parse`. */
export type Input =
  string | URL | Response | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array> | Uint8Array | ArrayBuffer;

export interface RequestOptions {
  /** Sent with the request. They may replace the Accept header. */
  headers?: HeadersInit;
  /** Used in place of the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  signal?: AbortSignal;
}

/** What tells one version of a document from another. */
export interface Version {
  etag?: string | undefined;
  modified?: string | undefined;
}

export interface Opened {
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** The URL or file name. */
  name?: string | undefined;
  base?: string | undefined;
  mediaType?: string | undefined;
  totalBytes?: number | undefined;
  version?: Version;
  /** True, and without chunks, if it is still the version that the caller knows. */
  unchanged?: boolean;
}

const ACCEPT =
  "application/rdf+xml,text/turtle,application/trig,application/n-quads,application/n-triples,application/ld+json;q=0.9,*/*;q=0.1";

/** Node's modules are asked for in this way so that bundlers do not look for them. */
export const nodeFiles = globalThis.process?.getBuiltinModule?.("node:fs");

/** The message of anything thrown, with that of its cause. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Error ? `${error.message}: ${error.cause.message}` : error.message;
}

/** The chunks of a stream. Leaving early, or an abort, cancels the stream. */
export async function* chunksOf(stream: ReadableStream<Uint8Array>, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  // A stream that has already failed refuses to be cancelled, and that failure is reported by the read.
  const cancel = (): void => void reader.cancel().catch(() => {});
  signal?.addEventListener("abort", cancel);
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
  } finally {
    signal?.removeEventListener("abort", cancel);
    cancel();
  }
}

const UNCHANGED: Opened = { chunks: [], unchanged: true };

function isSame(known: Version | undefined, { etag, modified }: Version): boolean {
  return etag ? etag === known?.etag : Boolean(modified) && modified === known?.modified;
}

function fromResponse(response: Response, name: string | undefined, signal?: AbortSignal, known?: Version): Opened {
  const header = (key: string): string | undefined => response.headers.get(key) ?? undefined;
  const version = { etag: header("etag"), modified: header("last-modified") };
  if (known && (response.status === 304 || (response.ok && isSame(known, version)))) {
    void response.body?.cancel();
    return UNCHANGED;
  }
  if (!response.ok) {
    void response.body?.cancel();
    const status = `${response.status} ${response.statusText}`.trim();
    throw new TrefoilError("network", `The server answered with HTTP ${status}`, { source: name });
  }
  if (response.bodyUsed) throw new TrefoilError("usage", "The response's body has already been read");
  return {
    chunks: response.body ? chunksOf(response.body, signal) : [],
    name,
    base: response.url || name,
    mediaType: header("content-type"),
    // The length counts the bytes as they were sent, and fetch gives them decoded.
    totalBytes: header("content-encoding") ? undefined : Number(header("content-length")) || undefined,
    version,
  };
}

async function request(url: URL, options: RequestOptions, known?: Version): Promise<Opened> {
  const headers = new Headers(options.headers);
  if (!headers.has("accept")) headers.set("accept", ACCEPT);
  const { fetch: send = fetch, signal } = options;
  // These headers would need a preflight across origins. There the browser is left to ask with its own.
  const mayAsk = !globalThis.location || url.origin === location.origin;
  if (mayAsk && known?.etag) headers.set("if-none-match", known.etag);
  else if (mayAsk && known?.modified) headers.set("if-modified-since", known.modified);
  // Node would add "no-cache" to such a request, which tells some servers to send everything.
  if (known && !globalThis.location && !headers.has("cache-control")) headers.set("cache-control", "max-age=0");
  const init: RequestInit = { headers, signal, ...(known ? { cache: "no-cache" } : {}) };
  const response = await send(url.href, init).catch((cause: unknown) => {
    signal?.throwIfAborted();
    const foreign = globalThis.location && url.origin !== location.origin;
    const likely = foreign
      ? "The server may be unreachable, or may not allow cross-origin requests (CORS)"
      : "The server may be unreachable";
    const reason = `The request failed (${reasonOf(cause)}). ${likely}. You can download the file and drop it on the page, or load it from disk`;
    throw new TrefoilError("network", reason, { source: url.href, cause });
  });
  return fromResponse(response, url.href, signal, known);
}

async function readFile(files: NonNullable<typeof nodeFiles>, path: string | URL, known?: Version): Promise<Opened> {
  const name = String(path);
  try {
    const stats = await files.promises.stat(path);
    if (stats.isDirectory()) throw new Error("it is a folder");
    const version = { etag: `${stats.mtimeMs} ${stats.size}` };
    if (isSame(known, version)) return UNCHANGED;
    const base = path instanceof URL ? path.href : process.getBuiltinModule("node:url").pathToFileURL(path).href;
    const chunks = {
      [Symbol.asyncIterator]: () => files.createReadStream(path, { highWaterMark: 1 << 18 })[Symbol.asyncIterator](),
    };
    return { chunks, name, base, totalBytes: stats.size || undefined, version };
  } catch (cause) {
    throw new TrefoilError("network", `The file cannot be read: ${reasonOf(cause)}`, { source: name, cause });
  }
}

/** The URL of an address, or in Node the path that it is. */
export function locate(address: string | URL): URL | string {
  if (address instanceof URL) return address;
  if (/^\s*[<@{[]|\n|^$/.test(address)) {
    throw new TrefoilError(
      "usage",
      "A string given to load() is a URL or a path. For the text of a document, use parse()",
    );
  }
  if (nodeFiles && !/^([a-z][\w+.-]+:\/\/|data:|blob:|file:)/i.test(address)) return address;
  try {
    return new URL(address, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch (cause) {
    throw new TrefoilError("usage", `"${address}" is not a URL`, { cause });
  }
}

export async function open(input: Input, options: RequestOptions, known?: Version): Promise<Opened> {
  if (typeof input === "string" || input instanceof URL) {
    const place = locate(input);
    const isFile = typeof place === "string" || place.protocol === "file:";
    return nodeFiles && isFile ? readFile(nodeFiles, place, known) : request(new URL(place), options, known);
  }
  if (input instanceof ArrayBuffer || ArrayBuffer.isView(input)) {
    const bytes =
      input instanceof ArrayBuffer
        ? new Uint8Array(input)
        : new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
    return { chunks: [bytes], totalBytes: bytes.length };
  }
  if (typeof input === "object" && input !== null) {
    if (input instanceof Blob) {
      const name = (input as Partial<File>).name;
      return { chunks: chunksOf(input.stream(), options.signal), name, mediaType: input.type, totalBytes: input.size };
    }
    if ("getReader" in input) return { chunks: chunksOf(input, options.signal) };
    if (Symbol.asyncIterator in input) return { chunks: input };
    if ("headers" in input) return fromResponse(input, input.url || undefined, options.signal);
  }
  throw wrongArgument("input", "a URL, a Response, a Blob, a stream or bytes", input);
}
