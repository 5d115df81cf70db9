// The benchmark: `npm run bench -- [PART…] [--engines A,B] [--host chromium|node] [--rounds N] [--results FILE]`.
// With a file of results, it shows the figures of earlier runs beside the new ones, and saves them all there.
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { askReport } from "./ask/run.js";
import { runInChromium } from "./chromium.js";
import { folder } from "./documents.js";
import { PARTS } from "./parts.js";
import { runInNode, runProlog } from "./processes.js";
import { report } from "./report.js";
import { Results } from "./results.js";
import { textReport } from "./text/run.js";

/** @typedef {import("./tasks/common-ground.js").Job} Job */

/** The parts that run their own processes and write their own tables. */
const REPORTS = { text: textReport, ask: askReport };
const names = [...Object.keys(PARTS), ...Object.keys(REPORTS)];

const text = /** @type {const} */ ({ type: "string" });
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { engines: text, host: text, rounds: text, results: text, quick: { type: "boolean" } },
});
const unknown = positionals.find((name) => !names.includes(name));
if (unknown) {
  console.error(`Unknown part "${unknown}". The parts are ${names.join(", ")}`);
  process.exit(2);
}
if (options.quick) Object.assign(options, { engines: "trefoil,oxigraph", host: "node", rounds: "1", ...options });
const results = new Results(options.results);

/** @type {(host: string, job: Job) => Promise<import("./processes.js").Outcome>} */
function run(host, job) {
  if (job.engine === "prolog") return runProlog(job.documents[0]?.path ?? "", join(folder, "wordnet.prolog"));
  return host === "node" ? runInNode(job) : runInChromium(job);
}

/**
 * A query that stalls is recorded as infinitely slow, and the job goes on without it.
 * @param {string} host
 * @param {Job} job
 */
async function measure(host, job) {
  const label = job.label ?? job.engine;
  console.error(`${label} in ${host}: ${job.own?.task ?? job.documents[0]?.name ?? "workbench"}`);
  const { figures, stalled } = await run(host, job);
  results.add(host, label, figures);
  if (!job.label) results.check(job.engine, figures);
  if (!stalled) return;
  const [slow, ...queries] = (job.queries ?? []).filter(({ name }) => figures.every((figure) => figure.name !== name));
  if (!slow || figures.length === 0) throw new Error(`${label} stalled while loading`);
  results.add(host, label, [{ name: slow.name, value: Number.POSITIVE_INFINITY }]);
  await measure(host, { ...job, queries });
}

for (const [name, part] of Object.entries(PARTS)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  for (const host of part.hosts.filter((host) => host === (options.host ?? host))) {
    const jobs = (await part.jobs(host)).filter(({ engine }) => options.engines?.split(",").includes(engine) ?? true);
    for (let round = 0; round < Number(options.rounds ?? part.rounds ?? 1); round++)
      for (const job of jobs) await measure(host, job);
  }
}

console.log(
  `Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}. First runs are in brackets.\n\n${report(results)}`,
);
for (const [name, tables] of Object.entries(REPORTS))
  if (positionals.length === 0 || positionals.includes(name)) console.log(await tables(options.quick));
for (const wrong of results.wrong) console.error(`Wrong answer: ${wrong}`);
process.exitCode = results.wrong.length > 0 ? 1 : 0;
