// Feeding an input's content to the engine, with progress, a limit on its size, and pauses in which an abort is heard.
import { wrongArgument } from "../engine/argument.js";
import { TrefoilError } from "../error.js";
import type { Loader } from "../wasm/trefoil.js";
import type { Content } from "./content.js";
import { findEncoding, transcoder } from "./encoding.js";
import type { Opened } from "./open.js";

/** Other tasks get a turn after this long. */
const TURN_MS = 40;
const DEFAULT_MAX_BYTES = 16 * 2 ** 30;

type Facts = Pick<Opened, "totalBytes" | "mediaType">;

export interface Progress {
  /** Bytes received, before any gunzip. */
  bytes: number;
  totalBytes?: number;
  triples: number;
}

export interface PumpOptions {
  /** The most bytes to read, counted after decompression. 16 GiB when left out. */
  maxBytes?: number;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/** Fails once more bytes have been read than are allowed. */
export function checkSize(bytes: number, { maxBytes = DEFAULT_MAX_BYTES }: PumpOptions): void {
  if (typeof maxBytes !== "number" || !(maxBytes >= 0))
    throw wrongArgument("option maxBytes", "a number of bytes", maxBytes);
  if (bytes > maxBytes) throw new TrefoilError("limit", `The input is larger than maxBytes, which is ${maxBytes}`);
}

/** Yields to the event loop. It uses a message, because a hidden tab slows its timers down. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

function progressOf({ received: bytes }: Content, { totalBytes }: Facts, triples: number): Progress {
  return totalBytes !== undefined && totalBytes >= bytes ? { bytes, totalBytes, triples } : { bytes, triples };
}

/** Passes each chunk to `take`, and calls `report` now and then and at the end. */
async function drain(
  content: Content,
  options: PumpOptions,
  take: (chunk: Uint8Array) => void,
  report: () => void,
): Promise<void> {
  let nextReport = 0;
  for await (const chunk of content.chunks) {
    options.signal?.throwIfAborted();
    content.size += chunk.length;
    checkSize(content.size, options);
    take(chunk);
    if (performance.now() > nextReport) {
      report();
      if (nextReport > 0) await nextTask();
      nextReport = performance.now() + TURN_MS;
    }
  }
  report();
  options.signal?.throwIfAborted();
}

/** All of an input's content in memory. */
export async function collect(content: Content, opened: Facts, options: PumpOptions): Promise<Blob> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const report = (): void => options.onProgress?.(progressOf(content, opened, 0));
  await drain(content, options, (chunk) => parts.push(new Uint8Array(chunk)), report);
  return new Blob(parts);
}

/** Reads all of an input's content into the loader that `start` makes once the encoding is known. */
export async function pump(
  content: Content,
  opened: Facts,
  options: PumpOptions,
  start: (isWindows1252: boolean) => Loader,
): Promise<Loader> {
  const { name, repair, acceptsStrayBytes } = findEncoding(content.head, opened.mediaType);
  const loader = start(name === "windows-1252");
  const onDamage = (): void => loader.repair(`Some bytes are not valid ${name}`, "they are replaced by U+FFFD");
  const convert = name === "utf-8" || name === "windows-1252" ? undefined : transcoder(name, onDamage);
  const report = (): void => options.onProgress?.(progressOf(content, opened, loader.triples()));
  try {
    if (repair) loader.repair(...repair);
    if (acceptsStrayBytes) loader.acceptStrayBytes();
    await drain(content, options, (chunk) => loader.push(convert ? convert(chunk) : chunk), report);
    if (convert) loader.push(convert());
    if (content.hasTrailingBytes) loader.repair("Other bytes follow the gzip data", "they are ignored");
    return loader;
  } catch (error) {
    loader.free();
    throw error;
  }
}
