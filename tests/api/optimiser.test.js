import assert from "node:assert/strict";
import { test } from "node:test";
import oxigraph from "oxigraph";
import { loaded } from "../support/documents.js";
import { generator } from "../support/random-queries.js";
import { seeded, show, storeOf } from "../support/terms.js";

const rowText = (entries) =>
  entries
    .map(([name, term]) => `${name}=${show(term)}`)
    .sort()
    .join(" ");
const rowsOf = (result) => Array.from(result, (row) => rowText(Object.entries(row))).sort();
const flatten = (node) => [node, ...node.children.flatMap(flatten)];

async function* cases(seed, count) {
  const make = generator(seeded(seed));
  for (let round = 0; round < count; round += 25) {
    const dataset = make.dataset();
    const { store } = await loaded(dataset);
    for (let at = 0; at < 25; at++) yield { store, dataset, query: make.query() };
  }
}

test("optimised results are the unoptimised ones, on random queries", async () => {
  let filled = 0;
  for await (const { store, dataset, query } of cases(1, 4000)) {
    const expected = rowsOf(store.query(query, { optimize: false }));
    const result = store.query(query);
    assert.deepEqual([rowsOf(result), result.count()], [expected, expected.length], `${query}\n${dataset}`);
    filled += expected.length > 1;
  }
  assert.ok(filled > 500, `only ${filled} queries had rows`);
});

test("results are Oxigraph's, on random queries", async () => {
  for await (const { store, dataset, query } of cases(2, 1500)) {
    const peer = new oxigraph.Store();
    peer.load(dataset, { format: "application/trig" });
    // Asked for the count of what it can tell to be empty, Oxigraph gives no row.
    const [own, expected] = [
      rowsOf(store.query(query)),
      peer
        .query(query)
        .map((row) => rowText([...row]))
        .sort(),
    ];
    if (expected.length > 0 || !own[0]?.startsWith('n="0"')) assert.deepEqual(own, expected, `${query}\n${dataset}`);
    peer.free();
  }
});

const store = await storeOf(
  Array.from({ length: 3000 }, (_, at) => `:s${at} a :C ; :n ${at} ; :group :g${at % 3} ; :name "name ${at}" .`).join(
    "\n",
  ),
);
const work = (query, options) =>
  Math.max(...flatten(store.explain(query, { analyze: true, ...options })).map((node) => node.actualRows));

test("the order of the patterns does not decide the plan", () => {
  const patterns = ["?s a :C .", '?s :name "name 7" .', "?s :group ?g .", "?t :group ?g .", "?t :n 1 ."];
  const scans = (order) =>
    flatten(store.explain(`SELECT * { ${order.join(" ")} }`))
      .filter((node) => node.operation === "scan")
      .map((node) => node.estimatedRows);
  for (let turn = 1; turn < 5; turn++)
    assert.deepEqual(scans([...patterns.slice(turn), ...patterns.slice(0, turn).reverse()]), scans(patterns));
  assert.deepEqual(
    [work(`SELECT * { ${patterns.join(" ")} }`), work(`SELECT * { ${patterns.join(" ")} }`, { optimize: false })],
    [1, 3000],
  );
});

test("LIMIT, ASK, DISTINCT and an empty factor do not enumerate what cannot matter", () => {
  assert.equal(work("SELECT * { ?a a :C . ?b a :C } LIMIT 5"), 5);
  assert.equal(work("ASK { ?a :group ?g . ?b :group ?g }"), 1);
  assert.ok(work("SELECT DISTINCT ?a { ?a :group ?g . ?b :group ?g }") <= 3000);
  assert.ok(work("SELECT * { ?a :group ?g . ?b :group ?g . ?x :n :absent }") <= 1);
});

test("ORDER BY with LIMIT gives the top of the whole order", () => {
  const ordered = (tail) =>
    Array.from(store.query(`SELECT ?n { ?s :n ?n ; :group ?g } ORDER BY ?g DESC(?n) ${tail}`), (row) => row.n.value);
  assert.deepEqual(ordered("LIMIT 7 OFFSET 3"), ordered("").slice(3, 10));
  assert.deepEqual(ordered("LIMIT 2"), ["2997", "2994"]);
});

test("all three languages have a plan with estimates, and on request with rows and time", () => {
  for (const [language, text] of [
    ["sparql", "SELECT * { ?s :group :g1 }"],
    ["serql", "SELECT S FROM {S} ex:group {ex:g1}"],
    ["search", "ex:C [group: g1]"],
  ]) {
    const [plain, measured] = [false, true].map((analyze) => store.explain(text, { language, analyze }));
    assert.deepEqual(
      [plain.estimatedRows > 0, plain.actualRows, measured.actualRows, typeof measured.milliseconds],
      [true, undefined, 1000, "number"],
      language,
    );
  }
});
