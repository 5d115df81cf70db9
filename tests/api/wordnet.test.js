import assert from "node:assert/strict";
import { test } from "node:test";
import { createStore, factory } from "trefoil";
import { product, queries, searches, WORDNET_TRIPLES } from "../../bench/workload.js";
import { wordnetFile } from "../../scripts/data/wordnet.js";
import { failure, names, storeOf } from "../support/terms.js";

const store = await createStore();
const report = await store.load(await wordnetFile());

test("WordNet loads whole, without a warning", () => {
  assert.deepEqual([report.triples, report.format, report.warnings], [WORDNET_TRIPLES, "rdfxml", []]);
});

test("every listed search gives its counts, also from a snapshot", async () => {
  const copy = await createStore();
  await copy.load(store.snapshot());
  for (const { search, hits, related } of searches) {
    for (const result of [store.search(search), copy.search(search)]) {
      assert.deepEqual([result.total, result.hits.length], [hits, hits], search);
      if (related !== undefined) assert.equal(result.related.length, related, search);
    }
  }
});

test("every listed search gives the same hits as SPARQL", () => {
  for (const { search, hits } of searches)
    assert.equal(new Set(Array.from(store.query(store.toSparql(search)), (row) => row.hit.value)).size, hits, search);
});

test("every listed query gives its rows", () => {
  for (const { name, sparql, rows } of queries)
    assert.deepEqual([[...store.query(sparql)].length, store.query(sparql).count()], [rows, rows], name);
});

test("a product of two billion rows is counted and factored without being expanded", () => {
  const result = store.query(product.sparql);
  assert.equal(result.count(), product.rows);
  assert.equal([...store.query(product.sparql.replace("*", "(COUNT(*) AS ?n)"))][0].n.value, String(product.rows));
  assert.equal([...store.query(`${product.sparql} LIMIT 100`)].length, 100);
  const factors = result.factors();
  assert.equal(
    factors.reduce((all, factor) => all * factor.count(), 1),
    product.rows,
  );
  assert.deepEqual(factors.flatMap((factor) => factor.variables).sort(), result.variables.toSorted());
});

test("text and schema give SWI-Prolog's counts", () => {
  const subjects = (predicate, method, value) =>
    new Set(
      Array.from(
        store.triples({ predicate, subProperties: true, text: { method, value } }),
        (quad) => quad.subject.value,
      ),
    ).size;
  assert.deepEqual(
    [
      subjects("rdfs:label", "exact", "RIGHT"),
      subjects("rdfs:label", "prefix", "photo"),
      subjects("rdfs:comment", "word", "nobel"),
    ],
    [37, 91, 11],
  );
  assert.equal([...store.instances("wns:LexicalConcept")].length, 117_791);
});

test("a search for a label starts from the label", () => {
  const largest = (node) => Math.max(node.actualRows, ...node.children.map(largest));
  assert.ok(largest(store.explain("Noun [label: right]", { language: "search", analyze: true })) < 1000);
});

test("as a thesaurus it lets metropolis find the cities of another store", async () => {
  const other = await storeOf(':C rdfs:label "city" . :paris a :C .');
  const { hits, resolved } = other.search("metropolis", { thesaurus: store });
  assert.deepEqual([names(hits.map((hit) => hit.resource)), resolved[0].by], [["paris"], "thesaurus"]);
});

test("completion goes from classes to properties to values", () => {
  const offered = (text) => store.complete(text).items.map((item) => item.text);
  assert.equal(offered("physic")[0], "physicist");
  assert.ok(offered("river [").includes("partOf"));
  assert.ok(offered("city [partOf: Fra").includes("France"));
});

test("a timeout stops a join, a sort, a path and a regular expression, and the store goes on", () => {
  const slow = [
    "SELECT * { ?a wns:wordForm ?x . ?b wns:wordForm ?y FILTER(STRLEN(?x) + STRLEN(?y) < 0) }",
    "SELECT * { ?a wns:wordForm ?x . ?b a wns:Adverb } ORDER BY ?x ?b",
    "SELECT * { ?a (wns:hyponymOf|^wns:hyponymOf)* ?a } OFFSET 100000000",
    `SELECT * { FILTER(REGEX("${"a".repeat(60)}b", "^(a+)+\\\\1$")) }`,
  ];
  for (const query of slow) assert.throws(() => [...store.query(query, { timeoutMs: 30 })], failure("timeout"), query);
  assert.equal(store.count({ object: factory.literal("right") }), 37);
});
