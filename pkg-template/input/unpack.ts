// Looking at the first bytes of a stream, and inflating it if they are gzip's.
import { TrefoilError } from "../error.js";
import { chunksOf, reasonOf } from "./open.js";

/** Gzip inside gzip happens when a server compresses a compressed file. */
const MOST_LAYERS = 3;

/** Reads ahead until `length` bytes or the end, and gives those with a stream that still starts at them. */
export async function peek(
  chunks: AsyncGenerator<Uint8Array>,
  length: number,
): Promise<[Uint8Array, AsyncGenerator<Uint8Array>]> {
  const head = new Uint8Array(length);
  let filled = 0;
  let rest: Uint8Array | undefined;
  while (filled < length) {
    const { done, value } = await chunks.next();
    if (done) break;
    const taken = value.subarray(0, length - filled);
    head.set(taken, filled);
    filled += taken.length;
    rest = value.subarray(taken.length);
  }
  async function* again(): AsyncGenerator<Uint8Array> {
    try {
      yield head.subarray(0, filled);
      if (rest?.length) yield rest;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }
  return [head.subarray(0, filled), again()];
}

async function* inflate(chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  let failure: { error: unknown } | undefined;
  const packed = new ReadableStream<BufferSource>({
    async pull(controller) {
      const { done, value } = await chunks.next().catch((error: unknown) => {
        failure = { error };
        throw error;
      });
      if (done) controller.close();
      else controller.enqueue(value.slice());
    },
    cancel: async () => void (await chunks.return(undefined)),
  });
  try {
    yield* chunksOf(packed.pipeThrough(new DecompressionStream("gzip")));
  } catch (cause) {
    throw failure
      ? failure.error
      : new TrefoilError("syntax", `The gzip data is damaged or cut off (${reasonOf(cause)})`, { cause });
  }
}

/** The bytes without their compression, and the first `length` of them. */
export async function unpack(
  packed: AsyncGenerator<Uint8Array>,
  length: number,
): Promise<[Uint8Array, AsyncGenerator<Uint8Array>]> {
  let [head, chunks] = await peek(packed, length);
  for (let layer = 0; layer < MOST_LAYERS && head[0] === 0x1f && head[1] === 0x8b; layer++) {
    [head, chunks] = await peek(inflate(chunks), length);
  }
  return [head, chunks];
}
