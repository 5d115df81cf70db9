import assert from "node:assert/strict";
import { test } from "node:test";
import oxigraph from "oxigraph";
import { isomorphic } from "rdf-isomorphic";
import { createStore, factory } from "trefoil";
import { loaded } from "../support/documents.js";
import { BIBLIOGRAPHY } from "../support/scratch.js";
import { EX, ex, failure, lines, quad, seeded, storeOf } from "../support/terms.js";

const TYPES = {
  rdfxml: "application/rdf+xml",
  turtle: "text/turtle",
  trig: "application/trig",
  ntriples: "application/n-triples",
  nquads: "application/n-quads",
  jsonld: "application/ld+json",
};
const WITH_GRAPHS = ["trig", "nquads", "jsonld"];
const [RDF, XSD] = ["http://www.w3.org/1999/02/22-rdf-syntax-ns#", "http://www.w3.org/2001/XMLSchema#"];
const { literal, namedNode, blankNode } = factory;

function randomQuads(random, withGraphs) {
  const pick = (list) => list[random(list.length)];
  const iris = [
    ...["a", "b.", "1", "é", "a/b?c=d&e", "", "-x", "a%20b", "x:y", "(z)"].map(ex),
    ...["nil", "type", "Description", "li"].map((name) => namedNode(RDF + name)),
    namedNode("ex:trap"),
  ];
  const blanks = ["b1", "b2", "3", "b4"].map((label) => blankNode(label));
  const predicates = [
    ex("p"),
    ex("q-1"),
    ex("deep/r"),
    ...["type", "first", "rest", "_1"].map((name) => namedNode(RDF + name)),
  ];
  const texts = [
    "",
    " x ",
    'a"b',
    '"""',
    "a\\",
    "one\ntwo\r\n",
    "\t",
    "<b>&amp;</b>]]>",
    "𝄞\u2028",
    "007",
    "1.0",
    "1e0",
    "true",
    "+1",
    "1.",
  ];
  const qualifiers = [
    undefined,
    undefined,
    "en-gb",
    ...["integer", "decimal", "double", "boolean"].map((name) => namedNode(XSD + name)),
    namedNode(`${RDF}XMLLiteral`),
    ex("type"),
  ];
  const object = () => [pick(iris), pick(blanks), literal(pick(texts), pick(qualifiers))][random(3)];
  return Array.from({ length: 1 + random(14) }, () =>
    factory.quad(
      pick(pick([iris, blanks])),
      pick(predicates),
      object(),
      withGraphs ? pick([undefined, ex("g"), blanks[0]]) : undefined,
    ),
  );
}

for (const [format, type] of Object.entries(TYPES)) {
  test(`what is written as ${format} reads back as the same graph, in Trefoil and in Oxigraph`, async () => {
    const random = seeded(7);
    for (let round = 0; round < 200; round++) {
      const store = await storeOf();
      store.apply({ add: randomQuads(random, WITH_GRAPHS.includes(format)) });
      const text = store.serialize({ format });
      assert.ok(
        isomorphic([...(await loaded(text, { strict: true })).store], [...store]),
        `${text}\n${lines(store).join("\n")}`,
      );
      assert.ok(isomorphic([...oxigraph.parse(text, { format: type })].map(factory.fromQuad), [...store]), text);
      assert.equal(await new Response(store.serializeStream({ format })).text(), text);
    }
  });
}

test("Turtle and RDF/XML are grouped by subject, with typed nodes and only the prefixes in use", async () => {
  const store = await createStore();
  await store.load(BIBLIOGRAPHY);
  const [turtle, xml] = ["turtle", "rdfxml"].map((format) =>
    store.serialize({ format, subjects: ["bib:sterling1986"] }),
  );
  assert.match(turtle, /bib:sterling1986 a bib:Textbook ;\n/);
  assert.match(turtle, /bib:author bib:\w+,\s+bib:\w+ ;/);
  assert.deepEqual(turtle.match(/(?<=prefix )\w+/gi), ["bib", "xsd"]);
  assert.match(xml, /<bib:Textbook rdf:about="[^"]+#sterling1986">\n\s+<bib:/);
  assert.deepEqual(xml.match(/(?<=xmlns:)\w+/g).sort(), ["bib", "rdf"]);
});

test("one source is written alone", async () => {
  const store = await storeOf(":a :b :c .");
  store.add(quad("d", "e", "f"));
  assert.equal(store.serialize({ format: ".nt", source: "user" }), `<${EX}d> <${EX}e> <${EX}f> .\n`);
  assert.deepEqual((await loaded(store.snapshot({ source: "test" }))).store.sources(), [
    { source: "test", triples: 1 },
  ]);
  assert.throws(() => store.serialize({ format: "turtle", source: "absent" }), failure("unknown-name"));
});

test("what a format cannot express is an error that names the triple", async () => {
  const cases = [
    ["rdfxml", quad("culprit", "1/", "o")],
    ["rdfxml", quad("culprit", "p", literal("\x01"))],
    ...["rdfxml", "turtle", "ntriples"].map((format) => [format, quad("culprit", "p", "o", "g")]),
  ];
  for (const [format, impossible] of cases) {
    const store = (await storeOf(":a :b :c .")).add(impossible);
    assert.throws(() => store.serialize({ format }), failure("format", /culprit/));
    await assert.rejects(
      async () => new Response(store.serializeStream({ format })).text(),
      failure("format", /culprit/),
    );
  }
});

test("a stream gives the store as it was when the stream was made", async () => {
  const store = await storeOf(Array.from({ length: 20_000 }, (_, at) => `:s${at} :p ${at} .`).join("\n"));
  const streams = ["ntriples", "snapshot"].map((format) => store.serializeStream({ format }));
  store.unload("test");
  store.clearHistory();
  for (const stream of streams) assert.equal((await loaded(stream)).store.size, 20_000);
});
