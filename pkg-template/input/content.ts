// The content of an opened input: its bytes in small slices and without gzip, and a look at the first of them.
import { wrongArgument } from "../engine/argument.js";
import { reasonOf, TrefoilError } from "../error.js";
import { inflate, isGzip } from "./gzip.js";
import type { Opened } from "./open.js";

/** The engine copies what it is given, and its memory never shrinks, so it gets no more than this at a time. */
export const SLICE = 1 << 16;
/** HTML must declare its encoding within this many bytes. */
const HEAD_LENGTH = 1024;
/** Gzip inside gzip happens when a server compresses a compressed file. */
const MAX_GZIP_LAYERS = 3;

export interface Content {
  /** The first bytes. They come in `chunks` too. */
  head: Uint8Array;
  chunks: AsyncGenerator<Uint8Array>;
  /** The bytes received so far, before any gunzip. */
  received: number;
  /** The bytes that have been taken from `chunks`, which `maxBytes` bounds. */
  size: number;
  /** Whether gzip data was followed by something else. It is known once `chunks` has ended. */
  hasTrailingBytes: boolean;
  /** Closes the input, even if `chunks` was never started. */
  close(): Promise<unknown>;
}

/** Reads the first bytes of a stream, and gives them with a stream that still starts at them. */
async function peek(chunks: AsyncGenerator<Uint8Array>): Promise<Pick<Content, "head" | "chunks">> {
  const buffer = new Uint8Array(HEAD_LENGTH);
  let filled = 0;
  let rest: Uint8Array | undefined;
  while (filled < HEAD_LENGTH) {
    const { done, value } = await chunks.next();
    if (done) break;
    const taken = value.subarray(0, HEAD_LENGTH - filled);
    buffer.set(taken, filled);
    filled += taken.length;
    rest = value.subarray(taken.length);
  }
  const head = buffer.subarray(0, filled);
  async function* fromStart(): AsyncGenerator<Uint8Array> {
    try {
      yield head;
      if (rest?.length) yield rest;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }
  return { head, chunks: fromStart() };
}

export async function contentOf(opened: Opened, signal: AbortSignal | undefined): Promise<Content> {
  const raw = slices();
  const close = (): Promise<unknown> => raw.return(undefined);
  const content: Content = {
    head: new Uint8Array(),
    chunks: raw,
    received: 0,
    size: 0,
    hasTrailingBytes: false,
    close,
  };
  async function* slices(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of opened.chunks) {
        if (!ArrayBuffer.isView(chunk)) throw wrongArgument("stream's chunk", "a Uint8Array", chunk);
        for (let at = 0; at < chunk.length; at += SLICE) {
          content.received += Math.min(SLICE, chunk.length - at);
          yield chunk.subarray(at, at + SLICE);
        }
      }
    } catch (cause) {
      signal?.throwIfAborted();
      if (cause instanceof TrefoilError) throw cause;
      const reason = `The input was cut off after ${content.received} bytes (${reasonOf(cause)})`;
      throw new TrefoilError("network", reason, { cause });
    }
    signal?.throwIfAborted();
  }
  const noteTrailingBytes = (): void => {
    content.hasTrailingBytes = true;
  };
  Object.assign(content, await peek(content.chunks));
  for (let layer = 0; layer < MAX_GZIP_LAYERS && isGzip(content.head); layer++)
    Object.assign(content, await peek(inflate(content.chunks, noteTrailingBytes)));
  return content;
}

/** Lets chunks that can be read once be read again from the start, by keeping them. */
export function replayable(source: Opened["chunks"]): AsyncIterable<Uint8Array> & { close(): Promise<unknown> } {
  const kept: Uint8Array[] = [];
  const rest = (async function* () {
    yield* source;
  })();
  return {
    async *[Symbol.asyncIterator]() {
      yield* kept;
      for (let next = await rest.next(); !next.done; next = await rest.next()) {
        // The source may fill the same buffer again.
        kept.push(ArrayBuffer.isView(next.value) ? new Uint8Array(next.value) : next.value);
        yield next.value;
      }
    },
    close: () => rest.return(),
  };
}
