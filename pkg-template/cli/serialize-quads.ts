// Writing quads that are in no store, such as the result of CONSTRUCT.
import { createStore, type QuadLike, type SerializeOptions } from "../index.js";

export async function* serializeQuads(
  quads: Iterable<QuadLike>,
  options: SerializeOptions,
  prefixes: Record<string, string>,
): AsyncGenerator<Uint8Array> {
  const store = await createStore({ prefixes });
  try {
    store.apply({ add: quads });
    yield* store.serializeStream(options);
  } finally {
    await store.close();
  }
}
