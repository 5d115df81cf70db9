import assert from "node:assert/strict";
import { test } from "node:test";
import { DataFactory } from "n3";
import { createStore } from "trefoil/worker";
import { BIBLIOGRAPHY } from "../support/scratch.js";
import { failure, local, quad } from "../support/terms.js";

const store = await createStore();
const progress = [];
await store.load(BIBLIOGRAPHY, { onProgress: (step) => progress.push(step) });
const ENDLESS = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o . ?p ?q ?r }";

test("plain words are answered in the worker", async () => {
  const { search, ignored, hits, relatedTotal } = await store.ask("splendid books by Bratko");
  assert.deepEqual(
    [search, ignored, hits.length, await relatedTotal],
    ["Book [author: Ivan Bratko]", ["splendid"], 1, 0],
  );
});

test("the store answers from its worker, with real terms and errors", async () => {
  const result = await store.search("Book [topic: logic programming] show author");
  assert.deepEqual(
    [result.total, await result.relatedTotal, (await result.related)[0].label, progress.at(-1).triples],
    [4, 1, "Algorithm = Logic + Control", await store.size],
  );
  const [stated] = await store.triples({ subject: DataFactory.namedNode(result.hits[0].resource.value) });
  assert.ok(stated.subject.equals(result.hits[0].resource) && stated.line > 0);
  await assert.rejects(
    store.search("Bok"),
    (error) => failure("unknown-name", /Bok/, { column: 1 })(error) && error.suggestions[0] === "Book",
  );
  await assert.rejects(
    store.transaction(() => {}),
    failure("usage", /apply/),
  );
});

test("snippets, facets and suggestions cross from the worker with real terms", async () => {
  const { hits, corrections } = await store.search("Book [~ craft prolgo]");
  assert.deepEqual([hits[0].snippet.text, corrections[0].used], ["The Craft of Prolog", "Prolog"]);
  const [years] = await store.facets("Book", { properties: ["year"], signal: new AbortController().signal });
  assert.ok(years.property.equals(DataFactory.namedNode("http://example.org/bibliography#year")));
  assert.equal((await store.search(years.values[0].search)).total, years.values[0].count);
  const [person] = await store.suggest("kowal");
  assert.deepEqual([local(person.resource), person.classLabel], ["kowalski", "Person"]);
});

test("rows are streamed, so that an endless result can be left", async () => {
  let count = 0;
  for await (const row of await store.query(ENDLESS)) if (row.a && ++count === 2500) break;
  assert.deepEqual([count, (await (await store.query(ENDLESS)).factors()).length], [2500, 6]);
  assert.equal((await store.query("ASK { ?s ?p ?o }")).value, true);
  assert.equal(
    await new Response(await store.serializeStream({ format: "turtle" })).text(),
    await store.serialize({ format: "turtle" }),
  );
});

test("a signal stops a query that never yields, and a load, and no data is lost", async () => {
  const size = await store.size;
  const result = await store.query(
    `${ENDLESS.slice(0, -1)} FILTER(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j), STR(?m), STR(?p)) = "") }`,
    { signal: AbortSignal.timeout(150) },
  );
  const timer = setTimeout(() => {}, 10_000);
  await assert.rejects(result.count(), { name: "TimeoutError" });
  const stalled = new ReadableStream({ start: (controller) => controller.enqueue(Buffer.from("<a:a> <a:b> 1 .")) });
  await assert.rejects(store.load(stalled, { signal: AbortSignal.timeout(50) }), { name: "TimeoutError" });
  clearTimeout(timer);
  assert.equal(await store.size, size);
});

test("edits are heard, and another store can be the thesaurus", async () => {
  const [words, heard] = [await createStore(), []];
  const unsubscribe = await words.subscribe((change) => heard.push(change));
  await words.parse('<a:a> <http://www.w3.org/2000/01/rdf-schema#label> "essay", "article" .');
  await words.apply({ add: [quad("a", "b", "c")] });
  await unsubscribe();
  await words.undo();
  assert.deepEqual(
    heard.map(({ added }) => added),
    [2, 1],
  );
  assert.equal(local((await store.search("essays", { thesaurus: words })).resolved[0].terms[0]), "Article");
  await words.close();
  await assert.rejects(words.size, failure("usage", /closed/));
});

test("a Response is read as on the main thread: with its charset, its media type and its status", async () => {
  const other = await createStore();
  const headers = { "content-type": "text/turtle; charset=koi8-r" };
  const report = await other.load(new Response(Buffer.from('<a:a> <a:b> "\xc4\xc1" .', "latin1"), { headers }));
  assert.deepEqual([report.format, (await other.triples())[0].object.value], ["turtle", "да"]);
  for (const status of [202, 204, 404])
    await assert.rejects(other.load(new Response(null, { status })), failure("network", new RegExp(status)));
  const used = new Response("<a:a> <a:b> 1 .");
  await used.text();
  await assert.rejects(other.load(used), failure("usage", /already been read/));
});
