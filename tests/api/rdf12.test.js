import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { DataFactory, Parser } from "n3";
import oxigraph from "oxigraph";
import { isomorphic } from "rdf-isomorphic";
import { createStore, factory } from "trefoil";
import { inRoot, scratch } from "../support/scratch.js";
import { EX, ex, failure, lines, quad, storeOf } from "../support/terms.js";

const FIXTURES = inRoot("tests/fixtures/version-2");
const TURTLE = readFileSync(join(FIXTURES, "annotated.ttl"), "utf8");
const EXPECTED = new Parser().parse(TURTLE);
const ARABIC = factory.literal("قطة", { language: "ar", direction: "rtl" });

const assertHolds = (quads, expected) => assert.ok(isomorphic([...quads], expected), lines(quads).join("\n"));
const versionOf = (snapshot) => snapshot[8];
const about = (triple) => factory.quad(ex("claim"), ex("about"), triple);

async function loaded(content, options) {
  const store = await createStore();
  await store.load(Buffer.from(content), options);
  return store;
}

test("triple terms and directions survive each format, also when Oxigraph reads or writes it", async () => {
  const store = await loaded(TURTLE);
  assertHolds(store, EXPECTED);
  assertHolds(await loaded(store.snapshot()), EXPECTED);
  const formats = { turtle: "ttl", trig: "trig", ntriples: "nt", nquads: "nq", rdfxml: "rdf" };
  for (const [format, extension] of Object.entries(formats)) {
    const [text, peer] = [store.serialize({ format }), new oxigraph.Store()];
    assertHolds(await loaded(text, { format, strict: true }), EXPECTED);
    peer.load(text, { format: extension });
    assertHolds(await loaded(peer.dump({ format: "nq" })), EXPECTED);
    assertHolds(await loaded(peer.dump({ format: extension, from_graph_name: oxigraph.defaultGraph() })), EXPECTED);
  }
  assert.throws(() => store.serialize({ format: "jsonld" }), failure("format", /triple terms/));
});

test("a direction survives JSON-LD", async () => {
  const store = await createStore();
  store.add(about(ARABIC));
  assertHolds(await loaded(store.serialize({ format: "jsonld" })), [about(ARABIC)]);
});

test("RDF/XML warns when it passes over RDF 1.2 that lacks its version", async () => {
  const store = await loaded(TURTLE);
  const report = (await createStore()).parse(store.serialize({ format: "rdfxml" }).replace(' rdf:version="1.2"', ""));
  assert.deepEqual(
    new Set(report.warnings.map(({ message }) => message.split(" needs rdf:version")[0])),
    new Set(["its:dir", 'rdf:parseType="Triple"']),
  );
});

test("they are RDF/JS terms, which can be added, matched, deleted and restored", async () => {
  const store = await createStore();
  const theirs = DataFactory.quad(DataFactory.blankNode("b"), ex("p"), DataFactory.quad(ex("s"), ex("p"), ARABIC));
  const plain = factory.literal(ARABIC.value, "ar");
  for (const object of [theirs, ARABIC, plain]) store.add(about(object));
  assert.equal(store.size, 3);
  for (const object of [theirs, ARABIC, plain]) {
    const [found, ...others] = store.match(null, null, object);
    assert.ok(found.object.equals(object) && others.length === 0);
  }
  assert.ok(!plain.equals(ARABIC) && !ARABIC.equals(plain));
  assert.match(ARABIC.datatype.value, /#dirLangString$/);
  assert.equal(store.match(theirs).size, 0);
  assert.equal(store.match(null, null, factory.quad(factory.variable("s"), ex("p"), ex("o"))).size, 0);
  store.delete(about(theirs));
  assert.equal(store.has(about(theirs)), false);
  store.undo();
  assert.equal(store.has(about(theirs)), true);
});

test("what RDF 1.2 does not allow is refused", async () => {
  const store = await createStore();
  for (const wrong of [
    factory.quad(quad("s", "p", "o"), ex("p"), ex("o")),
    about(factory.quad(ARABIC, ex("p"), ex("o"))),
    about(factory.quad(ex("s"), factory.blankNode(), ex("o"))),
    about(quad("s", "p", "o", "g")),
    about(quad("s", "p", "not an IRI")),
    about({ ...ARABIC, direction: "up" }),
  ])
    assert.throws(() => store.add(wrong), failure("usage"));
  assert.throws(() => store.parse("<<( <a:s> <a:p> <a:o> )>> <a:p> 1 ."), failure("syntax", /only be an object/));
  assert.equal(store.size, 0);
});

test("the blank nodes within triple terms stay apart between documents, and together within one", async () => {
  const twice = [...EXPECTED, ...new Parser().parse(TURTLE)];
  const distinct = [...new Map(twice.map((one) => [lines([one])[0], one])).values()];
  const store = await loaded(TURTLE, { source: "first" });
  const snapshot = store.snapshot();
  await store.load(snapshot, { source: "second" });
  assertHolds(store, distinct);
  assert.deepEqual((await loaded(TURTLE, { source: "first" })).snapshot(), snapshot);

  // A label that the caller chose, and that occurs only within a triple term, also after unused terms are dropped.
  const own = await storeOf(Array.from({ length: 500 }, (_, at) => `:s${at} :p ${at} .`).join(""));
  own.add(about(factory.quad(factory.blankNode("mine"), ex("p"), ex("o"))));
  own.unload("test");
  await own.load(own.snapshot(), { source: "copy" });
  assert.equal(new Set(Array.from(own, (one) => one.object.subject.value)).size, 2);
});

test("each result format has them", async () => {
  const store = await createStore();
  store.add(about(factory.quad(ex("s"), ex("p"), ARABIC)));
  const result = store.query("SELECT ?o { ?s ?p ?o }");
  const uri = (name) => ({ type: "uri", value: EX + name });
  const object = { type: "literal", value: "قطة", "xml:lang": "ar", "its:dir": "rtl" };
  assert.deepEqual(JSON.parse(result.serialize("json")).results.bindings, [
    { o: { type: "triple", value: { subject: uri("s"), predicate: uri("p"), object } } },
  ]);
  assert.match(
    result.serialize("xml"),
    /<triple><subject><uri>.*<object><literal xml:lang="ar" xmlns:its=.* its:dir="rtl">قطة<\/literal><\/object><\/triple>/,
  );
  assert.equal(result.serialize("tsv"), `?o\n<<( <${EX}s> <${EX}p> "قطة"@ar--rtl )>>\n`);
  assert.equal(result.serialize("csv"), `o\r\n"<<( <${EX}s> <${EX}p> ""قطة""@ar--rtl )>>"\r\n`);
});

test("a triple term is no text to search, and a label with a direction is one", async () => {
  const store = await storeOf(`:cat a :Pet ; rdfs:label "cat"@en, "قطة"@ar--rtl .
    :dog a :Pet ; rdfs:label <<( :s :p "cat" )>> ; :says <<( :s :p "cat" )>> .`);
  assert.deepEqual(store.labels([ex("cat"), ex("dog")], { languages: ["ar"] }), ["قطة", "dog"]);
  assert.deepEqual(store.labels([quad("s", "p", "o")]), ["« s p o »"]);
  assert.deepEqual([...store.find("cat", { method: "substring" })], [ex("cat")]);
  assert.equal(store.search("Pet [says ~ cat]").total, 0);
});

test("only a snapshot that holds them has version 2", async () => {
  for (const object of [quad("s", "p", "o"), ARABIC]) {
    const store = await storeOf(":a :p 'x'@en .");
    const before = store.snapshot();
    store.add(about(object));
    assert.deepEqual([before, store.snapshot()].map(versionOf), [1, 2]);
    store.delete(about(object));
    assert.equal(versionOf(store.snapshot()), 1);
  }
});

test("they persist through the journal and its compaction, and replay on another store", async () => {
  const persist = join(scratch(), "store");
  const [store, other] = [await createStore({ persist }), await loaded(TURTLE, { source: "file" })];
  store.parse(TURTLE, { source: "file" });
  await store.compactJournal();
  store.delete([...store.match(null, ex("doubts"))][0]);
  store.add(about(factory.quad(factory.blankNode(), ex("p"), ARABIC)));
  const expected = [...store];
  other.replay(await store.exportJournal());
  assertHolds(other, expected);
  await store.close();
  const reopened = await createStore({ persist });
  assertHolds(reopened, expected);
  await reopened.close();
});

test("the stored snapshot of version 2 and its journal open", async () => {
  const persist = join(scratch(), "store");
  cpSync(join(FIXTURES, "store"), persist, { recursive: true });
  const snapshot = readFileSync(
    join(
      persist,
      readdirSync(persist).find((name) => name.includes("snapshot")),
    ),
  );
  assertHolds(await loaded(snapshot), EXPECTED);
  const store = await createStore({ persist });
  assertHolds(store, [...EXPECTED, about(factory.quad(ex("s"), ex("p"), ARABIC))]);
  await store.close();
});

test("triple terms nest a thousand levels and no more", async () => {
  const nested = (levels, open, close) =>
    `<a:s> <a:p> ${`${open} <a:s> <a:p> `.repeat(levels)}1${close.repeat(levels)} .`;
  const store = await loaded(nested(1000, "<<(", ")>>"));
  const [deepest] = store;
  assert.ok((await loaded(store.snapshot())).has(deepest));
  assert.ok((await loaded(store.serialize({ format: "ntriples" }))).has(deepest));
  assert.throws(() => store.add(about(deepest)), failure("limit"));
  assert.throws(() => store.parse(nested(1001, "<<(", ")>>")), failure("limit"));
  assert.throws(() => store.parse(nested(100_000, "<<", ">>")), failure("limit"));
  assert.throws(() => store.parse(`<a:s> <a:p> 1 ${"{| <a:p> 1 ".repeat(100_000)}`), failure("limit"));
});
