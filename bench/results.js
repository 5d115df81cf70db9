// The figures of one run, by engine and name, with their answers checked.
import { median } from "./timing.js";
import { cityQueries, product, queries, searches, WORDNET_TRIPLES } from "./workload.js";

/** @typedef {import("./timing.js").Figure} Figure */

const KNOWN = new Map([
  ...[...queries, ...cityQueries].map(({ name, rows }) => /** @type {const} */ ([name, rows])),
  ...searches.map(({ search, hits }) => /** @type {const} */ ([search, hits])),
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
  /** @type {Map<string, Map<string, Figure[]>>} */
  #byEngine = new Map();
  /** Where no answer is known beforehand, all engines must agree with the first. */
  #answers = new Map(KNOWN);
  /** @type {string[]} */
  wrong = [];

  /**
   * @param {string} engine
   * @param {Figure[]} figures
   */
  add(engine, figures) {
    const byName = this.#byEngine.get(engine) ?? new Map();
    this.#byEngine.set(engine, byName);
    for (const figure of figures) {
      byName.set(figure.name, [...(byName.get(figure.name) ?? []), figure]);
      if (figure.answer === undefined) continue;
      const expected = this.#answers.get(figure.name) ?? figure.answer;
      this.#answers.set(figure.name, expected);
      if (figure.answer !== expected) this.wrong.push(`${engine}, ${figure.name}: ${figure.answer}, not ${expected}`);
    }
  }

  /**
   * The median over the processes that measured it.
   * @param {string} engine
   * @param {string} name
   * @param {"value" | "first"} [field]
   */
  get(engine, name, field = "value") {
    const values = (this.#byEngine.get(engine)?.get(name) ?? []).flatMap((figure) => figure[field] ?? []);
    return values.length > 0 ? median(values) : undefined;
  }

  /** @param {string} engine */
  names(engine) {
    return [...(this.#byEngine.get(engine)?.keys() ?? [])];
  }
}
