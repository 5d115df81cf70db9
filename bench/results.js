// The figures of one run, by host, engine and name, with their answers checked.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { ontologySearches } from "./ontology.js";
import { median } from "./timing.js";
import { cityQueries, product, queries, searches, sweep, WORDNET_TRIPLES } from "./workload.js";

/** @typedef {import("./timing.js").Figure} Figure */

const QUERIES = new Map([...queries, ...cityQueries, ...sweep].map((query) => [query.name, query]));

const KNOWN = new Map([
  ...[...QUERIES.values()].map(({ name, rows }) => /** @type {const} */ ([name, rows])),
  ...[...searches, ...ontologySearches].map(({ search, hits }) => /** @type {const} */ ([search, hits])),
  ...searches.map(({ search, related }) => /** @type {const} */ ([`related: ${search}`, related])),
  ["load RDF/XML", WORDNET_TRIPLES],
  ["load N-Triples", WORDNET_TRIPLES],
  ["load Turtle", WORDNET_TRIPLES],
  ["open snapshot", WORDNET_TRIPLES],
  ["product: count()", product.rows],
  ["product: COUNT(*)", product.rows],
  ["product: first 100 rows", 100],
  ["edit and lookup", 1],
]);

export class Results {
  /**
   * By host and engine, such as "node trefoil", and then by name.
   * @type {Record<string, Record<string, Figure[]>>}
   */
  #figures = {};
  /** The figures that this run has measured, which replace those of an earlier one. */
  #measured = new Set();
  /**
   * Where no answer is known beforehand, all engines must agree with the first.
   * @type {Map<string, number | string | undefined>}
   */
  #answers = new Map(KNOWN);
  #file;
  /** @type {string[]} */
  wrong = [];

  /** @param {string} [file] holds the figures of earlier runs, and gets those of this one */
  constructor(file) {
    this.#file = file;
    if (file && existsSync(file)) this.#figures = JSON.parse(readFileSync(file, "utf8"));
    for (const { name, digest } of QUERIES.values()) this.#answers.set(`digest of ${name}`, digest);
  }

  /**
   * @param {string} host
   * @param {string} engine
   * @param {Figure[]} figures
   */
  add(host, engine, figures) {
    this.#figures[`${host} ${engine}`] ??= {};
    const byName = this.#figures[`${host} ${engine}`] ?? {};
    for (const figure of figures) {
      const key = `${host} ${engine} ${figure.name}`;
      byName[figure.name] = [...((this.#measured.has(key) && byName[figure.name]) || []), figure];
      this.#measured.add(key);
    }
    if (this.#file) writeFileSync(this.#file, JSON.stringify(this.#figures));
  }

  /**
   * Adds to `wrong` each answer that is not the right one.
   * @param {string} engine
   * @param {Figure[]} figures
   */
  check(engine, figures) {
    for (const { name, answer, digest } of figures) {
      if (QUERIES.get(name)?.differs?.[engine]) continue;
      for (const [key, found] of Object.entries({ [name]: answer, [`digest of ${name}`]: digest })) {
        if (found === undefined) continue;
        const expected = this.#answers.get(key) ?? found;
        this.#answers.set(key, expected);
        if (found !== expected) this.wrong.push(`${engine}, ${key}: ${found}, not ${expected}`);
      }
    }
  }

  /**
   * The median over the processes that measured it.
   * @param {string} runner a host and an engine
   * @param {string} name
   * @param {"value" | "first" | "answer"} [field]
   */
  get(runner, name, field = "value") {
    // JSON has no infinity, so the time of a query that stalled comes back as null.
    const read = (/** @type {Figure} */ figure) => (figure[field] === null ? Number.POSITIVE_INFINITY : figure[field]);
    const values = (this.#figures[runner]?.[name] ?? []).flatMap((figure) => read(figure) ?? []);
    return values.length > 0 ? median(values) : undefined;
  }

  /** @param {string} runner */
  names(runner) {
    return Object.keys(this.#figures[runner] ?? {});
  }
}
