// The results as Markdown tables.

import { ontologySearches } from "./ontology.js";
import { PATIENCE_MS } from "./processes.js";
import { median } from "./timing.js";
import { cityQueries, queries, searches, sweep } from "./workload.js";

/** @typedef {import("./results.js").Results} Results */

/** @type {Record<string, string>} */
const TITLES = {
  trefoil: "Trefoil",
  oxigraph: "Oxigraph",
  n3: "N3.js",
  comunica: "Comunica",
  prolog: "SWI-Prolog",
  duckdb: "DuckDB",
  "trefoil-edited": "With pending edits",
  "trefoil-graph": "In a named graph",
  "trefoil-copies": "Ten copies",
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
 * Engines side by side on one host. A column of ratios follows for each of `rivals`: its figure over Trefoil's.
 * @param {Results} results
 * @param {{ title: string, host: string, engines: string[], rivals?: string[], summary?: boolean }} layout
 * @param {[label: string, name: string, rivalName?: string][]} rows
 */
function comparison(results, { title, host, engines, rivals = engines.slice(0, 1), summary }, rows) {
  /** @type {(engine: string, name: string, field?: "first") => number} */
  const get = (engine, name, field) => results.get(`${host} ${engine}`, name, field) ?? Number.NaN;
  const isMeasured = (/** @type {string} */ engine) => rows.some(([, name]) => !Number.isNaN(get(engine, name)));
  const [shown, compared] = [["trefoil", ...engines].filter(isMeasured), rivals.filter(isMeasured)];
  /** @type {(rival: string, field?: "first") => number[]} */
  const ratios = (rival, field) =>
    rows.map(([, name, rivalName = name]) => {
      const stalled = get(rival, rivalName) === Number.POSITIVE_INFINITY;
      return (stalled ? PATIENCE_MS : get(rival, rivalName, field)) / get("trefoil", name, field);
    });
  const body = rows.map(([label, name], at) => [
    label,
    ...shown.map((engine) => cell(results, `${host} ${engine}`, name)),
    ...compared.map((rival) => number(ratios(rival)[at])),
  ]);
  /** @type {[string, (rival: string) => number][]} */
  const summaries = [
    ["Median", (rival) => median(ratios(rival))],
    ["Least", (rival) => Math.min(...ratios(rival))],
    ["Median of the first runs", (rival) => median(ratios(rival, "first"))],
  ];
  for (const [label, summarise] of summary ? summaries : [])
    body.push([label, ...shown.map(() => ""), ...compared.map((rival) => number(summarise(rival)))]);
  const head = [
    "",
    ...shown.map((engine) => TITLES[engine] ?? engine),
    ...compared.map((rival) => `${TITLES[rival]} ÷ Trefoil`),
  ];
  return table(`${title}, in ${host === "node" ? "Node" : "Chromium"}`, head, body);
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
  ["Live bytes per triple, with the indexes of search built", "live bytes with text indexes"],
  ["Live bytes per triple, with every index built", "live bytes with every index"],
  ["Planning 38 patterns, ms", "product: plan"],
  ["Counting their 1.9 billion rows with `count()`, ms", "product: count()"],
  ["The same with `COUNT(*)`, ms", "product: COUNT(*)"],
  ["Their first 100 rows, ms", "product: first 100 rows"],
  ["Slowest ÷ fastest of 50 orders of multi-category", "shuffles: slowest over fastest"],
  ["Classifying the large ontology with 2,000 further defined classes, ms", "definitions"],
  ["One edit and one lookup, µs", "edit and lookup"],
  ["A commit with its flush, on an empty store, ms", "commit and flush on an empty store"],
  ["A commit with its flush, on WordNet, ms", "commit and flush on WordNet"],
];

/** @type {[string, string][]} */
const WORKBENCH = [
  ["The workbench's first visit, until hits show, ms", "site: first visit"],
  ["Choosing WordNet there, until hits show, ms", "site: WordNet"],
  ["The main thread's longest pause meanwhile, ms", "site: longest pause"],
];

/** @type {(list: { name: string }[]) => [string, string][]} */
const named = (list) => list.map(({ name }) => [name, name]);

/**
 * The tables of one host.
 * @param {Results} results
 * @param {string} host
 */
function besidePeers(results, host) {
  const peers = ["oxigraph", "n3", "comunica", "prolog"];
  /** @type {(title: string, engines: string[], list: { name: string }[]) => string} */
  const timed = (title, engines, list) =>
    engines.length > 0
      ? comparison(results, { title, host, engines, rivals: engines, summary: true }, named(list))
      : "";
  const withSweep = (/** @type {string[]} */ engines) =>
    engines.filter((engine) => results.get(`${host} ${engine}`, sweep[0]?.name ?? "") !== undefined);
  const files = results.names(`${host} trefoil`).filter((name) => name.startsWith("file: "));
  const label = (/** @type {string} */ name) =>
    `${name.slice(6)}, ${results.get(`${host} trefoil`, name, "answer")?.toLocaleString("en")} triples`;
  return [
    timed("The sweep, ms", ["duckdb", "oxigraph"], sweep),
    timed("The sweep in other stores, ms", withSweep(["trefoil-edited", "trefoil-graph", "trefoil-copies"]), sweep),
    comparison(results, { title: "SPARQL on WordNet, ms", host, engines: peers, summary: true }, named(queries)),
    timed("SPARQL on the cities, ms", ["oxigraph"], cityQueries),
    comparison(results, { title: "Loading WordNet", host, engines: peers }, LOADS),
    comparison(
      results,
      { title: "Loading published collections, ms", host, engines: ["oxigraph"] },
      files.map((name) => [label(name), name]),
    ),
    comparison(results, { title: "Patterns from JavaScript", host, engines: ["n3", "comunica"] }, PATTERNS),
  ].join("");
}

/** @param {Results} results */
export function report(results) {
  const own = (/** @type {string} */ name) => cell(results, "node trefoil", name);
  const completions = results.names("node trefoil").filter((name) => name.startsWith("complete: "));
  return [
    besidePeers(results, "chromium"),
    besidePeers(results, "node"),
    table(
      "Conceptual search, ms",
      ["", "Hits", "With related hits"],
      searches.map(({ search }) => [`\`${search}\``, own(search), own(`related: ${search}`)]),
    ),
    table(
      "An ontology of 100,000 classes and 300,000 restrictions, ms",
      ["", "Hits", "The total and the first 50"],
      ontologySearches
        .filter(({ search }) => own(search))
        .map(({ search, hits }) => [`\`${search}\``, hits.toLocaleString("en"), own(search)]),
    ),
    table(
      "Completion, ms",
      ["Typed", "Trefoil"],
      completions.map((name) => [`\`${name.slice(10)}\``, own(name)]),
    ),
    table(
      "Size, optimiser, edits and the workbench",
      ["", "Trefoil"],
      [
        ...OWN.map(([label, name]) => [label, own(name)]),
        ...WORKBENCH.map(([label, name]) => [label, cell(results, "chromium trefoil", name)]),
      ],
    ),
  ].join("");
}
