// Oxigraph's wasm build, with its fastest way to load.
import * as oxigraph from "oxigraph";
import { touch } from "../timing.js";

/** @type {import("./engine.js").Engine["prepare"]} */
export async function prepare(bytes, format) {
  // Only the build for browsers has to be started.
  const start = /** @type {{ default?: unknown }} */ (oxigraph).default;
  if (typeof start === "function") await start();
  const store = new oxigraph.Store();
  return async () => {
    store.load(bytes, { format, no_transaction: true });
    return {
      size: () => store.size,
      namedNode: oxigraph.namedNode,
      match: (subject, predicate) =>
        /** @type {import("@rdfjs/types").Quad[]} */ (
          store.match(/** @type {oxigraph.NamedNode | null} */ (subject), /** @type {oxigraph.NamedNode} */ (predicate))
        ),
      query(sparql) {
        const rows = /** @type {Map<string, oxigraph.Term>[]} */ (store.query(sparql));
        for (const row of rows) for (const term of row.values()) touch(term);
        return rows.length;
      },
    };
  };
}
