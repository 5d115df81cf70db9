// Pages against a store that holds the same data.
import assert from "node:assert/strict";
import { buffer } from "node:stream/consumers";
import { after, test } from "node:test";
import { createStore } from "trefoil";
import { openPages } from "trefoil/pages";
import { createStore as createInWorker } from "trefoil/worker";
import { READING } from "../../dist/worker/methods.js";
import { SEARCHES } from "../support/library.js";
import { collected, comparable, fileOf, libraryWith, published, sorted } from "../support/pages.js";
import { generator } from "../support/random-queries.js";
import { ex, failure, lines, quad, seeded } from "../support/terms.js";

const file = fileOf(
  `${libraryWith(300)} :art :chapters (:one :two) . :g { :art :rating 5 ; :says <<( :a :b "c"@ar--rtl )>> }`,
);
const folder = published(file);
const store = await createInWorker();
await store.load(file, { source: "data.trig" });

async function opened(options, location = folder) {
  const pages = await openPages(location, options);
  after(() => pages.close());
  return pages;
}

const ALL = "SELECT * { ?s ?p ?o }";
const withRelated = async (result) => [result, await result.related, await result.relatedTotal];
const quadsOf = async (bytes) => {
  const copy = await createStore();
  await copy.load(bytes);
  return sorted(copy);
};

/** A use of each reading method. Those whose order is the store's own are sorted. */
const USES = {
  size: (s) => s.size,
  sources: (s) => s.sources(),
  match: async (s) => [sorted(await s.match(":art", ":title")), sorted(await s.match(null, ex("year")))],
  has: async (s) => [await s.has(quad("art", "author", "sterling")), await s.has(quad("art", "author", "zola"))],
  triples: async (s) => (await s.triples({ subject: ":art" })).map((q) => `${sorted([q])} ${q.source}`).sort(),
  count: async (s) => [await s.count({ graph: ":g" }), await s.count({ text: { method: "word", value: "prolog" } })],
  subjects: async (s) => sorted(await s.subjects()),
  describedAt: (s) => s.describedAt(":paper"),
  statistics: async (s) => ({ ...(await s.statistics()), bytes: 0, memory: 0, lookups: 0 }),
  prefixes: (s) => s.prefixes(),
  expand: (s) => s.expand(":art"),
  compact: (s) => s.compact(ex("art")),
  splitIri: (s) => s.splitIri(":art"),
  reachable: (s) => s.reachable(":paris", ":partOf"),
  isReachable: (s) => s.isReachable(":paris", ":partOf", ":Europe"),
  subclasses: async (s) => sorted(await s.subclasses(":Work")),
  superclasses: async (s) => sorted(await s.superclasses(":Textbook")),
  subproperties: async (s) => sorted(await s.subproperties(":creator")),
  superproperties: (s) => s.superproperties(":title"),
  isSubclassOf: (s) => s.isSubclassOf(":Textbook", ":Work"),
  isSubpropertyOf: (s) => s.isSubpropertyOf(":author", ":creator"),
  rootClasses: async (s) => sorted(await s.rootClasses()),
  classTree: async (s) => [await s.classTree(), await s.classTree(":Work")],
  classPath: (s) => s.classPath(":Textbook"),
  isClass: (s) => s.isClass(":Book"),
  instances: async (s) => sorted(await s.instances(":Work")),
  instanceCount: (s) => s.instanceCount(":Pamphlet"),
  classesOf: async (s) => sorted(await s.classesOf(":bratkoBook")),
  propertiesOf: (s) => s.propertiesOf(":Book"),
  members: async (s) => s.members((await s.match(":art", ":chapters"))[0].object),
  label: (s) => s.label(":zola"),
  labels: (s) => s.labels([":germinal", ":p7", ":absent"], { languages: ["fr"] }),
  prefixedLabel: (s) => s.prefixedLabel(":Book"),
  resourcesByLabel: (s) => s.resourcesByLabel("emile zola"),
  find: (s) => s.find("prolog"),
  search: (s) => Promise.all(Object.keys(SEARCHES).map((search) => s.search(search).then(withRelated))),
  ask: (s) =>
    Promise.all(["books by bratko", "prolgo", "oldest pamphlet"].map((text) => s.ask(text).then(withRelated))),
  whyEmpty: (s) => s.whyEmpty("Book [author: Bratko, year > 2000]"),
  whyHit: (s) => s.whyHit("Work [creator: Bratko]", ":bratkoBook"),
  profile: (s) => s.profile(),
  toSparql: (s) => s.toSparql("Work [creator: Bratko]"),
  parseSearch: (s) => s.parseSearch("Book [year > 1] show title"),
  complete: (s) => s.complete("Book [author: B"),
  suggest: (s) => s.suggest("prol"),
  facets: (s) => s.facets("Work"),
  query: async (s) => [sorted(await collected(await s.query(ALL))), await s.query("ASK { :art :year ?y }")],
  explain: async (s) => (await s.explain("SELECT * { ?s :author ?o }", { analyze: true })).actualRows,
  serialize: async (s) => (await s.serialize({ format: "nquads", subjects: [":paper"] })).split("\n").sort(),
  serializeStream: async (s) => quadsOf(await buffer(await s.serializeStream({ format: "trig" }))),
  snapshot: async (s) => quadsOf(await s.snapshot()),
};

test("every reading method gives a store's result, as the first call on the pages and as a later one", async (context) => {
  assert.deepEqual(Object.keys(USES).sort(), Object.keys(READING).sort());
  const used = await opened();
  // The pages stay on the small module until the first method that needs the full one.
  const needsFull = ([name]) => Number(READING[name].full ?? false);
  for (const [name, use] of Object.entries(USES).sort((left, right) => needsFull(left) - needsFull(right))) {
    await context.test(name, async () => {
      const [expected, fresh] = [comparable(await use(store)), await openPages(folder)];
      assert.deepEqual(comparable(await use(fresh).finally(fresh.close)), expected);
      assert.deepEqual(comparable(await use(used)), expected);
    });
  }
});

test("errors are a store's errors, and never come from a page that is yet to be fetched", async () => {
  const pages = await opened();
  const { message, suggestions } = await store.search("Boko").catch((error) => error);
  await assert.rejects(pages.search("Boko"), failure("unknown-name", /./, { message, suggestions }));
  await assert.rejects(pages.query("SELECT"), failure("syntax"));
  await assert.rejects(pages.labels(1), failure("usage"));
  await assert.rejects(pages.search("Book", { thesaurus: pages }), failure("usage", /thesaurus/));
  await assert.rejects(openPages(folder, { maxMemory: 0 }), failure("usage", /maxMemory/));
  await assert.rejects(openPages(), failure("usage", /location/));
});

test("a search may name an entailment", async () => {
  const hitsOf = async (each) => comparable((await each.search("Work", { entailment: "rdfs", limit: 5 })).hits);
  assert.deepEqual(await hitsOf(await opened()), await hitsOf(store));
});

test("a thesaurus may be a table or a worker's store", async () => {
  const [pages, thesaurus] = [await opened(), await createInWorker()];
  await thesaurus.parse('<urn:c> <http://www.w3.org/2000/01/rdf-schema#label> "tome", "book" .');
  assert.equal((await pages.search("tome", { thesaurus: { tome: ["book"] } })).total, 4);
  assert.equal((await pages.search("tome", { thesaurus })).total, 4);
});

test("`related: false` leaves the related hits out, on every kind of store", async () => {
  const plain = await createStore();
  await plain.load(file);
  for (const each of [plain, store, await opened()]) {
    const [whole, bare] = [await each.search("Article"), await each.search("Article", { related: false })];
    assert.ok((await whole.relatedTotal) > 0);
    assert.deepEqual([await bare.related, await bare.relatedTotal, bare.hits], [[], 0, whole.hits]);
  }
});

test("a query's result is lazy, and has all its parts", async () => {
  const pages = await opened();
  const product = "SELECT * { ?a :year ?b . ?c :title ?d . ?e :year ?f . ?g :title ?h }";
  const [result, expected] = [await pages.query(product, { timeoutMs: 20_000 }), await store.query(product)];
  assert.equal(await result.count(), await expected.count());
  const rows = new Set();
  for await (const row of result) if (rows.add(JSON.stringify(row)).size === 5000) break;
  const counts = async (whole) => Promise.all((await whole.factors()).map((factor) => factor.count()));
  assert.deepEqual((await counts(result)).sort(), (await counts(expected)).sort());

  const ordered = "SELECT ?a ?b { ?a :year ?y . ?b :year ?z FILTER(?z < 1850) } ORDER BY ?a ?b";
  const [own, text] = [await pages.query(ordered), await (await store.query(ordered)).serialize("json")];
  assert.equal(await own.serialize("json"), text);
  assert.equal((await collected(own.chunks("json"))).join(""), text);
});

test("a result that differs from run to run comes from one run", async () => {
  const pages = await opened();
  const shuffled = await collected(await pages.query("SELECT ?a ?b { ?a :year ?y . ?b :author ?z } ORDER BY RAND()"));
  assert.equal(new Set(sorted(shuffled)).size, 303 * 2);
  const built = await collected(await pages.query("CONSTRUCT { [] :s ?s ; :p ?p ; :o ?o } { ?s ?p ?o }"));
  assert.equal(new Set(built.map(({ subject }) => subject.value)).size * 3, lines(built).length);
});

test("calls at the same time finish in little memory, and one that cannot fit gets a `limit` error", async () => {
  const pages = await opened({ maxMemory: 60_000 });
  const searches = Array.from({ length: 30 }, (_, at) => `Pamphlet [title = "Pamphlet ${at * 10} of 300"] show year`);
  const answers = (each) => Promise.all(searches.map((search) => each.search(search)));
  assert.deepEqual(comparable(await answers(pages)), comparable(await answers(store)));
  await assert.rejects(pages.triples(), failure("limit", /maxMemory/));
  assert.equal(await pages.label(":zola"), "Émile Zola");
  await assert.rejects((await opened({ maxMemory: 1 })).search("Book"), failure("limit", /maxMemory/));
});

test("random queries on random data give a store's rows", async () => {
  const { dataset, query } = generator(seeded(19));
  for (let round = 0; round < 3; round++) {
    const data = fileOf(dataset());
    const [pages, whole] = [await opened({}, published(data, undefined, ["--page-size", "16"])), await createStore()];
    await whole.load(data);
    const rowsOf = (rows) => sorted(Array.from(rows, (row) => Object.entries(row).sort()));
    for (const text of Array.from({ length: 40 }, query))
      assert.deepEqual(rowsOf(await collected(await pages.query(text))), rowsOf(whole.query(text)), text);
  }
});

test("a long query can be aborted or timed out, and the pages go on", async () => {
  const pages = await opened();
  const endless = "ASK { ?a :year ?b . ?c :year ?d . ?e :year ?f . ?g :year ?h FILTER(?b + ?d + ?f + ?h = 0) }";
  await assert.rejects(pages.query(endless, { timeoutMs: 300 }), failure("timeout"));
  await assert.rejects(pages.query(endless, { signal: AbortSignal.timeout(200) }), { name: "TimeoutError" });
  assert.equal((await pages.search("Book")).total, 4);
});
