// Oxigraph's wasm build, with its fastest way to load.
import * as oxigraph from "oxigraph";
import { valuesOf } from "../timing.js";

/** @type {import("./engine.js").Engine["prepare"]} */
export async function prepare(bytes, format) {
  // Only the build for browsers has to be started.
  const start = /** @type {{ default?: unknown }} */ (oxigraph).default;
  if (typeof start === "function") await start();
  const store = new oxigraph.Store();
  // Published files have slips that only its lenient mode accepts. That mode is also the faster one.
  const load = (/** @type {Uint8Array} */ bytes, /** @type {string} */ format) =>
    store.load(bytes, { format, no_transaction: true, lenient: true });
  return async () => {
    load(bytes, format);
    return {
      size: () => store.size,
      triples: {
        namedNode: oxigraph.namedNode,
        match: (subject, predicate) =>
          /** @type {import("@rdfjs/types").Quad[]} */ (
            store.match(
              /** @type {oxigraph.NamedNode | null} */ (subject),
              /** @type {oxigraph.NamedNode} */ (predicate),
            )
          ),
      },
      add: async (more, format) => load(more, format),
      query: ({ sparql }) =>
        /** @type {Map<string, oxigraph.Term>[]} */ (store.query(sparql)).map((row) => valuesOf(row.values())),
    };
  };
}
