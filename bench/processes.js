// Running a job in a process of its own.
import { spawn, spawnSync } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

/** @typedef {import("./timing.js").Figure} Figure */
/** @typedef {{ figures: Figure[], stalled: boolean }} Outcome */

/** A process with queries that gives no figure for this long is stopped. Others get ten times as long. */
export const PATIENCE_MS = 30_000;

/** @param {string} path */
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

/**
 * @param {string} command
 * @param {string[]} args
 * @param {number} [patience]
 * @returns {Promise<Outcome>}
 */
async function collect(command, args, patience = 10 * PATIENCE_MS) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "inherit"] });
  const exit = new Promise((resolve) => child.on("close", resolve));
  const timer = setTimeout(() => child.kill("SIGKILL"), patience);
  const figures = [];
  for await (const line of createInterface({ input: child.stdout })) {
    figures.push(JSON.parse(line));
    timer.refresh();
  }
  clearTimeout(timer);
  if ((await exit) !== 0 && !child.killed) throw new Error(`${command} failed on ${args.at(-1)?.slice(0, 200)}`);
  return { figures, stalled: child.killed };
}

/** @param {import("./tasks/common-ground.js").Job} job */
export function runInNode(job) {
  const args = ["--expose-gc", beside("job.js"), JSON.stringify(job)];
  return collect(process.execPath, args, job.queries && PATIENCE_MS);
}

/**
 * SWI-Prolog has its own program, which loads WordNet and asks the same questions.
 * @param {string} document the path of WordNet's RDF/XML
 * @param {string} scratch a path for its binary file
 * @returns {Promise<Outcome>}
 */
export async function runProlog(document, scratch) {
  if (spawnSync("swipl", ["--version"]).status === 0)
    return collect("swipl", [beside("engines/prolog.pl"), "--", document, scratch]);
  console.error("SWI-Prolog is not installed, and is left out");
  return { figures: [], stalled: false };
}
