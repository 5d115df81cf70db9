import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import { SparqlXmlParser } from "sparqlxml-parse";
import { failure, lines, local, quad, show, storeOf } from "../support/terms.js";

const store = await storeOf(':a :p "<x> & \\"y\\",\\tz\\r\\n"@en, 1, [] . :g { :b :p 2 }');

test("results are written as XML, JSON, CSV and TSV", async () => {
  const result = store.query("SELECT ?s ?o ?unbound { ?s :p ?o }");
  const rows = (list) =>
    list.map((row) => `${show(row.s)} ${row.o.termType === "BlankNode" ? "_" : show(row.o)} ${row.unbound}`);
  assert.deepEqual(
    rows(await new SparqlXmlParser().parseXmlResultsStream(Readable.from(result.chunks("xml"))).toArray()),
    rows([...result]),
  );
  assert.deepEqual(JSON.parse(result.serialize("application/sparql-results+json")).head.vars, ["s", "o", "unbound"]);
  assert.ok(result.serialize("csv").includes('http://example.org/a,"<x> & ""y"",\tz\r\n",\r\n'));
  assert.ok(result.serialize("tsv").includes('<http://example.org/a>\t"<x> & \\"y\\",\\tz\\r\\n"@en\t\n'));
  assert.match(store.query("ASK {}").serialize("xml"), /<boolean>true<\/boolean>/);
});

test("the default graph is the union only on request", () => {
  assert.deepEqual(
    [false, true].map((unionDefaultGraph) => store.query("SELECT * { ?s :p ?o }", { unionDefaultGraph }).count()),
    [3, 4],
  );
});

test("a result is lazy, can be read twice, and is unaffected by later edits", async () => {
  const own = await storeOf(":a :p :b .");
  const [rows, quads] = [own.query("SELECT ?__proto__ { ?s :p ?__proto__ }"), own.query("DESCRIBE :a")];
  own.delete(quad("a", "p", "b"));
  assert.deepEqual(
    [[...rows], [...rows]].map(([row]) => local(Object.values(row)[0])),
    ["b", "b"],
  );
  assert.deepEqual(lines(quads), lines([quad("a", "p", "b")]));
});

test("errors name their cause and place", () => {
  assert.throws(() => store.query("SELECT *\nWHERE { ?s ?p }"), failure("syntax", /./, { line: 2 }));
  assert.throws(() => store.query("SELECT * { SERVICE <http://example.org/> { ?s ?p ?o } }"), { message: /SERVICE/ });
  assert.throws(() => store.update("LOAD <http://example.org/>"), failure("usage", /load\(/));
});

test("a callback cancels a query, and a timeout stops an update without a trace", () => {
  const endless = Array.from({ length: 30 }, (_, at) => `?s${at} :p ?o${at} .`).join(" ");
  const sum = `FILTER(CONCAT(${Array.from({ length: 30 }, (_, at) => `STR(?s${at})`)}) = "")`;
  assert.throws(
    () => store.query(`ASK { ${endless} ${sum} }`, { cancelled: () => true }),
    failure("timeout", /cancelled/),
  );
  assert.throws(
    () =>
      store.update(`INSERT DATA { :x :y :z } ; DELETE { ?s0 :p ?o0 } WHERE { ${endless} ${sum} }`, { timeoutMs: 20 }),
    failure("timeout"),
  );
  assert.equal(store.size, 4);
});

test("a query that outgrows memory is a limit error, and the store goes on", () => {
  const doubling = Array.from({ length: 40 }, (_, at) => `BIND(CONCAT(?v${at}, ?v${at}) AS ?v${at + 1})`).join(" ");
  assert.throws(() => [...store.query(`SELECT * { BIND("x" AS ?v0) ${doubling} }`)], failure("limit"));
  const wide = Array.from({ length: 60 }, (_, at) => `?s${at} :p ?o${at} .`).join(" ");
  assert.throws(() => [...store.query(`SELECT * { ${wide} } ORDER BY ?s0`)], failure("limit"));
  assert.equal(store.query("SELECT * { ?s :p ?o }").count(), 3);
});
