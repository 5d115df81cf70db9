// The questions, with their known answers.
import { readFileSync } from "node:fs";

/** @typedef {import("./engines/engine.js").Query} Query */

/** @param {string} name */
const read = (name) => JSON.parse(readFileSync(new URL(`workload/${name}.json`, import.meta.url), "utf8"));

export const WORDNET_TRIPLES = 590_952;
/** @type {Query[]} */
export const queries = read("queries");
/** @type {Query[]} */
export const cityQueries = read("city-queries");
const PREFIXES = `PREFIX wns: <http://www.cogsci.princeton.edu/~wn/schema/> PREFIX world: <http://example.org/world#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
`;
/**
 * One query for each feature of SPARQL, on WordNet and the cities in one store.
 * @type {Query[]}
 */
export const sweep = read("sweep").map((/** @type {Query} */ query) => ({ ...query, sparql: PREFIXES + query.sparql }));
/** @type {Query} */
export const product = read("product");
/** @type {{ search: string, hits: number, related?: number }[]} */
export const searches = read("searches");
