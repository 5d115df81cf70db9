// One process of the text benchmark. It takes a task and a number of copies of the data, and prints its figures as JSON.
import { readFile } from "node:fs/promises";
import MiniSearch from "minisearch";
import { createStore } from "trefoil";
import { engineMemory } from "../../dist/engine/bindings.js";
import { citiesFile } from "../../scripts/data/cities.js";
import { wordnetChunks } from "../../scripts/data/wordnet.js";
import { once, repeated } from "../timing.js";
import { FACETED, KEYWORDS, TYPED, trials } from "./workload.js";

/** @typedef {import("./workload.js").Concept} Concept */
/** @typedef {import("../timing.js").Figure} Figure */
/** @typedef {AsyncGenerator<Figure>} Figures */

const [task = "", copiesText] = process.argv.slice(2);
const copies = Number(copiesText);
const SCHEMA = "http://www.cogsci.princeton.edu/~wn/schema/";

/** The hits of a page, and the milliseconds for which each piece of work is repeated. */
const [PAGE, BUDGET_MS] = [10, 150];

/**
 * MiniSearch is set to allow what Trefoil does: a prefix as the last word, typing errors, and names that weigh most.
 * @type {import("minisearch").SearchOptions}
 */
const FORGIVING = { boost: { names: 3 }, fuzzy: 0.2, prefix: (_, at, words) => at === words.length - 1 };

/** @param {Iterable<string>} chunks */
async function load(chunks) {
  const store = await createStore();
  await store.load(
    (async function* () {
      for (const chunk of chunks) yield Buffer.from(chunk);
    })(),
  );
  return store;
}

/** @param {import("trefoil").Store} store */
function conceptsOf(store) {
  /** @type {Map<string, Concept>} */
  const concepts = new Map();
  for (const { subject, object } of store.triples({ predicate: `${SCHEMA}glossaryEntry` }))
    concepts.set(subject.value, { id: subject.value, names: [], gloss: object.value });
  for (const { subject, object } of store.triples({ predicate: `${SCHEMA}wordForm` }))
    concepts.get(subject.value)?.names.push(object.value);
  return concepts;
}

/**
 * How often the first hit is right, in percent.
 * @param {Map<string, Concept>} concepts
 * @param {(words: string) => string | undefined} firstHit
 * @returns {Figures}
 */
async function* quality(concepts, firstHit) {
  for (const [name, cases] of Object.entries(trials([...concepts.values()]))) {
    const right = cases.filter(({ words, isRight }) => {
      const first = concepts.get(firstHit(words) ?? "");
      return first && isRight(first);
    });
    yield { name: `right: ${name}`, value: (100 * right.length) / cases.length };
  }
}

function heapBytes() {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

/**
 * @param {"AND" | "OR"} combineWith
 * @returns {Figures}
 */
async function* miniSearch(combineWith) {
  const concepts = conceptsOf(await load(wordnetChunks()));
  const documents = Array.from(concepts.values(), (concept) => ({ ...concept, names: concept.names.join(", ") }));
  const index = new MiniSearch({ fields: ["names", "gloss"], searchOptions: { ...FORGIVING, combineWith } });
  const before = heapBytes();
  yield { name: "build", value: (await once(() => index.addAll(documents)))[0] };
  yield { name: "memory", value: (heapBytes() - before) / 1e6 };
  for (const words of KEYWORDS) yield await repeated(`find: ${words}`, () => index.search(words).length, BUDGET_MS);
  for (const text of TYPED)
    yield await repeated(
      `suggest: ${text}`,
      () => index.autoSuggest(text, { ...FORGIVING, fields: ["names"] }).length,
      BUDGET_MS,
    );
  yield* quality(concepts, (words) => index.search(words)[0]?.id);
}

/** @type {Record<string, () => Figures>} */
const TASKS = {
  "all words": () => miniSearch("AND"),
  "any word": () => miniSearch("OR"),

  async *wordnet() {
    const store = await load(wordnetChunks(copies));
    const find = (/** @type {string} */ words) => store.search(`[~ ${words}]`, { limit: PAGE });
    const [held, reserved] = [store.statistics().bytes, engineMemory().buffer.byteLength];
    yield { name: "build", value: (await once(() => find("entity")))[0] };
    yield { name: "memory", value: (store.statistics().bytes - held) / 1e6 };
    yield { name: "growth", value: (engineMemory().buffer.byteLength - reserved) / 1e6 };
    for (const words of KEYWORDS) yield await repeated(`find: ${words}`, () => find(words).total, BUDGET_MS);
    for (const text of TYPED) yield await repeated(`suggest: ${text}`, () => store.suggest(text).length, BUDGET_MS);
    if (copies === 1) yield* quality(conceptsOf(store), (words) => find(words).hits[0]?.resource.value);
  },

  async *cities() {
    const turtle = await readFile(await citiesFile(), "utf8");
    const store = await load(
      Array.from({ length: copies }, (_, copy) => turtle.replaceAll("/city/>", `/city/${copy}/>`)),
    );
    for (const search of FACETED) {
      yield await repeated(`facets: ${search}`, () => store.facets(search).length);
      for (const value of store.facets(search).flatMap((facet) => facet.values)) {
        const { total } = store.search(value.search, { limit: 0 });
        if (total !== value.count) throw new Error(`${value.search} has ${total} hits, and not ${value.count}`);
      }
    }
  },
};

const figures = [];
for await (const figure of TASKS[task]?.() ?? []) figures.push(figure);
console.log(JSON.stringify(figures));
