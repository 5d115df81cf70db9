import assert from "node:assert/strict";
import { once } from "node:events";
import { get } from "node:http";
import { connect } from "node:net";
import { test } from "node:test";
import { SparqlEndpointFetcher } from "fetch-sparql-endpoint";
import { served } from "../support/command.js";
import { BIBLIOGRAPHY } from "../support/scratch.js";

const origin = await served(BIBLIOGRAPHY, "--timeout", "300", "--max-request", "5000");
const open = await served(
  BIBLIOGRAPHY,
  "--writable",
  "--allow-origin",
  "https://friend.example",
  "--allow-host",
  "friend.example",
);
const [HOME, BIB] = ["/repositories/default", "http://example.org/bibliography#"];
const BOOKS = `SELECT ?book { ?book a <${BIB}Book> }`;

const ask = (path, parameters = {}, init = {}, server = origin) =>
  fetch(`${server}${path}?${new URLSearchParams(parameters)}`, init);
const text = async (...request) => (await ask(...request)).text();
const rows = async (...request) => (await (await ask(...request)).json()).results.bindings;
const accepting = (accept) => ({ headers: { accept } });
const statusWith = async (server, headers) =>
  (await once(get(`${server}/protocol`, { headers }), "response"))[0].resume().statusCode;

test("a real client selects, asks and constructs, by GET and both kinds of POST", async () => {
  for (const options of [{ method: "GET" }, { method: "POST" }, { method: "POST", directPost: true }]) {
    const [client, endpoint] = [new SparqlEndpointFetcher(options), `${origin}/sparql`];
    assert.equal((await (await client.fetchBindings(endpoint, BOOKS)).toArray()).length, 2);
    assert.equal(await client.fetchAsk(endpoint, "ASK { ?s ?p ?o }"), true);
    assert.equal(
      (await (await client.fetchTriples(endpoint, `CONSTRUCT WHERE { ?s <${BIB}journal> ?o }`)).toArray()).length,
      3,
    );
  }
});

test("the reply's type is negotiated, and in HTML text stays text", async () => {
  const typeFor = async (accept, query = BOOKS) =>
    (await ask("/sparql", { query }, accepting(accept))).headers.get("content-type").split(";")[0];
  assert.deepEqual(
    await Promise.all([
      typeFor("text/csv;q=0.5, application/sparql-results+xml"),
      typeFor("text/*, text/csv;q=0"),
      typeFor("application/rdf+xml", "DESCRIBE bib:codd"),
    ]),
    ["application/sparql-results+xml", "text/tab-separated-values", "application/rdf+xml"],
  );
  assert.match(
    await text("/sparql", { query: 'SELECT ("<script>" AS ?x) {}' }, accepting("text/html,*/*;q=0.8")),
    /<th>x<\/th>.*<td>"&#60;script&#62;"<\/td>/s,
  );
  assert.equal((await ask("/sparql", { query: BOOKS }, accepting("image/png"))).status, 406);
});

test("RDF4J's protocol lists, counts and infers", async () => {
  assert.equal(await text("/protocol"), "12");
  assert.deepEqual(
    (await rows("/repositories")).map((row) => [row.uri.value, row.writable.value]),
    [[origin + HOME, "false"]],
  );
  assert.deepEqual(
    [(await rows(HOME, { query: BOOKS })).length, (await rows(HOME, { query: BOOKS, infer: false })).length],
    [4, 2],
  );
  assert.equal(
    (await rows(HOME, { query: "SELECT X FROM {X} rdf:type {bib:Publication}", queryLn: "SeRQL" })).length,
    7,
  );
  const statements = async (parameters) =>
    (await text(`${HOME}/statements`, parameters, accepting("application/n-triples"))).split("\n").length - 1;
  assert.equal(await statements({ infer: false }), Number(await text(`${HOME}/size`)));
  assert.deepEqual(
    [
      await statements({ obj: `<${BIB}Book>`, pred: "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>" }),
      await statements({ obj: '"MIT Press"' }),
    ],
    [4, 2],
  );
  assert.ok(
    (await rows(`${HOME}/namespaces`)).some((row) => row.prefix.value === "bib" && row.namespace.value === BIB),
  );
  assert.deepEqual(
    [
      await text(`${HOME}/namespaces/bib`),
      await rows(`${HOME}/contexts`),
      await text(`${HOME}/size`, { context: "<urn:none>" }),
    ],
    [BIB, [], "0"],
  );
});

test("it is read-only unless told otherwise", async () => {
  const post = (body, type) => ({ method: "POST", body, headers: { "content-type": type } });
  const changes = [
    ["/sparql", {}, post("INSERT DATA { GRAPH <urn:g> { <a:a> <a:b> 1 } }", "application/sparql-update")],
    [`${HOME}/statements`, { context: "<urn:g>" }, post("<a:a> <a:b> 2, 3 .", "text/turtle")],
    [`${HOME}/statements`, { obj: '"2"^^<http://www.w3.org/2001/XMLSchema#integer>' }, { method: "DELETE" }],
  ];
  for (const change of changes)
    assert.deepEqual([(await ask(...change)).status, (await ask(...change, open)).status], [403, 204]);
  assert.deepEqual(
    await Promise.all([origin, open].map((server) => text(`${HOME}/size`, { context: "<urn:g>" }, {}, server))),
    ["0", "2"],
  );
});

test("foreign hosts and origins are refused unless they are allowed", async () => {
  const headers = [
    {},
    { host: "friend.example" },
    { origin: "https://friend.example" },
    { origin: "null" },
    { host: "localhost.other.example" },
  ];
  assert.deepEqual(await Promise.all(headers.map((one) => statusWith(origin, one))), [200, 403, 403, 403, 403]);
  assert.deepEqual(await Promise.all(headers.map((one) => statusWith(open, one))), [200, 200, 200, 403, 403]);
});

test("bad, large and slow requests get their status, and never stop the server", async () => {
  const slow = `ASK { ${[..."abcdef"].map((name) => `?${name} ?${name}p ?${name}o .`).join(" ")} FILTER(CONCAT(STR(?a), STR(?b), STR(?c), STR(?d), STR(?e), STR(?f)) = "") }`;
  const unsized = { method: "POST", duplex: "half", body: new Blob(["x".repeat(1e5)]).stream() };
  const requests = [
    ["/sparql", { query: "SELECT" }],
    ["/sparql", {}, { method: "POST" }],
    [`${HOME}/statements`, { subj: "<a> } #" }],
    ["/%zz"],
    ["/sparql", {}, { method: "PUT" }],
    ["/sparql", {}, { method: "POST", body: "x".repeat(1e5) }],
    ["/sparql", {}, unsized],
    ["/sparql", { query: slow }],
  ];
  const statuses = [];
  for (const request of requests) statuses.push((await ask(...request)).status);
  assert.deepEqual(statuses, [400, 400, 400, 404, 405, 413, 413, 503]);
  for (const garbage of ["\0\0\0\r\n\r\n", "POST /sparql HTTP/1.1\r\nHost: localhost\r\nContent-Length: 50\r\n\r\ncut"])
    await once(connect(new URL(origin).port, "127.0.0.1").end(garbage).resume(), "close");
  assert.equal(await text("/protocol"), "12");
});
