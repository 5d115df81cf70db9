// Feeding an opened input to the engine: bounded slices, progress, limits, and room for an abort.
import { wrongArgument } from "../engine/argument.js";
import { TrefoilError } from "../error.js";
import type { Loader } from "../wasm/trefoil.js";
import { findEncoding, HEAD_LENGTH, transcoder } from "./encoding.js";
import { type Opened, reasonOf } from "./open.js";
import { unpack } from "./unpack.js";

/** The engine copies what it is given, and its memory never shrinks. */
export const SLICE = 1 << 16;
/** Other tasks get a turn after this long. */
const TURN_MS = 40;
const DEFAULT_MAX_BYTES = 16 * 2 ** 30;

export interface Progress {
  /** Bytes received, before any gunzip. */
  bytes: number;
  totalBytes?: number;
  triples: number;
}

export interface PumpOptions {
  /** The most bytes to read, counted after gunzip. 16 GiB when left out. */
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

/** A message is not slowed down as a timer is in a hidden tab. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/** Reads all of an input into the loader that `start` makes once the encoding is known. */
export async function pump(opened: Opened, options: PumpOptions, start: (legacy: boolean) => Loader): Promise<Loader> {
  const { signal, onProgress } = options;
  let received = 0;
  async function* slices(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of opened.chunks) {
        if (!ArrayBuffer.isView(chunk)) throw wrongArgument("stream's chunk", "a Uint8Array", chunk);
        for (let at = 0; at < chunk.length; at += SLICE) {
          received += Math.min(SLICE, chunk.length - at);
          yield chunk.subarray(at, at + SLICE);
        }
      }
    } catch (cause) {
      signal?.throwIfAborted();
      if (cause instanceof TrefoilError) throw cause;
      throw new TrefoilError("network", `The input was cut off after ${received} bytes (${reasonOf(cause)})`, {
        cause,
      });
    }
    signal?.throwIfAborted();
  }

  const [head, chunks] = await unpack(slices(), HEAD_LENGTH);
  const { name, slip } = findEncoding(head, opened.mediaType);
  let loader: Loader | undefined;
  const report = (): void => {
    const total =
      opened.totalBytes !== undefined && opened.totalBytes >= received ? { totalBytes: opened.totalBytes } : {};
    onProgress?.({ bytes: received, ...total, triples: loader?.triples() ?? 0 });
    signal?.throwIfAborted();
  };
  try {
    const damaged = (): void => loader?.repair(`Some bytes are not valid ${name}`, "they are replaced by U+FFFD");
    const convert = name === "utf-8" || name === "windows-1252" ? undefined : transcoder(name, damaged);
    let [size, due] = [0, 0];
    for await (const chunk of chunks) {
      if (!loader) {
        loader = start(name === "windows-1252");
        if (slip) loader.repair(...slip);
      }
      signal?.throwIfAborted();
      size += chunk.length;
      checkSize(size, options);
      loader.push(convert ? convert(chunk) : chunk);
      if (performance.now() > due) {
        report();
        if (due > 0) await nextTask();
        due = performance.now() + TURN_MS;
      }
    }
    loader ??= start(false);
    if (convert) loader.push(convert());
    report();
    return loader;
  } catch (error) {
    loader?.free();
    throw error;
  }
}
