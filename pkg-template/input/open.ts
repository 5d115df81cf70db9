// Turning whatever `load` is given into chunks of bytes, with what is known about them.
import { wrongArgument } from "../engine/argument.js";
import { reasonOf, TrefoilError } from "../error.js";
import { isManifest, manifestUrl, mayNamePages } from "../pages/manifest.js";
import { type Address, addressOf, locate, nodeFiles } from "./address.js";
import { contentOf } from "./content.js";
import { isUnchanged, type RequestOptions, request, type Vary, type Version, variesBy, versionOf } from "./http.js";
import { urlOf } from "./links.js";
import { describeStatus, discard } from "./retry.js";

/** A string is a URL, or in Node a file's path. Text goes to `parse`. */
export type Input =
  string | URL | Response | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array> | Uint8Array | ArrayBuffer;

export interface Opened {
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** The URL or file name. */
  name?: string | undefined;
  base?: string | undefined;
  mediaType?: string | undefined;
  totalBytes?: number | undefined;
  version?: Version;
  vary?: Vary | undefined;
  /** The response was a 202, whose body may be a firewall's challenge or a note of progress, and not the document. */
  provisional?: boolean;
  /** The response is labelled as an HTML page, and the version that the caller has was not. It may be an error page. */
  becamePage?: boolean;
  /** True if the document is still the version that the caller has. There are then no chunks. */
  unchanged?: boolean;
}

/** The chunks of a stream. Ending the iteration early, or an abort, cancels the stream. */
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

/** The error for a response that reports success, but stands in place of the document. */
export function noDocument(status: number, source: string | undefined): TrefoilError {
  const reason = `The server answered with HTTP ${status} and no document. A firewall may be challenging this client`;
  return new TrefoilError("network", reason, { source });
}

function fromResponse(response: Response, name: string | undefined, signal?: AbortSignal): Opened {
  const { status, headers } = response;
  if (!response.ok) {
    discard(response);
    throw new TrefoilError("network", `The server answered with ${describeStatus(response)}`, { source: name });
  }
  if (status === 204 || status === 205) throw noDocument(status, name);
  if (response.bodyUsed) throw new TrefoilError("usage", "The response's body has already been read");
  return {
    chunks: response.body ? chunksOf(response.body, signal) : [],
    name,
    base: response.url || name,
    mediaType: headers.get("content-type") ?? undefined,
    // The length counts the bytes as they were sent, and fetch gives them decoded.
    totalBytes: headers.get("content-encoding") ? undefined : Number(headers.get("content-length")) || undefined,
    version: { ...versionOf(response), ...(/html/i.test(headers.get("content-type") ?? "") && { isPage: true }) },
    vary: variesBy(response),
    provisional: status === 202,
  };
}

/** Whether a response is what a host gives for a folder: a refusal, its index page or a listing. */
function mayBeFolder(url: URL, { status, headers }: Response): boolean {
  const type = headers.get("content-type") ?? "";
  const isListing = url.pathname.endsWith("/") && /^\w+\/(xml|json)/.test(type);
  const isFolderReply = [400, 403, 404].includes(status) || type.startsWith("text/html") || isListing;
  return (
    isFolderReply && url.protocol.startsWith("http") && mayNamePages(url) && manifestUrl(url).pathname !== url.pathname
  );
}

/** Opens the manifest of the pages in a folder. Undefined if the folder has none. */
async function openPagesIn(folder: URL, options: RequestOptions, known?: Version): Promise<Opened | undefined> {
  try {
    const response = await request(manifestUrl(folder), options, known);
    if (known && isUnchanged(response, known)) return unchanged(response);
    const opened = fromResponse(response, folder.href, options.signal);
    const { head, chunks, close } = await contentOf(opened, options.signal);
    if (isManifest(head)) return { ...opened, chunks, base: response.url || manifestUrl(folder).href };
    await close();
  } catch (error) {
    if (!(error instanceof TrefoilError)) throw error;
  }
  return undefined;
}

function unchanged(response: Response): Opened {
  discard(response);
  return { chunks: [], unchanged: true, vary: variesBy(response) };
}

async function openUrl(url: URL, options: RequestOptions, known?: Version): Promise<Opened> {
  const response = await request(url, options, known);
  if (known && isUnchanged(response, known)) return unchanged(response);
  const pages = mayBeFolder(url, response) && (await openPagesIn(url, options, known));
  if (!pages) {
    const opened = fromResponse(response, url.href, options.signal);
    return { ...opened, becamePage: known !== undefined && !known.isPage && opened.version?.isPage };
  }
  discard(response);
  return pages;
}

async function openFile(
  files: NonNullable<typeof nodeFiles>,
  place: string | URL,
  name: string,
  known?: Version,
): Promise<Opened> {
  try {
    const isFolder = (await files.promises.stat(place)).isDirectory();
    const path = isFolder ? manifestUrl(urlOf(place)) : place;
    const holdsPages = isFolder && (await files.promises.readFile(path).then(isManifest, () => false));
    if (isFolder && !holdsPages) throw new Error("it is a folder, and holds no pages");
    const stats = await files.promises.stat(path);
    const version = { etag: `${stats.mtimeMs} ${stats.size}` };
    if (version.etag === known?.etag) return { chunks: [], unchanged: true };
    const base = urlOf(path).href;
    const chunks = {
      [Symbol.asyncIterator]: () => files.createReadStream(path, { highWaterMark: 1 << 18 })[Symbol.asyncIterator](),
    };
    return { chunks, name, base, totalBytes: stats.size || undefined, version };
  } catch (cause) {
    throw new TrefoilError("network", `The file cannot be read: ${reasonOf(cause)}`, { source: name, cause });
  }
}

/** Opens the document at an address, unless it is still the `known` version. */
export function openAt(
  { address, name = address }: Address,
  options: RequestOptions,
  known?: Version,
): Promise<Opened> {
  const place = locate(address);
  const isFile = typeof place === "string" || place.protocol === "file:";
  return nodeFiles && isFile ? openFile(nodeFiles, place, name, known) : openUrl(new URL(place), options, known);
}

export async function open(input: Input, options: RequestOptions): Promise<Opened> {
  if (typeof input === "string" || input instanceof URL) return openAt(addressOf(input), options);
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
