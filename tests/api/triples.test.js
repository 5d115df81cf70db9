import assert from "node:assert/strict";
import { test } from "node:test";
import { DataFactory } from "n3";
import { createStore, factory } from "trefoil";
import { EX, ex, failure, lines, names, quad, seeded, show, storeOf } from "../support/terms.js";

test("every pattern agrees with a plain list, between edits", async () => {
  const [store, random, plain] = [await storeOf(), seeded(1), new Map()];
  const pick = (prefix, bound) => ex(prefix + random(bound));
  const fields = ["subject", "predicate", "object", "graph"];
  for (let step = 0; step < 4000; step++) {
    const one = factory.quad(
      pick("n", 12),
      pick("p", 3),
      random(3) ? pick("n", 12) : factory.literal(`${random(4)}`),
      random(3) ? undefined : pick("g", 2),
    );
    assert.equal(store.has(one), plain.has(show(one)));
    if (random(3)) plain.set(show(one), one) && store.add(one);
    else plain.delete(show(one)) && store.delete(one);
    const filter = Object.fromEntries(fields.map((field) => [field, random(2) ? one[field] : null]));
    const expected = lines(
      [...plain.values()].filter((other) =>
        fields.every((field) => !filter[field] || filter[field].equals(other[field])),
      ),
    );
    const matched = store.match(...Object.values(filter));
    assert.deepEqual(
      [lines(matched), lines(store.triples(filter)), matched.size, store.count(filter), store.size],
      [expected, expected, expected.length, expected.length, plain.size],
    );
  }
  assert.deepEqual(
    names(store.subjects()).sort(),
    [...new Set(names([...plain.values()].map((one) => one.subject)))].sort(),
  );
});

test("a match is a dataset of its own", async () => {
  const store = await storeOf(":a :p :b, :c . :d :p :b .");
  const matched = store.match(null, "ex:p");
  store.delete(quad("a", "p", "b"));
  assert.deepEqual([matched.size, matched.match(ex("a")).size, matched.has(quad("a", "p", "b"))], [3, 2, true]);
  matched.delete(quad("d", "p", "b")).add(quad("x", "y", "z"));
  assert.deepEqual([matched.size, matched.match(null, ex("y")).size, store.size], [3, 1, 2]);
});

test("an iterator is unaffected by edits made meanwhile", async () => {
  const store = await storeOf(Array.from({ length: 10_000 }, (_, at) => `:s${at} :p "${at}" .`).join("\n"));
  const expected = lines(store);
  const iterators = [store, store.triples(), store.match()].map((quads) => quads[Symbol.iterator]());
  const firsts = iterators.map((iterator) => iterator.next().value);
  store.unload("test");
  store.clearHistory();
  store.parse('<a:a> <a:b> "other" .');
  for (const [at, iterator] of iterators.entries()) assert.deepEqual(lines([firsts[at], ...iterator]), expected);
});

test("a triple has its source and line, and stays until all its sources are gone", async () => {
  const store = await storeOf("\n:a :p :b .\n:a :q [] .");
  store.parse(`\n\n\n<${EX}a> <${EX}p> <${EX}b> ; <${EX}q> [] .`, { source: "second" });
  const places = (filter) =>
    Array.from(store.triples({ predicate: "ex:p", ...filter }), ({ source, line }) => [source, line]);
  assert.deepEqual(
    [store.size, places(), places({ source: "second" }), store.describedAt("ex:a")],
    [3, [["test", 2]], [["second", 4]], { source: "test", line: 2 }],
  );
  store.unload("test");
  assert.deepEqual([store.size, places(), store.sources()], [2, [["second", 4]], [{ source: "second", triples: 2 }]]);
});

test("sub-properties are matched on request, with the stored predicate", async () => {
  const store = await storeOf(":q rdfs:subPropertyOf :p . :a :q :b ; :p :c .");
  assert.deepEqual(
    names(Array.from(store.triples({ predicate: "ex:p", subProperties: true }), (one) => one.predicate)).sort(),
    ["p", "q"],
  );
  assert.deepEqual(
    [store.count({ predicate: "ex:p" }), store.count({ predicate: "ex:p", object: "ex:b", subProperties: true })],
    [1, 1],
  );
});

test("all that match can be removed or given another term", async () => {
  const store = await storeOf(":a :p :b, :c . :d :p :b ; :q :b .");
  assert.equal(store.replace({ object: "ex:b", predicate: "ex:p" }, { object: "ex:c" }), 2);
  assert.equal(store.replace({ predicate: "ex:q" }, { subject: "ex:e", predicate: "ex:r" }), 1);
  assert.deepEqual(lines(store), lines([quad("a", "p", "c"), quad("d", "p", "c"), quad("e", "r", "b")]));
  assert.deepEqual([store.removeMatches({ object: "ex:c" }), store.size], [2, 1]);
});

test("terms come back as written, from any factory", async () => {
  const store = await createStore();
  const objects = [
    DataFactory.literal("007", DataFactory.namedNode("http://www.w3.org/2001/XMLSchema#int")),
    DataFactory.literal("\ufeffx\0𝄞", "en"),
    DataFactory.blankNode("mine"),
    store.blankNode(),
  ];
  for (const object of objects)
    store.add(DataFactory.quad(DataFactory.namedNode("a:a"), DataFactory.namedNode("a:b"), object));
  for (const object of objects) assert.ok(object.equals([...store.match(null, null, object)][0].object));
  assert.ok(!store.blankNode().equals(objects[3]));
});

test("the generation goes up with every change and only then", async () => {
  const store = await storeOf();
  const moves = (work) => -store.generation + (work() && store.generation) > 0;
  const one = quad("a", "b", "c");
  assert.deepEqual(
    [() => store.add(one), () => store.add(one), () => store.undo(), () => store.delete(one)].map(moves),
    [true, false, true, false],
  );
});

test("statistics count sizes, memory by part and lookups by pattern", async () => {
  const store = await storeOf(":a :p :b, :c . :d :q 1 .");
  const earlier = store.statistics().lookups["sp?"];
  store.match("ex:a", "ex:p");
  const { triples, subjects, properties, sources, bytes, memory, lookups } = store.statistics();
  assert.deepEqual([triples, subjects, properties, sources, lookups["sp?"]], [3, 2, 2, 1, earlier + 1]);
  assert.equal(
    bytes,
    Object.values(memory).reduce((sum, part) => sum + part),
  );
});

test("loading and unloading a hundred times levels off", async () => {
  const [store, sizes] = [await storeOf(":kept :p 1 ."), []];
  for (let round = 0; round < 100; round++) {
    store.parse(
      Array.from({ length: 2000 }, (_, at) => `<a:${round}-${at}> <a:p> [ <a:q> "text ${round} ${at}" ] .`).join("\n"),
      { source: `file ${round}` },
    );
    store.count({ text: { method: "word", value: "text" } });
    store.unload(`file ${round}`);
    sizes.push(store.statistics().bytes);
  }
  assert.ok(Math.max(...sizes.slice(50)) < 1.2 * Math.max(...sizes.slice(0, 25)), String(sizes));
  assert.equal(store.size, 1);
});

test("prefixes are registered, expanded and compacted, and a mistyped one is an error", async () => {
  const store = await createStore();
  assert.deepEqual(Object.keys(store.prefixes()).sort(), "dc dcterms eor foaf owl rdf rdfs schema skos xsd".split(" "));
  store.registerPrefix("my", "http://my.example/ns#");
  assert.deepEqual(
    [store.expand("my:a"), store.compact("http://my.example/ns#a"), store.compact("urn:x"), store.expand("mailto:a@b")],
    ["http://my.example/ns#a", "my:a", "urn:x", "mailto:a@b"],
  );
  assert.deepEqual(store.splitIri("foaf:name"), { namespace: "http://xmlns.com/foaf/0.1/", localName: "name" });
  for (const ask of [
    () => store.match(null, "fof:name"),
    () => store.count({ predicate: "fof:name" }),
    () => store.query("ASK { ?s fof:name ?o }"),
  ]) {
    assert.throws(ask, (error) => failure("unknown-name")(error) && error.suggestions[0] === "foaf:name");
  }
});

test("a wrong argument is a usage error", async () => {
  const store = await storeOf(":a :p :b .");
  const text = factory.literal("x");
  const wrong = [
    () => store.add({ subject: text, predicate: "ex:p", object: "ex:b" }),
    () => store.add({ subject: "ex:a", predicate: factory.blankNode(), object: "ex:b" }),
    () => store.add({ subject: "ex:a", predicate: "ex:p", object: factory.variable("v") }),
    () => store.add({ subject: "ex:a", predicate: "ex:p", object: factory.literal("x", "not a tag") }),
    () => store.add({ subject: ex("a b"), predicate: "ex:p", object: "ex:b" }),
    () => store.add(null),
    () => store.count({ subject: text }),
    () => store.triples({ text: { method: "sounds", value: "x" } }),
    () => store.reachable(null, "ex:p"),
    () => store.match(7),
    () => store.search(7),
    () => store.search("a", { limit: -1, entailment: "owl" }),
    () => store.query("ASK {}", { language: "sql" }),
    () => store.parse("", { format: "docx" }),
  ];
  for (const call of wrong) assert.throws(call, failure("usage"), String(call));
  assert.equal(store.size, 1);
  await store.close();
  assert.throws(() => store.size, failure("usage", /closed/));
});
