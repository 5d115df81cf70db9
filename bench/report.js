// The results as Markdown tables.
import { PATIENCE_MS } from "./processes.js";
import { cityQueries, queries, searches } from "./workload.js";

/** @typedef {import("./results.js").Results} Results */

/** @type {Record<string, string>} */
const TITLES = {
  trefoil: "Trefoil",
  oxigraph: "Oxigraph",
  n3: "N3.js",
  comunica: "Comunica",
  prolog: "SWI-Prolog",
  "trefoil in Chromium": "Trefoil",
  "oxigraph in Chromium": "Oxigraph",
};

/** @param {number | undefined} value */
export function number(value) {
  if (value === undefined || Number.isNaN(value)) return "";
  if (!Number.isFinite(value)) return `over ${PATIENCE_MS / 1000} s`;
  return value.toLocaleString(
    "en",
    value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: value < 10 ? 2 : 3 },
  );
}

/**
 * @param {string} title
 * @param {string[]} head
 * @param {string[][]} rows
 */
export function table(title, head, rows) {
  const line = (/** @type {string[]} */ cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  const filled = rows.filter((row) => row.slice(1).some(Boolean));
  const rule = head.map((_, at) => (at === 0 ? "---" : "---:"));
  return filled.length === 0 ? "" : `### ${title}\n\n${[head, rule, ...filled].map(line).join("\n")}\n\n`;
}

/**
 * A warm figure, with that of the first run in brackets.
 * @param {Results} results
 * @param {string} engine
 * @param {string} name
 */
function cell(results, engine, name) {
  const first = results.get(engine, name, "first");
  return number(results.get(engine, name)) + (first === undefined ? "" : ` (${number(first)})`);
}

/**
 * Engines side by side. The last column is the second engine's figure over the first's.
 * @param {Results} results
 * @param {string} title
 * @param {string[]} engines
 * @param {[label: string, name: string, rival?: string][]} rows
 * @param {{ mean?: boolean }} [options]
 */
function comparison(results, title, engines, rows, { mean } = {}) {
  const [own = "", peer = ""] = engines;
  const present = engines.filter((engine) => rows.some(([, name]) => results.get(engine, name) !== undefined));
  const ratios = rows.map(
    ([, name, rival = name]) => (results.get(peer, rival) ?? Number.NaN) / (results.get(own, name) ?? Number.NaN),
  );
  const body = rows.map(([label, name], at) => [
    label,
    ...present.map((engine) => cell(results, engine, name)),
    number(ratios[at]),
  ]);
  if (mean) {
    const geometric = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
    body.push(["Geometric mean", ...present.map(() => ""), number(geometric)]);
  }
  return table(
    title,
    ["", ...present.map((engine) => TITLES[engine] ?? engine), `${TITLES[peer]} ÷ ${TITLES[own]}`],
    body,
  );
}

/** @type {[string, string, string?][]} */
const LOADS = [
  ["Load RDF/XML, ms", "load RDF/XML"],
  ["Load N-Triples, ms", "load N-Triples"],
  ["Load Turtle, ms", "load Turtle"],
  ["Open the snapshot, ms (against loading RDF/XML)", "open snapshot", "load RDF/XML"],
  ["Growth of resident memory, bytes per triple", "resident: load RDF/XML"],
];

/** @type {[string, string][]} */
const PATTERNS = [
  ["Lookup by subject and predicate, µs", "lookup"],
  ["Reading all word forms, ms", "read all matches"],
];

/** @type {[string, string][]} */
const OWN = [
  ["The wasm module, gzipped, KB", "gzipped wasm"],
  ["The snapshot, gzipped, KB", "gzipped snapshot"],
  ["The RDF/XML, gzipped, KB", "gzipped RDF/XML"],
  ["Live bytes per triple", "live bytes"],
  ["Live bytes per triple, with every text index built", "live bytes with text indexes"],
  ["Planning 38 patterns, ms", "product: plan"],
  ["Counting their 1.9 billion rows with `count()`, ms", "product: count()"],
  ["The same with `COUNT(*)`, ms", "product: COUNT(*)"],
  ["Their first 100 rows, ms", "product: first 100 rows"],
  ["Slowest ÷ fastest of 50 orders of multi-category", "shuffles: slowest over fastest"],
  ["One edit and one lookup, µs", "edit and lookup"],
  ["A commit with its flush, on an empty store, ms", "commit and flush on an empty store"],
  ["A commit with its flush, on WordNet, ms", "commit and flush on WordNet"],
  ["The workbench's first visit, until hits show, ms", "site: first visit"],
  ["Choosing WordNet there, until hits show, ms", "site: WordNet"],
  ["The main thread's longest pause meanwhile, ms", "site: longest pause"],
];

/** @param {Results} results */
export function report(results) {
  const inNode = ["trefoil", "oxigraph", "n3", "comunica", "prolog"];
  const inChromium = ["trefoil in Chromium", "oxigraph in Chromium"];
  /** @type {(list: { name: string }[]) => [string, string][]} */
  const named = (list) => list.map(({ name }) => [name, name]);
  const own = (/** @type {string} */ name) => cell(results, "trefoil", name);
  const completions = results.names("trefoil").filter((name) => name.startsWith("complete: "));
  return [
    comparison(results, "Loading WordNet", inNode, LOADS),
    comparison(results, "SPARQL on WordNet, ms", inNode, named(queries), { mean: true }),
    comparison(results, "SPARQL on the cities, ms", inNode, named(cityQueries), { mean: true }),
    comparison(results, "Patterns from JavaScript", ["trefoil", "n3", "comunica"], PATTERNS),
    comparison(results, "Loading WordNet in Chromium", inChromium, LOADS),
    comparison(results, "SPARQL on WordNet in Chromium, ms", inChromium, named(queries), { mean: true }),
    table(
      "Conceptual search, ms",
      ["", "Hits", "With related hits"],
      searches.map(({ search }) => [`\`${search}\``, own(search), own(`related: ${search}`)]),
    ),
    table(
      "Completion, ms",
      ["Typed", "Trefoil"],
      completions.map((name) => [`\`${name.slice(10)}\``, own(name)]),
    ),
    table(
      "Size, optimiser, edits and the workbench",
      ["", "Trefoil"],
      OWN.map(([label, name]) => [label, own(name)]),
    ),
  ].join("");
}
