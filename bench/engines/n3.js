// N3.js, which has no query language.
import { DataFactory, Store } from "n3";
import { parse } from "./parsers.js";

/** @type {import("./engine.js").Engine["prepare"]} */
export async function prepare(bytes, format) {
  const store = new Store();
  return async () => {
    await parse(bytes, format, /** @type {never} */ (DataFactory), (quad) => store.addQuad(quad));
    return {
      size: () => store.size,
      triples: {
        namedNode: DataFactory.namedNode,
        match: (subject, predicate) => store.getQuads(subject, predicate, null, null),
      },
    };
  };
}
