// Decompressing a stream of gzip.
import { Gunzip } from "../wasm/trefoil.js";

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** `onTrailingBytes` is called at the end if the last member is followed by anything but zeros. */
export async function* gunzip(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  onTrailingBytes: () => void,
): AsyncGenerator<Uint8Array> {
  const decompressor = new Gunzip();
  try {
    for await (const chunk of chunks) {
      decompressor.push(chunk);
      for (let plain = decompressor.nextChunk(); plain; plain = decompressor.nextChunk()) yield plain;
    }
    yield decompressor.finish();
    if (decompressor.hasTrailingBytes()) onTrailingBytes();
  } finally {
    decompressor.free();
  }
}
