import assert from "node:assert/strict";
import { test } from "node:test";
import { factory } from "trefoil";
import { createStore as createWorkerStore } from "trefoil/worker";
import { ex, failure, local, storeOf } from "../support/terms.js";

const DATA = `:ann :knows :bob, :cy ; :age 30 . :bob :knows :cy ; :age 20 . :cy :age 10 . [] :knows :ann .
  :g { :ann :likes :tea } :h { :ann :likes :jam . :bob :likes :tea }`;
const store = await storeOf(DATA);
const integer = (value) =>
  factory.literal(String(value), factory.namedNode("http://www.w3.org/2001/XMLSchema#integer"));
const cells = (result) =>
  Array.from(result, (row) => result.variables.map((name) => (row[name] ? local(row[name]) : "-")).join(" "));
const quads = (source) =>
  Array.from(source, (quad) =>
    [quad.subject, quad.predicate, quad.object, quad.graph].map(local).join(" ").trim(),
  ).sort();

test("a binding holds for every use of its variable", () => {
  const cases = [
    ["SELECT * { ?s :knows ?o }", { s: ex("ann") }, "ann bob, ann cy"],
    ["SELECT ?s ?x { ?s :age ?n FILTER(?n > ?x) }", { x: integer(25) }, "ann 25"],
    ["SELECT ?s { { ?s :age ?n FILTER(BOUND(?x) && ?n = ?x) } UNION { ?s :age ?x } }", { x: integer(10) }, "cy, cy"],
    ["SELECT ?s ?n { ?s :knows :cy OPTIONAL { ?s :knows ?o ; :age ?n } }", { o: "ex:bob" }, "ann 30, bob -"],
    ["SELECT ?n { ?s :age ?n MINUS { ?s :knows [] } }", { s: ex("ann") }, ""],
    ["SELECT ?n { ?s :age ?n MINUS { ?x :knows [] } }", { s: ex("ann"), x: ex("bob") }, "30"],
    ["SELECT ?s { ?s :age [] FILTER NOT EXISTS { ?s :knows ?o } }", { o: ex("bob") }, "bob, cy"],
    ["SELECT ?o { { SELECT ?o { ?s :knows ?o } } }", { s: ex("bob") }, "cy"],
    ["SELECT ?s (COUNT(*) AS ?n) { ?s :knows ?o } GROUP BY ?s HAVING(COUNT(*) >= ?min)", { min: integer(2) }, "ann 2"],
    ["SELECT ?s (COUNT(*) AS ?n) { ?s :knows ?o } GROUP BY ?s", { n: integer(2) }, "ann 2"],
    ["SELECT (COUNT(*) AS ?n) { ?s :knows ?o }", { s: ex("nobody") }, "0"],
    ["SELECT ?s ?m { ?s :age ?n BIND(?n + 1 AS ?m) }", { m: integer(21) }, "bob 21"],
    ["SELECT ?s { VALUES ?s { :ann :bob } }", { s: ex("bob") }, "bob"],
    ["SELECT ?g ?o { GRAPH ?g { :ann :likes ?o } }", { g: ex("h") }, "h jam"],
    ["SELECT ?o { ?s :knows* ?o }", { s: ex("nobody") }, "nobody"],
    ["SELECT ?o { ?s ?p ?o }", { p: factory.literal("} text {") }, ""],
    ["SELECT ?o { :bob :knows ?o }", { unused: ex("a") }, "cy"],
  ];
  for (const [query, bindings, expected] of cases)
    for (const optimize of [true, false])
      assert.equal(cells(store.query(query, { bindings, optimize })).sort().join(", "), expected, query);
});

test("bindings take blank nodes, and work in every form and in SeRQL", () => {
  const [{ subject: blank }] = store.match(null, ex("knows"), ex("ann"));
  assert.deepEqual(cells(store.query("SELECT ?o { ?s :knows ?o FILTER isBLANK(?s) }", { bindings: { s: blank } })), [
    "ann",
  ]);
  assert.equal(store.query("ASK { ?s :knows [] }", { bindings: { s: ex("cy") } }).value, false);
  const bindings = { s: ex("cy"), p: ex("years") };
  assert.deepEqual(quads(store.query("CONSTRUCT { ?s ?p ?n } { ?s :age ?n }", { bindings })), ["cy years 10"]);
  assert.deepEqual(quads(store.query("DESCRIBE ?s", { bindings })), ["cy age 10"]);
  assert.deepEqual(cells(store.query("SELECT n FROM {s} ex:age {n}", { bindings, language: "serql" })), ["10"]);
  for (const wrong of [{ "?s": ex("a") }, { s: 1 }, { s: undefined }, [ex("a")], new Map([["s", ex("a")]])])
    assert.throws(() => store.query("ASK { ?s ?p ?o }", { bindings: wrong }), failure("usage"));
});

test("distinct, offset and limit apply to the result that the query gives by itself", () => {
  for (const own of ["", "LIMIT 4", "OFFSET 1", "LIMIT 3 OFFSET 2"]) {
    const query = `SELECT ?n { VALUES ?n { 1 5 5 2 5 2 4 3 } } ORDER BY DESC(?n) ${own}`;
    const all = cells(store.query(query));
    for (const distinct of [false, true]) {
      for (const [offset, limit] of [[0, 0], [1, 2], [2], [9, 1]]) {
        const expected = (distinct ? [...new Set(all)] : all).slice(offset).slice(0, limit);
        assert.deepEqual(cells(store.query(query, { distinct, offset, limit })), expected);
      }
    }
  }
  for (const query of ["CONSTRUCT WHERE { ?s ?p ?o }", "DESCRIBE :ann :bob"])
    assert.deepEqual([...store.query(query, { offset: 1, limit: 3 })], [...store.query(query)].slice(1, 4));
});

async function changeBy(update, options) {
  const edited = await storeOf(DATA);
  const change = [];
  edited.subscribe((heard) => {
    const { added, removed } = heard.quads();
    change.push(...quads(removed).map((quad) => `- ${quad}`), ...quads(added).map((quad) => `+ ${quad}`));
  });
  edited.update(update, options);
  return change.join(", ");
}

test("an update honours its bindings, and refuses one that it does not use", async () => {
  assert.equal(await changeBy("DELETE WHERE { ?s ?p ?o }", { bindings: { s: ex("cy") } }), "- cy age 10");
  assert.equal(
    await changeBy("DELETE WHERE { ?s :age ?n } ; INSERT { GRAPH ?g { ?s :age ?new } } WHERE {}", {
      bindings: { s: ex("cy"), new: integer(11), g: ex("g") },
    }),
    "- cy age 10, + cy age 11 g",
  );
  assert.equal(await changeBy("INSERT { GRAPH ?g { :a :b :c } } WHERE {}", { bindings: { g: integer(1) } }), "");
  await assert.rejects(
    changeBy("DELETE WHERE { ?s ?p ?o }", { bindings: { subject: ex("cy") } }),
    failure("usage", /\?subject/),
  );
});

test("an update takes the graphs to read, to delete from and to insert into", async () => {
  const copy = "INSERT { ?s :drinks ?o } WHERE { ?s :likes ?o }";
  assert.equal(await changeBy(copy, { defaultGraphs: [ex("g").value] }), "+ ann drinks tea");
  assert.equal(await changeBy(copy, { defaultGraphs: [ex("g").value], insertGraph: "ex:new" }), "+ ann drinks tea new");
  assert.equal(
    await changeBy("DELETE WHERE { GRAPH ?g { ?s ?p :tea } }", { namedGraphs: [ex("h").value] }),
    "- bob likes tea h",
  );
  assert.equal(
    await changeBy("DELETE DATA { :ann :likes :tea, :jam ; :age 30 }", {
      deleteGraphs: [ex("h"), factory.defaultGraph()],
    }),
    "- ann age 30, - ann likes jam h",
  );
  const elsewhere = { insertGraph: ex("new"), deleteGraphs: [ex("h")] };
  assert.equal(await changeBy("ADD :g TO DEFAULT", elsewhere), "+ ann likes tea");
  assert.equal(await changeBy(`WITH :g ${copy}`, elsewhere), "+ ann drinks tea g");
  await assert.rejects(changeBy(`WITH :g ${copy}`, { defaultGraphs: ["urn:g"] }), failure("usage", /USING or WITH/));
});

test("a worker's store takes the same options", async () => {
  const remote = await createWorkerStore();
  await remote.update("INSERT { ?s <a:p> 1, 2, 3 } WHERE {}", { bindings: { s: ex("a") }, insertGraph: ex("g") });
  const result = await remote.query("SELECT ?o { GRAPH ?g { ?s ?p ?o } } ORDER BY ?o", {
    bindings: { g: ex("g") },
    offset: 1,
    limit: 1,
  });
  assert.equal(await result.serialize("csv"), "o\r\n2\r\n");
});
