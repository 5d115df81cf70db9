// One engine's process. It takes a job as JSON in its argument and prints one figure a line.
import { readFile } from "node:fs/promises";
import { load, patterns, queries } from "./tasks/common-ground.js";

/** @typedef {{ name: string, path: string, format: import("./engines/engine.js").MediaType }} Document */
/**
 * Either what all engines do with a document, or one task of Trefoil's own on it.
 * @typedef {object} Job
 * @property {string} engine
 * @property {Document} document
 * @property {boolean} [patterns]
 * @property {import("./tasks/common-ground.js").Query[]} [queries]
 * @property {{ task: keyof typeof import("./tasks/trefoil-only.js"), argument?: string }} [own]
 */

/** @param {Job} job */
async function* run(job) {
  const bytes = await readFile(job.document.path);
  if (job.own) {
    const store = await (await import("trefoil")).createStore();
    await store.load(bytes);
    yield* (await import("./tasks/trefoil-only.js"))[job.own.task](store, job.own.argument ?? job.document.path);
    return;
  }
  const [store, figures] = await load(await import(`./engines/${job.engine}.js`), bytes, job.document);
  yield* figures;
  yield* queries(store, job.queries ?? []);
  if (job.patterns) yield* patterns(store);
}

for await (const figure of run(JSON.parse(process.argv[2] ?? ""))) console.log(JSON.stringify(figure));
