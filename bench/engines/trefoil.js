// Trefoil, through its public API.
import { createStore, factory } from "trefoil";
import { touch, valuesOf } from "../timing.js";

/**
 * @param {import("trefoil").Store} store
 * @param {string} sparql
 * @param {import("trefoil").QueryOptions} [options]
 */
export function solutions(store, sparql, options) {
  const result = store.query(sparql, options);
  if (result.type !== "solutions") throw new Error("Expected a SELECT query");
  return result;
}

/** @param {Iterable<Record<string, { value: string }>>} rows */
export function readRows(rows) {
  let count = 0;
  for (const row of rows) {
    for (const name in row) touch(/** @type {{ value: string }} */ (row[name]));
    count++;
  }
  return count;
}

/**
 * @param {import("trefoil").Store} store
 * @param {import("trefoil").QueryOptions} [options]
 * @returns {import("./engine.js").Loaded}
 */
export function loaded(store, options) {
  return {
    size: () => store.size,
    triples: {
      namedNode: factory.namedNode,
      match: (subject, predicate) => store.match(subject, predicate),
    },
    add: async (bytes) => void (await store.load(bytes)),
    query: ({ sparql }) => Array.from(solutions(store, sparql, options), (row) => valuesOf(Object.values(row))),
  };
}

/** @type {import("./engine.js").Engine["prepare"]} */
export async function prepare(bytes) {
  const store = await createStore();
  return async () => {
    await store.load(bytes);
    return loaded(store);
  };
}
