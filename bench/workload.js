// The questions, with their known answers.
import { readFileSync } from "node:fs";

/** @typedef {import("./tasks/common-ground.js").Query} Query */

/** @param {string} name */
const read = (name) => JSON.parse(readFileSync(new URL(`workload/${name}.json`, import.meta.url), "utf8"));

export const WORDNET_TRIPLES = 590_952;
/** @type {Query[]} */
export const queries = read("queries");
/** @type {Query[]} */
export const cityQueries = read("city-queries");
/** @type {Query} */
export const product = read("product");
/** @type {{ search: string, hits: number, related?: number }[]} */
export const searches = read("searches");
