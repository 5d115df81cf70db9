import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { Parser } from "n3";
import { served } from "../support/command.js";
import { saying } from "../support/documents.js";
import { inRoot, scratch } from "../support/scratch.js";
import { local } from "../support/terms.js";

const DATA = "<a:/ann> <a:/age> 30 . <a:/bob> <a:/age> 20 . <a:/g> { <a:/cy> <a:/age> 10 }";
const START = ["ann age 30", "bob age 20", "cy age 10 g"];
const empty = join(scratch(), "empty.nt");
writeFileSync(empty, "# nothing");
// No query reaches this time limit, so one that is not cancelled makes its test time out.
const origin = await served(empty, "--writable", "--timeout", "3600000");
const HOME = "/repositories/default";
const STATEMENTS = `${HOME}/statements`;

function send(method, path, parameters = {}, body = undefined, type = "text/turtle", headers = {}) {
  const url = `${new URL(path, origin)}?${new URLSearchParams(parameters)}`;
  return fetch(url, { method, body, headers: { ...(body !== undefined && { "content-type": type }), ...headers } });
}
const status = async (...request) => (await send(...request)).status;
const update = (text, parameters, path = STATEMENTS) =>
  status("POST", path, parameters, text, "application/sparql-update");

async function quadsOf(response) {
  const text = await response.text();
  assert.equal(response.status, 200, text);
  const brief = (term) => (term.termType === "BlankNode" ? "_" : local(term));
  return new Parser()
    .parse(text)
    .map((quad) => [quad.subject, quad.predicate, quad.object, quad.graph].map(brief).join(" ").trim())
    .sort();
}
const N_QUADS = { accept: "application/n-quads" };
const get = async (path, parameters) => quadsOf(await send("GET", path, parameters, undefined, "", N_QUADS));
const contents = () => get(STATEMENTS, { infer: false });
const csv = async (parameters, path = HOME) =>
  (await (await send("GET", path, { Accept: "text/csv", ...parameters })).text()).trim().split("\r\n").slice(1);

beforeEach(async () => assert.equal(await status("PUT", STATEMENTS, {}, DATA, "application/trig"), 204));

test("a query honours bindings, distinct, offset, limit and baseURI", async () => {
  const query = "SELECT ?n { ?s ?p ?n VALUES ?twice { 1 2 } } ORDER BY ?n";
  for (const path of [HOME, "/sparql"])
    assert.deepEqual(await csv({ query, infer: false, $s: "<a:/ann>" }, path), ["30", "30"]);
  assert.deepEqual(await csv({ query, infer: false, distinct: true, offset: 1, limit: 1 }), ["20"]);
  assert.deepEqual(await csv({ query: "SELECT (STRLEN(?x) AS ?n) {}", $x: '"\\" } #\\u00e9"@en' }), ["6"]);
  assert.deepEqual(await csv({ query: "SELECT (OBJECT(?x) AS ?o) {}", $x: '<<( <a:/s> <a:/p> "a b" )>>' }), ["a b"]);
  for (const baseURI of ["<a:/>", "a:/"])
    assert.deepEqual(await csv({ query: "SELECT ?n { <bob> <age> ?n }", baseURI }), ["20"]);
});

test("an update honours bindings and its graph parameters", async () => {
  assert.equal(await update("DELETE WHERE { ?s ?p ?o }", { $s: "<a:/ann>" }), 204);
  assert.deepEqual(await contents(), START.slice(1));
  const graphs = { "using-graph-uri": "a:/g", "remove-graph-uri": "a:/g", "insert-graph-uri": "a:/h" };
  assert.equal(await update("DELETE { ?s ?p ?o } INSERT { ?s ?p ?o } WHERE { ?s ?p ?o }", graphs, "/sparql"), 204);
  assert.deepEqual(await contents(), ["bob age 20", "cy age 10 h"]);
});

test("a parameter that would be ignored, or that has a bad value, is refused and changes nothing", async () => {
  const all = "DELETE WHERE { ?s ?p ?o }";
  const statuses = [
    ...[
      { limit: 1 },
      { context: "<a:/g>" },
      { "default-graph-uri": "a:/g" },
      { $s: "ann" },
      { $s: '"a" . "b"' },
      { $typo: "<a:/ann>" },
      { queryLn: "serql" },
      [
        ["$s", "<a:/ann>"],
        ["$s", "<a:/bob>"],
      ],
    ].map((parameters) => update(all, parameters)),
    update("WITH <a:/g> DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }", { "using-graph-uri": "a:/h" }),
    ...[{ $s: "<a:/ann>" }, { graph: "a:/g" }, { limit: 1 }, { context: '"g"' }].map((parameters) =>
      status("DELETE", STATEMENTS, parameters),
    ),
    status("PUT", STATEMENTS, { subj: "<a:/ann>" }, ""),
    status("POST", STATEMENTS, { preserveNodeId: true }, "_:a <a:/b> 1 ."),
    status("DELETE", "/store"),
    ...[{ limit: -1 }, { distinct: "yes" }, { explain: "Timed" }, { "using-graph-uri": "a:/g" }].map((parameters) =>
      status("GET", HOME, { query: "ASK {}", ...parameters }),
    ),
  ];
  assert.deepEqual(
    await Promise.all(statuses),
    statuses.map(() => 400),
  );
  assert.deepEqual(await contents(), START);
});

test("bodies are decoded as load decodes them", async () => {
  const { turtle, rdfxml } = saying("café");
  const latin1 = (text) => Buffer.from(text, "latin1");
  const insert = 'DELETE WHERE { ?s ?p ?o } ; INSERT DATA { <a:/a> <a:/name> "café" }';
  const requests = [
    ["PUT", latin1(`<?xml version="1.0" encoding="ISO-8859-1"?>${rdfxml}`), "application/rdf+xml"],
    ["PUT", latin1(turtle), "text/turtle; charset=ISO-8859-1"],
    ["PUT", latin1(turtle), "text/turtle"],
    ["PUT", Buffer.from(`\ufeff${turtle}`, "utf16le"), "text/turtle"],
    ["PUT", gzipSync(turtle), "text/turtle"],
    ["POST", gzipSync(insert), "application/sparql-update", { "content-encoding": "gzip" }],
    ["POST", latin1(insert), "application/sparql-update; charset=ISO-8859-1"],
    ["POST", `update=${escape(insert)}`, "application/x-www-form-urlencoded; charset=ISO-8859-1"],
  ];
  for (const [method, ...body] of requests)
    assert.deepEqual(
      [await status(method, STATEMENTS, {}, ...body), await contents()],
      [204, ["a name café"]],
      body[1],
    );
  assert.equal(await status("PUT", STATEMENTS, {}, "a,b", "text/csv"), 415);
  assert.equal(
    await status("PUT", STATEMENTS, {}, gzipSync(Buffer.alloc(2 << 20)), "text/turtle", { "content-encoding": "gzip" }),
    413,
  );
});

test("uploads have blank nodes of their own, and go to the contexts that are named", async () => {
  for (const _ of [1, 2])
    await send(
      "POST",
      STATEMENTS,
      { context: "<a:/h>,<a:/i>", baseURI: "<a:/>" },
      "<x> { _:b <p> 1 }",
      "application/trig",
    );
  assert.deepEqual(await contents(), ["_ p 1 h", "_ p 1 h", "_ p 1 i", "_ p 1 i", ...START]);
});

test("a blank node can be named by the label that any reply gave it", async () => {
  await send("POST", STATEMENTS, {}, "[] <a:/age> 1 . [] <a:/age> 2 .");
  const [label] = await csv({ query: "SELECT ?s { ?s <a:/age> 2 }" });
  const statements = await (
    await send("GET", STATEMENTS, { subj: label, infer: false, Accept: "application/n-triples" })
  ).text();
  assert.ok(statements.startsWith(`${label} <a:/age> "2"`), statements);
  assert.equal(await update("DELETE WHERE { ?s ?p ?o }", { $s: label }), 204);
  assert.deepEqual(await contents(), ["_ age 1", ...START]);
});

test("a GET with the Content-Type of a query and no body is one query", async () => {
  const response = await send("GET", HOME, { query: "ASK {}" }, undefined, "", {
    "content-type": "application/sparql-query",
  });
  assert.equal((await response.json()).boolean, true);
});

test("work whose client has gone is stopped", { timeout: 60_000 }, async () => {
  const variables = [..."abcdefghijklmnopqrst"];
  const endless = `{ ${variables.map((name) => `VALUES ?${name} { 1 2 3 4 5 }`).join(" ")} FILTER(CONCAT(${variables.map((name) => `STR(?${name})`)}) = "") }`;
  for (const fields of [
    { query: `ASK ${endless}` },
    { update: `CLEAR ALL ; INSERT { <a:/a> <a:/b> 1 } WHERE ${endless}` },
  ]) {
    const client = new AbortController();
    const asking = fetch(origin + HOME, { method: "POST", body: new URLSearchParams(fields), signal: client.signal });
    await pause(200);
    client.abort();
    await assert.rejects(asking, { name: "AbortError" });
    assert.deepEqual(await contents(), START);
  }
});

test("a reply of many parts arrives whole", async () => {
  const digits = [..."abcde"].map((name) => `VALUES ?${name} { 0 1 2 3 4 5 6 7 8 9 }`).join(" ");
  const rows = await csv({
    query: `SELECT (CONCAT(STR(?a), STR(?b), STR(?c), STR(?d), STR(?e), "${"x".repeat(60)}") AS ?row) { ${digits} }`,
  });
  assert.equal(new Set(rows).size, 100_000);
});

async function begin() {
  const url = (await send("POST", `${HOME}/transactions`)).headers.get("location");
  const act = (action, parameters, ...body) => send("PUT", url, { action, ...parameters }, ...body);
  return { url, act, contents: async () => quadsOf(await act("GET", { infer: false }, undefined, "", N_QUADS)) };
}

test("a transaction's changes are its own until it commits", async () => {
  const [first, second] = [await begin(), await begin()];
  await first.act("ADD", {}, "[] <a:/age> 1 .");
  await second.act("UPDATE", { update: "DELETE WHERE { ?s ?p ?o }", $s: "<a:/bob>" });
  assert.equal(await update("INSERT DATA { <a:/di> <a:/age> 40 }"), 204);
  await first.act("DELETE", {}, "<a:/cy> <a:/age> 10 .");
  await first.act("UPDATE", { update: "INSERT { ?s <a:/is> 2 } WHERE { ?s <a:/age> 1 }" });
  assert.equal((await first.act("UPDATE", { update: "CLEAR ALL ; LOAD <a:/nowhere>" })).status, 400);
  const changed = ["_ age 1", "_ is 2", "ann age 30", "bob age 20", "di age 40"];
  assert.deepEqual(await first.contents(), changed);
  assert.deepEqual(await second.contents(), ["ann age 30", "cy age 10 g", "di age 40"]);
  assert.equal(await (await second.act("SIZE")).text(), "3");
  assert.deepEqual(await contents(), [...START, "di age 40"]);

  assert.deepEqual([(await first.act("PING")).status, (await first.act("COMMIT")).status], [200, 200]);
  assert.equal(
    (await (await second.act("QUERY", { query: "ASK { ?s <a:/age> 1 ; <a:/is> 2 }" })).json()).boolean,
    true,
  );
  assert.equal(await status("DELETE", second.url), 204);
  assert.deepEqual(await contents(), changed);
  assert.deepEqual([(await first.act("COMMIT")).status, (await second.act("COMMIT")).status], [404, 404]);
  assert.equal(await status("POST", `${HOME}/transactions`, { "isolation-level": "SERIALIZABLE" }), 400);
});

test("the binary RDF of RDF4J's Java client is read in both its versions", async () => {
  const text = (value) => [value.length, ...Buffer.from(value)];
  const [iri, none, statement, declaration, reference, plain, end] = [1, 0, 1, 3, 6, 3, 127];
  const version2 = Uint8Array.of(
    ...[...Buffer.from("BRDF"), 0, 0, 0, 2, ...text("UTF-8"), declaration, 5, iri, ...text("a:/p")],
    ...[statement, reference, 5, reference, 5, plain, 0x90, 0x03, ...Buffer.from("é".repeat(200)), none, end],
  );
  // RDF4J 3.7 wrote this one.
  const version1 = readFileSync(inRoot("tests/fixtures/statements.brf"));
  const cases = [
    [version1, ["_ p 1 g", "a p _", "a p x", `a p ${"é".repeat(200)}`]],
    [version2, [`p p ${"é".repeat(200)}`]],
  ];
  for (const [body, expected] of cases) {
    assert.equal(await status("PUT", STATEMENTS, {}, body, "application/x-binary-rdf"), 204);
    assert.equal(await status("PUT", STATEMENTS, {}, body.subarray(0, -1), "application/x-binary-rdf"), 400);
    assert.deepEqual(await contents(), expected);
  }
});

test("the Graph Store protocol creates, reads, extends, replaces and deletes a graph", async () => {
  const direct = `${HOME}/rdf-graphs/new`;
  for (const [path, name] of [
    ["/store", { graph: "a:/new" }],
    [`${HOME}/rdf-graphs/service`, { graph: "a:/new" }],
    [direct, {}],
  ]) {
    assert.deepEqual([await status("GET", path, name), await status("DELETE", path, name)], [404, 404]);
    assert.equal(await status("PUT", path, name, "<a:/a> <a:/b> 1 ."), 201);
    assert.equal(await status("POST", path, name, "<> <a:/b> 2 ."), 204);
    assert.deepEqual(await get(path, name), ["a b 1", "new b 2"]);
    assert.equal(await status("PUT", path, name, "<a:/a> <a:/b> 3 ."), 204);
    assert.equal(await status("PUT", path, name, "<a:/a> <a:/b> "), 400);
    assert.equal(await status("PUT", path, name, DATA, "application/trig"), 400);
    assert.deepEqual(await contents(), ["a b 3 new", ...START]);
    assert.equal(await status("DELETE", path, name), 204);
  }
  const created = (await send("POST", "/store", {}, "<a:/a> <a:/b> 4 .")).headers.get("location");
  assert.deepEqual([await get(created), await status("DELETE", created)], [["a b 4"], 204]);
  assert.deepEqual(await get("/store", "default"), START.slice(0, 2));
  assert.deepEqual([await status("DELETE", "/store", "default"), await contents()], [204, START.slice(2)]);
});

test("an endpoint describes what it does", async () => {
  const facts = async (path) =>
    (await get(path)).filter((fact) => /Language|feature|Regime|triples|_ name |endpoint/.test(fact));
  const languages = ["_ supportedLanguage SPARQL11Query", "_ supportedLanguage SPARQL11Update"];
  assert.deepEqual(await facts("/sparql"), [
    "_ defaultEntailmentRegime Simple",
    "_ endpoint sparql",
    "_ name g",
    ...languages,
    "_ triples 1",
    "_ triples 2",
  ]);
  assert.deepEqual(await facts(HOME), [
    "_ defaultEntailmentRegime RDFS",
    "_ endpoint default",
    "_ feature UnionDefaultGraph",
    "_ name g",
    ...languages,
    "_ triples 1",
    "_ triples 3",
  ]);
  assert.doesNotMatch(await (await fetch(`${await served(empty)}/sparql`)).text(), /Update/);
});

test("namespaces are set and deleted", async () => {
  const path = `${HOME}/namespaces/people`;
  assert.equal(await status("PUT", path, {}, "a:/", "text/plain"), 204);
  assert.deepEqual(await csv({ query: "SELECT ?n { people:bob people:age ?n }" }), ["20"]);
  assert.deepEqual(
    [await status("GET", path), await status("DELETE", path), await status("GET", path)],
    [200, 204, 404],
  );
});
