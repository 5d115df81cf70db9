// Pages that were published with version 1 of the format. Never publish the fixture again: it stands for users' sites.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { createStore } from "trefoil";
import { openPages } from "trefoil/pages";

const fixture = (name) => fileURLToPath(new URL(`../fixtures/pages-1/${name}`, import.meta.url));
const pages = await openPages(fixture("pages"));
after(() => pages.close());

const labels = (result) => result.hits.map((hit) => hit.label);

test("pages of version 1 answer from each of their tables", async () => {
  assert.deepEqual(labels(await pages.search("water [partOf+: europe] sort length desc limit 2")), ["Rhine", "Seine"]);
  assert.deepEqual(labels(await pages.search("river [comment ~ alps]")), ["Rhine"]);
  assert.deepEqual(labels(await pages.search("[= Lake Constance]")), ["Lake%20Constance"]);
  assert.deepEqual(labels(await pages.ask("longest river in europe")), ["Rhine"]);
  assert.deepEqual(labels(await pages.ask("north sae")), ["Rhine"]);
  assert.equal(await pages.count({ text: { method: "prefix", value: "hook" } }), 1);
  assert.equal(await pages.count({ graph: ":survey" }), 2);
  const lengths = await pages.triples({ subject: ":rhine", predicate: ":length" });
  assert.deepEqual(lengths.map((quad) => quad.line).sort(), [14, 5]);
});

test("pages of version 1 load whole", async () => {
  const lines = async (input) => {
    const store = await createStore();
    await store.load(fixture(input));
    return store.serialize({ format: "nquads" }).replace(/_:\S+/g, "_:").split("\n").sort();
  };
  assert.deepEqual(await lines("pages"), await lines("rivers.trig"));
});
