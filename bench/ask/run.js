// Plain words: how often `ask` is right, and how long it takes. With `--quick` it has one copy of the data only.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { number, table } from "../report.js";
import { scoreCollections, scoreGeography, scoreVisitors, skip } from "./scores.js";
import { TEXTS } from "./workload.js";

async function scores() {
  if (skip) return `\nThe scores of plain words were ${skip}\n`;
  const geography = await scoreGeography();
  const sets = Object.entries({
    "Visitors' searches on WordNet and the cities": await scoreVisitors(),
    "Searches on five published collections": await scoreCollections(),
    "Geography questions that people typed": geography.all,
    "Those of them answered with hits and with no word left out": geography.confident,
  });
  const rows = sets.map(([name, { right, of }]) => [name, `${right} of ${of}`, ((100 * right) / of).toFixed(0)]);
  return table("Plain words, right answers", ["", "Right", "%"], rows);
}

/**
 * @param {keyof typeof TEXTS} data
 * @param {string} title
 * @param {number[]} sizes the numbers of copies
 */
function times(data, title, sizes) {
  const job = fileURLToPath(new URL("job.js", import.meta.url));
  /** @type {import("../timing.js").Figure[][]} */
  const columns = sizes.map((copies) => {
    console.error(`ask: ${data}, ${copies}`);
    return JSON.parse(execFileSync(process.execPath, [job, data, String(copies)], { encoding: "utf8" }));
  });
  const rows = TEXTS[data].map((text, at) => [
    text,
    ...columns.map((figures) => `${number(figures[at]?.value)} (${number(figures[at]?.first)})`),
  ]);
  return table(title, ["", ...sizes.map((copies) => (copies === 1 ? "1 copy" : `${copies} copies`))], rows);
}

/**
 * The tables, as Markdown.
 * @param {boolean} [quick]
 */
export async function askReport(quick) {
  const sizes = quick ? [1] : [1, 10];
  const timed =
    times("wordnet", "Plain words on WordNet, ms", sizes) + times("cities", "Plain words on the cities, ms", sizes);
  return (await scores()) + timed;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(await askReport(process.argv.includes("--quick")));
