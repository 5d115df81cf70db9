import assert from "node:assert/strict";
import { after, test } from "node:test";
import { QueryEngine } from "@comunica/query-sparql";
import oxigraph from "oxigraph";
import { createStore } from "trefoil";
import { toRdfjsStore } from "trefoil/rdfjs";
import { connect } from "trefoil/remote";
import { listen } from "../../scripts/static-server.js";
import { LIBRARY, SEARCHES } from "../support/library.js";
import { MODELLED, MODELLED_SEARCHES } from "../support/modelled.js";
import { EX, failure, local, names, storeOf } from "../support/terms.js";
import { skip, startVirtuoso } from "../support/virtuoso.js";

const CAP = 25;
const MAPS = Array.from({ length: 130 }, (_, at) => `:map${at} a :Map ; rdfs:label "Map ${at}" ; :sheet ${at} .`).join(
  "\n",
);
const store = await storeOf(`${LIBRARY} ${MAPS} :bratko :address [ :street "Tržaška" ] .`);
const modelled = (await storeOf(MODELLED)).serialize({ format: "ntriples" });
const graphs = { "urn:library": store.serialize({ format: "ntriples" }), "urn:modelled": modelled };
const endpoint = skip || (await startVirtuoso(graphs, CAP));
const remote = skip || (await connect(endpoint, { graphs: ["urn:library"], prefixes: { ex: EX } }));
if (skip) console.warn(skip);

const summary = (hits) =>
  hits.map((hit) => [
    local(hit.resource),
    hit.label,
    local(hit.class),
    Object.values(hit.labels).map((labels) => labels.toSorted()),
  ]);

test("searches at Virtuoso give the local hits, labels, values and related hits", { skip }, async () => {
  for (const search of [
    ...Object.keys(SEARCHES),
    "Work show author/bornIn/partOf+, subject, year",
    "Person show ^creator",
  ]) {
    const [there, here] = [await remote.search(search), store.search(search)];
    assert.deepEqual(
      [there.total, summary(there.hits).sort(), summary(await there.related).sort()],
      [here.total, summary(here.hits).sort(), summary(here.related).sort()],
      search,
    );
  }
});

async function checkModelled(there) {
  for (const [search, expected] of Object.entries(MODELLED_SEARCHES))
    assert.equal(
      (await there.search(search)).hits
        .map((hit) => hit.label)
        .sort()
        .join(", "),
      expected,
      search,
    );
  assert.deepEqual((await there.search("Component show part of+")).hits[0].labels["part of+"].sort(), [
    "Bicycle",
    "Wheel",
  ]);
}

test("ontologies, thesauri and Wikidata are understood at Virtuoso", { skip }, async () => {
  await checkModelled(await connect(endpoint, { graphs: ["urn:modelled"] }));
});

test("and at an endpoint whose blank nodes hold for one response, or else there is a warning", async () => {
  const peer = new oxigraph.Store();
  peer.load(modelled, { format: "application/n-triples" });
  const fetch = async (_, { body }) =>
    new Response(peer.query(new URLSearchParams(body).get("query"), { results_format: "json" }));
  const there = await connect("http://localhost/sparql", { fetch, profile: { types: [`${EX}topic`] } });
  assert.deepEqual(
    [there.warnings, (await there.search("ferries")).hits.map((hit) => hit.label)],
    [[], ["Tide tables"]],
  );
  await checkModelled(await connect("http://localhost/sparql", { fetch }));
  assert.match(
    (await connect("http://localhost/sparql", { fetch, pageSize: 8 })).warnings[0],
    /restrictions.*left out/,
  );
});

test("an endpoint that caps its rows still gives them all", { skip }, async () => {
  const capped = await fetch(`${endpoint}?query=${encodeURIComponent(`SELECT * { ?s a <${EX}Map> }`)}`, {
    headers: { accept: "application/sparql-results+json" },
  });
  assert.equal((await capped.json()).results.bindings.length, CAP);
  const [search, page] = ["Map [sheet >= 10] show sheet sort sheet desc", { offset: 100, limit: 5 }];
  const there = await remote.search(search, page);
  assert.deepEqual([there.total, summary(there.hits)], [120, summary(store.search(search, page).hits)]);
});

test("the schema is read from there", { skip }, async () => {
  assert.deepEqual(names(remote.schema.subclasses("ex:Work")).sort(), [
    "Article",
    "Book",
    "Textbook",
    "Volume",
    "Work",
  ]);
  await assert.rejects(remote.search("Bok"), failure("unknown-name", /Book/));
  assert.match(await remote.toSparql("Book [author: Bratko]"), /<http:\/\/example.org\/bratko>/);
});

test("a chosen part is copied into a local store", { skip }, async () => {
  const copy = await storeOf();
  await remote.copy(copy, { search: "Textbook", depth: 1, source: "books" });
  assert.deepEqual(
    [
      copy.query('ASK { :bratkoBook :author/:address/:street "Tržaška" }').value,
      copy.count({ subject: "ex:ljubljana" }),
    ],
    [true, 0],
  );
  assert.equal((await remote.copy(copy, { where: `?s a <${EX}Map> ; ?p ?o` })).triples, 390);
  assert.equal((await remote.copy(await createStore(), { subjects: ["ex:sterling"] })).triples, 2);
});

test("Comunica joins a Trefoil store with the endpoint", { skip }, async () => {
  const notes = await storeOf(":art :myRating 5 . :germinal :myRating 3 .");
  const query = `PREFIX : <${EX}> SELECT ?title ?rating { ?book :myRating ?rating ; :title ?title } ORDER BY ?rating`;
  const rows = await (
    await new QueryEngine().queryBindings(query, {
      sources: [toRdfjsStore(notes), { type: "sparql", value: endpoint }],
    })
  ).toArray();
  assert.deepEqual(
    rows.map((row) => [row.get("title").value, row.get("rating").value]),
    [
      ["Germinal", "3"],
      ["The Art of Prolog", "5"],
    ],
  );
});

test("what is no working endpoint gets a clear error", async () => {
  const replies = { "/page": [200, {}], "/broken": [500, {}], "/partial": [200, { "x-sql-state": "S1TAT" }] };
  const server = await listen((request, response) => response.writeHead(...replies[request.url]).end("<html>Sorry"));
  after(server.close);
  await assert.rejects(connect(`${server.url}page`), failure("format", /endpoint/));
  await assert.rejects(connect(`${server.url}broken`), failure("network", /HTTP 500.*Sorry/));
  await assert.rejects(connect(`${server.url}partial`), failure("timeout", /part/));
});
