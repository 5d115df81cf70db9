import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { createStore } from "trefoil";
import { createStore as createWorkerStore } from "trefoil/worker";
import { listen } from "../../scripts/static-server.js";
import { inChunks, loaded } from "../support/documents.js";
import { inRoot, scratch } from "../support/scratch.js";
import { failure } from "../support/terms.js";
import { zip } from "../support/zip.js";

const edge = (name) => inRoot(`tests/fixtures/edges/${name}`);
const IMPORTED = pathToFileURL(edge("imported.ttl")).href;
const OWL = "@prefix owl: <http://www.w3.org/2002/07/owl#> .\n";
const importing = (...iris) => `${OWL}[] owl:imports ${iris.map((iri) => `<${iri}>`).join(", ")} .`;

const documents = {};
const requests = [];
async function host() {
  const server = await listen((request, response) => {
    requests.push(`${request.url} ${request.headers.authorization ?? "anonymous"}`);
    response.writeHead(documents[request.url] ? 200 : 404).end(documents[request.url]);
  });
  after(server.close);
  return server.url;
}
const [own, other] = [await host(), await host()];

test("an import that is not loaded is reported with its line, also in strict mode", async () => {
  const store = await createStore();
  const { missingImports, warnings } = await store.load(edge("imports.ttl"), { strict: true });
  assert.deepEqual([missingImports, warnings.map(({ line }) => line)], [[IMPORTED], [2]]);
  assert.match(warnings[0].message, /imported\.ttl.*not loaded.*imports: true/);
  assert.deepEqual(store.parse(importing("urn:x")).missingImports, ["urn:x"]);
  assert.throws(() => store.parse(importing("urn:x"), { imports: true }), failure("usage", /load/));
});

test("an import counts as loaded by its address, its name or its version, and not by its importer's word", async () => {
  const store = await createStore();
  await store.load(edge("imported.ttl"), { source: "renamed" });
  store.parse(`${OWL}<urn:named> a owl:Ontology ; owl:versionIRI <urn:version> .`);
  const text = `${importing(IMPORTED, "urn:named", "urn:version", "urn:absent")} <urn:absent> a owl:Ontology .`;
  assert.deepEqual(store.parse(text).missingImports, ["urn:absent"]);
  const archive = zip({ "a.ttl": importing("b.ttl", "urn:c"), "b.ttl": "", "c.ttl": `${OWL}<urn:c> a owl:Ontology .` });
  assert.equal((await store.load(archive, { base: "http://example.org/" })).missingImports, undefined);
});

test("imports: true loads them as sources of their own, in a worker too", async () => {
  for (const store of [await createStore(), await createWorkerStore()]) {
    const report = await store.load(edge("imports.ttl"), { imports: true });
    assert.deepEqual([report.warnings, report.imported.map(({ source }) => source)], [[], [edge("imported.ttl")]]);
    assert.equal((await store.search("Kite")).total, 1);
  }
});

test("each document of a cycle is asked for once, and one that fails is a warning", async () => {
  Object.assign(documents, {
    "/a": importing("a", "b#", `${other}c`, "absent", "broken", "urn:x"),
    "/b": importing("a#top", `${other}c`, "absent"),
    "/c": importing(`${own}b`),
    "/broken": "\n<a:a> ;",
  });
  requests.length = 0;
  const { store, report } = await loaded(new URL(`${own}a`), { imports: true, headers: { authorization: "secret" } });
  // An address that is not found may be a folder of pages, on a host that does not list folders.
  assert.deepEqual(requests.sort(), [
    "/a secret",
    "/absent secret",
    "/absent/manifest.json secret",
    "/b secret",
    "/broken secret",
    "/c anonymous",
  ]);
  assert.deepEqual(report.missingImports.sort(), [`${own}absent`, `${own}broken`, "urn:x"]);
  assert.match(
    report.warnings
      .map(({ message }) => message)
      .sort()
      .join("\n"),
    /404.*\n.*line 2.*\n.*not the URL/,
  );
  assert.equal(store.sources().length, 3);

  documents["/c"] = importing("d");
  documents["/d"] = "<a:a> <a:b> 1 .";
  await store.refresh(`${other}c`);
  assert.equal(store.count({ source: `${other}d` }), 1);
});

test("only a file reaches a file", async () => {
  documents["/to-file"] = importing(IMPORTED, IMPORTED.replace("file", "FILE").replace("imported", "imports"));
  const viaWeb = join(scratch(), "via-web.ttl");
  writeFileSync(viaWeb, importing(`${own}to-file`));
  const inputs = [new URL(`${own}to-file`), await fetch(`${own}to-file`), documents["/to-file"], pathToFileURL(viaWeb)];
  for (const input of inputs) {
    const { store, report } = await loaded(input, { imports: true, base: IMPORTED.replace("imported", "base") });
    assert.equal(store.count({ predicate: "rdfs:subClassOf" }), 0);
    assert.equal(
      report.warnings.filter(({ message }) => /Only a document that is read from a file/.test(message)).length,
      2,
    );
  }
});

test("the syntaxes that are not RDF are named, with a way to convert them", async () => {
  const cases = [
    [readFileSync(edge("functional.owl")), /OWL functional syntax.*robot convert/],
    ["\ufeff# An ontology\r\n\r\nOntology (<urn:o>)", /OWL functional syntax/],
    [readFileSync(edge("manchester.owl")), /OWL Manchester syntax.*robot convert/],
    ["Ontology: <urn:o>\nClass: Kite", /OWL Manchester syntax/],
    [readFileSync(edge("plain.obo")), /OBO format.*robot convert/],
    ["[Term]\nid: EX:1", /OBO format/],
    ["! made by hand\nontology: ex", /OBO format/],
    [readFileSync(edge("true-n3.n3")), /Notation3.*"=".*rdfpipe.*line 2/],
    ["<a:a> is <a:b> of <a:c> .", /Notation3.*is … of/],
    ["{ <a:a> <a:b> 1 } => { <a:a> <a:b> 2 } .", /Notation3.*a rule/],
    ["{ <a:a> <a:b> 1 } <= { <a:a> <a:b> 2 } .", /Notation3.*a rule/],
    ["{ ?x a <a:A> } => { ?x a <a:B> } .", /Notation3.*a variable/],
    ["<a:a> <a:says> { <a:a> <a:b> 1 } .", /Notation3.*a formula/],
    ["<a:a>!<a:b> <a:c> 1 .", /Notation3.*a path/],
    ["@forAll <a:x> .", /Notation3.*a quantifier/],
  ];
  for (const [text, message] of cases)
    for (const size of [1, 1e6])
      await assert.rejects(loaded(inChunks(Buffer.from(text), size)), failure("format", message));
  for (const turtle of ["Class:Kite a <a:b> .", '<a:a> <a:b> "1"^<a:c> .', "<a:a> is:a <a:c> ."])
    await assert.rejects(loaded(turtle), failure("syntax", /^(?!This is)/));
});

test("a warning about a long IRI shows what changed", async () => {
  const [warning] = (await loaded(readFileSync(edge("long-iri.nt")))).report.warnings;
  assert.match(warning.message, /page#id=7\]>.*read as <.*page#id=7%5D>/);
  const path = "é/".repeat(500);
  const [{ message }] = (await loaded(`<a:a> <a:b> <http://example.org/${path}a b${path}c|d${path}> .`)).report
    .warnings;
  assert.match(message, /a b.*c\|d.*read as <http:.*a%20b.*c%7Cd/);
  assert.ok(message.length < 600);
});
