// Running a job in a process of its own.
import { spawn, spawnSync } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

/** @typedef {import("./timing.js").Figure} Figure */

/** A process with queries that gives no figure for this long is stopped. Others get ten times as long. */
export const PATIENCE_MS = 30_000;

/** @param {string} path */
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

/**
 * @param {string} command
 * @param {string[]} args
 * @param {number} [patience]
 * @returns {Promise<{ figures: Figure[], stalled: boolean }>}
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

/**
 * A query that stalls is recorded as infinitely slow, and the job goes on without it.
 * @param {import("./job.js").Job} job
 * @returns {Promise<Figure[]>}
 */
export async function runInNode(job) {
  const { figures, stalled } = await collect(
    process.execPath,
    ["--expose-gc", beside("job.js"), JSON.stringify(job)],
    job.queries && PATIENCE_MS,
  );
  if (!stalled) return figures;
  const [slow, ...queries] = (job.queries ?? []).filter(({ name }) => figures.every((figure) => figure.name !== name));
  if (!slow || figures.length === 0) throw new Error(`${job.engine} stalled on ${job.document.name}`);
  return [...figures, { name: slow.name, value: Number.POSITIVE_INFINITY }, ...(await runInNode({ ...job, queries }))];
}

export function hasProlog() {
  return spawnSync("swipl", ["--version"]).status === 0;
}

/**
 * @param {string} document the path of WordNet's RDF/XML
 * @param {string} scratch a path for its binary file
 */
export async function runProlog(document, scratch) {
  return (await collect("swipl", [beside("engines/prolog.pl"), "--", document, scratch])).figures;
}
