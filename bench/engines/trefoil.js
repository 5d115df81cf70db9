// Trefoil, through its public API.
import { createStore, factory } from "trefoil";
import { touch } from "../timing.js";

/**
 * @param {import("trefoil").Store} store
 * @param {string} sparql
 */
export function solutions(store, sparql) {
  const result = store.query(sparql);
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

/** @type {import("./engine.js").Engine["prepare"]} */
export async function prepare(bytes) {
  const store = await createStore();
  return async () => {
    await store.load(bytes);
    return {
      size: () => store.size,
      namedNode: factory.namedNode,
      match: (subject, predicate) => store.match(subject, predicate),
      query: (sparql) => readRows(solutions(store, sparql)),
    };
  };
}
