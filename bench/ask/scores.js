// Scores `ask` on questions with known answers. The questions and their scorer are not in this repository.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import oxigraph from "oxigraph";
import * as trefoil from "trefoil";
import { citiesFile } from "../../scripts/data/cities.js";
import { wordnetFile } from "../../scripts/data/wordnet.js";
import { sharedFolder } from "../../tests/support/shared.js";

/** @typedef {{ right: number, of: number, misses: string[] }} Score */

const [questions, collections] = [sharedFolder("questions"), sharedFolder("collections")];

/** Why there can be no scores, or false. */
export const skip = questions.skip || collections.skip;

const scorer = () => import(pathToFileURL(questions.path("score.mjs")).href);
const read = (/** @type {string} */ name) => JSON.parse(readFileSync(questions.path(name), "utf8"));

/** @param {string} file */
async function storeOf(file) {
  const store = await trefoil.createStore();
  await store.load(file);
  return store;
}

/** @returns {Promise<Score>} */
export async function scoreVisitors() {
  const stores = { wordnet: await storeOf(await wordnetFile()), cities: await storeOf(await citiesFile()) };
  return (await scorer()).scoreVisitors(stores, read("visitors.json"));
}

/** @returns {Promise<Score>} */
export async function scoreCollections() {
  /** @type {Score} */
  const all = { right: 0, of: 0, misses: [] };
  for (const collection of read("collections.json")) {
    const score = await (await scorer()).scoreCollection(trefoil, oxigraph, collections.path(), collection);
    all.right += score.right;
    all.of += score.of;
    all.misses.push(...score.misses);
  }
  return all;
}

/**
 * The score on all the questions, and on those that were answered with hits and with no word left out.
 * @returns {Promise<{ all: Score, confident: Score }>}
 */
export async function scoreGeography() {
  const [store, { scoreQuestions }] = [await storeOf(questions.path("geography.ttl")), await scorer()];
  /** @type {{ question: string }[]} */
  const cases = read("geography-train.json");
  const confident = cases.filter(({ question }) => {
    const { hits, ignored } = store.ask(question);
    return hits.length > 0 && ignored.length === 0;
  });
  return { all: scoreQuestions(store, cases), confident: scoreQuestions(store, confident) };
}
