// What only Trefoil does: sizes, conceptual search, the optimiser's guarantees, and edits.
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { createStore, factory } from "trefoil";
import { readRows, solutions } from "../engines/trefoil.js";
import { median, once, repeated, seededRandom, touch } from "../timing.js";
import { product, queries } from "../workload.js";

/** @typedef {import("trefoil").Store} Store */
/** @typedef {AsyncGenerator<import("../timing.js").Figure>} Figures */

/**
 * @param {Store} store
 * @param {string} document the path of the RDF/XML
 * @returns {Figures}
 */
export async function* sizes(store, document) {
  const wasm = new URL("wasm/trefoil_bg.wasm", import.meta.resolve("trefoil"));
  const files = { "RDF/XML": await readFile(document), snapshot: store.snapshot(), wasm: await readFile(wasm) };
  for (const [name, bytes] of Object.entries(files))
    yield { name: `gzipped ${name}`, value: gzipSync(bytes).length / 1000 };
  yield { name: "live bytes", value: store.statistics().bytes / store.size };
  for (const method of /** @type {const} */ (["exact", "prefix", "word"]))
    store.count({ text: { method, value: "a" } });
  for (const text of ["physicist [~ German]", "kinds of dog"]) store.search(text).total;
  store.ask("German physicists");
  store.suggest("phys");
  yield { name: "live bytes with text indexes", value: store.statistics().bytes / store.size };
  for (const query of indexingQueries(store)) readRows(solutions(store, query));
  yield { name: "live bytes with every index", value: store.statistics().bytes / store.size };
}

/**
 * Queries that between them build every index that a query can use.
 * @param {Store} store
 */
function* indexingQueries(store) {
  for (const field of ["?s", "?p", "?o"]) yield `SELECT (COUNT(*) AS ?n) { ?s ?p ?o FILTER isNumeric(${field}) }`;
  for (const { p } of solutions(store, "SELECT DISTINCT ?p { ?s ?p ?o }")) {
    yield `SELECT (COUNT(DISTINCT ?s) AS ?n) { ?s <${p?.value}> ?o }`;
    yield `SELECT ?o { ?s <${p?.value}> ?o } ORDER BY ?o LIMIT 1`;
  }
}

/**
 * The hits of one search with all their terms, and then the same with the related hits.
 * @param {Store} store
 * @param {string} text
 * @returns {Figures}
 */
export async function* search(store, text) {
  /** @param {import("trefoil").Hit[]} hits */
  const read = (hits) => {
    for (const hit of hits) [hit.resource, hit.class, ...Object.values(hit.values).flat()].forEach(touch);
    return hits.length;
  };
  yield await repeated(text, () => read(store.search(text).hits));
  yield await repeated(`related: ${text}`, () => read(store.search(text).related));
}

/**
 * The number of hits of a search, and the first 50 with their labels.
 * @param {Store} store
 * @param {string} text
 * @returns {Figures}
 */
export async function* firstPage(store, text) {
  yield await repeated(text, () => store.search(text, { limit: 50 }).total);
}

/**
 * The first question to an ontology, which works out what meets each of its definitions.
 * @param {Store} store
 * @returns {Figures}
 */
export async function* definitions(store) {
  yield { name: "definitions", value: (await once(() => store.isClass("owl:Thing")))[0] };
}

/**
 * @param {Store} store
 * @returns {Figures}
 */
export async function* completion(store) {
  for (const text of ["p", "physic", "physicist [", "Noun [", "city [partOf: ", "Noun [label: ri"]) {
    yield await repeated(`complete: ${text}`, () => store.complete(text).items.length);
  }
}

/**
 * @param {Store} store
 * @returns {Figures}
 */
export async function* optimiser(store) {
  const { sparql } = product;
  const counting = sparql.replace("SELECT *", "SELECT (COUNT(*) AS ?n)");
  yield await repeated("product: plan", () => store.explain(sparql).children.length);
  yield await repeated("product: count()", () => solutions(store, sparql).count());
  yield await repeated("product: COUNT(*)", () => Number([...solutions(store, counting)][0]?.n?.value));
  yield await repeated("product: first 100 rows", () => readRows(solutions(store, `${sparql} LIMIT 100`)));

  const original = queries.find(({ name }) => name === "multi-category");
  const [, head, body = "", filter] = /^(.*\{)(.*)(FILTER.*)\}$/s.exec(original?.sparql ?? "") ?? [];
  const random = seededRandom(2);
  const orders = Array.from({ length: 50 }, () => {
    const keyed = [...body.split(" . "), filter].map((part) => ({ part, key: random() }));
    return `${head} ${keyed
      .sort((a, b) => a.key - b.key)
      .map(({ part }) => part)
      .join(" . ")} }`;
  });
  /** @param {string} order */
  const time = async (order) => {
    const [spent, rows] = await once(() => readRows(solutions(store, order)));
    if (rows !== original?.rows) throw new Error(`This order gave ${rows} rows: ${order}`);
    return spent;
  };
  // A machine has slow spells of seconds. So each order is timed against the original one, run just before it.
  const ratios = orders.map(() => /** @type {number[]} */ ([]));
  for (let round = 0; round < 5; round++) {
    for (const [at, order] of orders.entries()) {
      const reference = await time(original?.sparql ?? "");
      ratios[at]?.push((await time(order)) / reference);
    }
  }
  const medians = ratios.map(median);
  yield { name: "shuffles: slowest over fastest", value: Math.max(...medians) / Math.min(...medians) };
}

/** @param {number} number */
function note(number) {
  const [subject, predicate] = [`http://example.org/note/${number}`, "http://example.org/text"];
  return factory.quad(factory.namedNode(subject), factory.namedNode(predicate), factory.literal(`Note ${number}`));
}

/**
 * Microseconds for an edit and a lookup, and milliseconds for a small commit with its flush.
 * @param {Store} store
 * @returns {Figures}
 */
export async function* edits(store) {
  const snapshot = store.snapshot();
  const pairs = 100_000;
  const [time, found] = await once(() => {
    let found = 0;
    for (let number = 0; number < pairs; number++) {
      const quad = note(number);
      found += [...store.add(quad).match(quad.subject, quad.predicate)].length;
    }
    return found;
  });
  yield { name: "edit and lookup", value: (time * 1000) / pairs, answer: found / pairs };

  const folder = await mkdtemp(join(tmpdir(), "trefoil-bench-"));
  const empty = { name: "an empty store", store: await createStore({ persist: join(folder, "empty") }) };
  const full = { name: "WordNet", store: await createStore({ persist: join(folder, "full") }) };
  await full.store.load(snapshot);
  await full.store.flush();
  const runs = [empty, full].map((run) => ({ ...run, times: /** @type {number[]} */ ([]) }));
  for (let number = 0; number < 200; number++) {
    for (const run of runs) run.times.push((await once(() => run.store.add(note(number)).flush()))[0]);
  }
  for (const run of runs) {
    await run.store.close();
    yield { name: `commit and flush on ${run.name}`, value: median(run.times) };
  }
  await rm(folder, { recursive: true });
}
