// Writing quads that are in no store, such as the result of CONSTRUCT.
import { createStore, type QuadLike } from "../index.js";

export async function* serializeQuads(
  quads: Iterable<QuadLike>,
  format: string,
  prefixes: Record<string, string>,
): AsyncGenerator<Uint8Array> {
  const store = await createStore({ prefixes });
  try {
    store.apply({ add: quads });
    yield* store.serializeStream({ format });
  } finally {
    await store.close();
  }
}
