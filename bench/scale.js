// The scale benchmark: `npm run bench:scale`. Each step has a process, and so a wasm memory, of its own.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { wordnetChunks } from "../scripts/data/wordnet.js";
import { number, table } from "./report.js";
import { median } from "./timing.js";

const folder = mkdtempSync(join(tmpdir(), "trefoil-scale-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const [document, snapshot] = [join(folder, "wordnet.rdf"), join(folder, "wordnet.trefoil")];

/**
 * @param {string[]} args
 * @returns {Record<string, number>}
 */
function step(...args) {
  console.error(args.slice(0, 2).join(" "));
  return JSON.parse(
    execFileSync(process.execPath, [fileURLToPath(new URL("scale-step.js", import.meta.url)), ...args], {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "inherit"],
    }),
  );
}

/** @type {Record<string, Record<string, number>>} */
const columns = {};
for (const copies of [1, 10, 68]) {
  await writeFile(document, wordnetChunks(copies));
  const runs = Array.from({ length: copies < 68 ? 3 : 1 }, () => step("load", String(copies), document, snapshot));
  const medians = Object.keys(runs[0] ?? {}).map((name) => [name, median(runs.map((run) => run[name] ?? Number.NaN))]);
  const reopened = step("open", String(copies), snapshot);
  assert.equal(reopened.Triples, runs[0]?.Triples);
  columns[`${copies} ${copies === 1 ? "copy" : "copies"}`] = {
    ...Object.fromEntries(medians),
    "Snapshot, MB": statSync(snapshot).size / 1e6,
    ...reopened,
  };
}
const names = Object.keys(Object.values(columns)[0] ?? {});
console.log(
  table(
    "Scale",
    ["", ...Object.keys(columns)],
    names.map((name) => [name, ...Object.values(columns).map((column) => number(column[name]))]),
  ),
);
console.log(
  table(
    "Loading until nothing fits",
    ["", ""],
    Object.entries(step("fill", "68", snapshot)).map(([name, value]) => [name, number(value)]),
  ),
);
