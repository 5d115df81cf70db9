// Ranked text and completion beside MiniSearch, and facets. A quick run has only Trefoil on one copy of the data.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { number, table } from "../report.js";
import { FACETED, KEYWORDS, TYPED } from "./workload.js";

/** @typedef {import("../timing.js").Figure} Figure */
/** @typedef {[title: string, task: string, copies: number]} Column */

/** @type {Column[]} */
const TEXT = [
  ["Trefoil", "wordnet", 1],
  ["MiniSearch, all words", "all words", 1],
  ["MiniSearch, any word", "any word", 1],
  ["Trefoil, 10 copies", "wordnet", 10],
];

/** @type {Column[]} */
const FACETS = [
  ["135,000 cities", "cities", 1],
  ["10 copies", "cities", 10],
];

/**
 * Runs the job of each column, and gives a function that makes a table of some of their figures.
 * @param {Column[]} columns
 */
function measure(columns) {
  const job = fileURLToPath(new URL("job.js", import.meta.url));
  /** @type {Figure[][]} */
  const figures = columns.map(([title, task, copies]) => {
    console.error(`text: ${title}`);
    const args = ["--expose-gc", job, task, String(copies)];
    return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }));
  });
  /** @param {Figure | undefined} figure */
  const cell = (figure) => number(figure?.value) + (figure?.first === undefined ? "" : ` (${number(figure.first)})`);
  /** @type {(title: string, rows: [label: string, name: string][]) => string} */
  return (title, rows) =>
    table(
      title,
      ["", ...columns.map(([heading]) => heading)],
      rows.map(([label, name]) => [label, ...figures.map((own) => cell(own.find((figure) => figure.name === name)))]),
    );
}

/** @type {(kind: string, texts: string[]) => [string, string][]} */
const rowsOf = (kind, texts) => texts.map((text) => [`\`${text}\``, `${kind}: ${text}`]);

/**
 * The tables, as Markdown.
 * @param {boolean} [quick]
 */
export function textReport(quick) {
  const [text, facets] = [measure(quick ? TEXT.slice(0, 1) : TEXT), measure(quick ? FACETS.slice(0, 1) : FACETS)];
  return [
    text("The text index of WordNet", [
      ["Building it, ms", "build"],
      ["Memory that it holds, MB", "memory"],
      ["Growth of the wasm memory meanwhile, MB", "growth"],
      ["Right first hit for a name with a typing error, %", "right: a name with a typing error"],
      ["Right first hit for a few words of a gloss, %", "right: a few words of a gloss"],
    ]),
    text("Keyword search, ms", rowsOf("find", KEYWORDS)),
    text("Suggestions for plain words, ms", rowsOf("suggest", TYPED)),
    facets("Facets, ms", rowsOf("facets", FACETED)),
  ].join("");
}
