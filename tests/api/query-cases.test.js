// Small queries and updates with their right answers. Each stands for a kind of fault that an engine can have.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { EX, failure, storeOf } from "../support/terms.js";

const cases = JSON.parse(readFileSync(new URL("../fixtures/queries/cases.json", import.meta.url)));

const short = (term) => (term.termType === "BlankNode" ? "_:" : term.value.replace(EX, ":"));
const line = (terms) => terms.map(short).join(" ");

function answer(store, query, options) {
  const result = store.query(query, options);
  if (result.type === "boolean") return [String(result.value)];
  const lines = Array.from(result, (row) => line(result.variables.map((name) => row[name])));
  return query.includes("ORDER BY") ? lines : lines.sort();
}

for (const { name, data, query, update, options, refused, right } of cases) {
  test(name, async () => {
    const store = await storeOf(data);
    if (query) {
      for (const optimize of [true, false]) assert.deepEqual(answer(store, query, { ...options, optimize }), right);
      return;
    }
    if (refused) assert.throws(() => store.update(update), failure("usage"));
    else store.update(update);
    assert.deepEqual(Array.from(store, (quad) => line([quad.subject, quad.predicate, quad.object])).sort(), right);
  });
}
