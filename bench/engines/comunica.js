// rdf-stores, queried by Comunica.
import { QueryEngine } from "@comunica/query-sparql-rdfjs";
import { RdfStore } from "rdf-stores";
import { valuesOf } from "../timing.js";
import { parse } from "./parsers.js";

/** @type {import("./engine.js").Engine["prepare"]} */
export async function prepare(bytes, format) {
  const store = RdfStore.createDefault();
  const engine = new QueryEngine();
  return async () => {
    await parse(bytes, format, store.dataFactory, (quad) => store.addQuad(quad));
    return {
      size: () => store.size,
      triples: {
        namedNode: (iri) => store.dataFactory.namedNode(iri),
        match: (subject, predicate) => store.getQuads(subject, predicate),
      },
      async query({ sparql }) {
        const rows = await (await engine.queryBindings(sparql, { sources: [store] })).toArray();
        return rows.map((row) => valuesOf(row.values()));
      },
    };
  };
}
