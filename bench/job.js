// One engine's process. It takes a job as JSON in its argument and prints one figure a line.
import { readFile } from "node:fs/promises";
import { run } from "./tasks/common-ground.js";

/** @param {import("./tasks/common-ground.js").Job} job */
async function* figures(job) {
  if (!job.own) return yield* run(job, readFile);
  const store = await (await import("trefoil")).createStore();
  for (const { path } of job.documents) await store.load(await readFile(path));
  yield* (await import("./tasks/trefoil-only.js"))[job.own.task](store, job.own.argument);
}

for await (const figure of figures(JSON.parse(process.argv[2] ?? ""))) console.log(JSON.stringify(figure));
