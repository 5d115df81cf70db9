// Decompressing a stream of gzip.
import { startEngine } from "../engine/start.js";
import { Gunzip } from "../wasm/trefoil.js";
import { chunksOf } from "./open.js";

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** `onTrailingBytes` is called at the end if the last member is followed by anything but zeros. */
export async function* inflate(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  onTrailingBytes?: () => void,
): AsyncGenerator<Uint8Array> {
  const decompressor = new Gunzip();
  try {
    for await (const chunk of chunks) {
      decompressor.push(chunk);
      for (let plain = decompressor.nextChunk(); plain; plain = decompressor.nextChunk()) yield plain;
    }
    yield decompressor.finish();
    if (decompressor.hasTrailingBytes()) onTrailingBytes?.();
  } finally {
    decompressor.free();
  }
}

/** Decompresses gzip. Unlike a browser's DecompressionStream, it takes several members and padding. */
export function gunzip(compressed: ReadableStream<Uint8Array>): ReadableStream<Uint8Array<ArrayBuffer>> {
  const chunks = inflate(chunksOf(compressed));
  return new ReadableStream({
    start: () => startEngine(),
    async pull(controller) {
      let next = await chunks.next();
      while (next.value?.length === 0) next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value as Uint8Array<ArrayBuffer>);
    },
    cancel: async () => void (await chunks.return(undefined)),
  });
}
