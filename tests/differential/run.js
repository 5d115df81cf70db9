// Runs the differential tests on as many seeds as are asked for, and prints a small example of each kind of fault.
//
//   node tests/differential/run.js [--seed 1] [--seeds 1] [--queries 2000] [--ontologies 200]
//                                  [--pending-edits] [--named-graphs] [--peer]
//
// The counts are for each seed. --pending-edits and --named-graphs give those to every dataset, not only to most.
// --peer also counts the cases in which Oxigraph differs from the reference.
import { parseArgs } from "node:util";
import { checkOntologies, checkQueries, Report } from "./rounds.js";

const count = (usual) => ({ type: "string", default: String(usual) });
const flag = { type: "boolean" };
const { values } = parseArgs({
  options: {
    seed: count(1),
    seeds: count(1),
    queries: count(2000),
    ontologies: count(200),
    "pending-edits": flag,
    "named-graphs": flag,
    peer: flag,
  },
});
const [firstSeed, seeds, queries, ontologies] = ["seed", "seeds", "queries", "ontologies"].map((name) => {
  if (!/^\d+$/.test(values[name])) throw new Error(`--${name} must be a whole number`);
  return Number(values[name]);
});
const options = { pendingEdits: values["pending-edits"], namedGraphs: values["named-graphs"], peer: values.peer };

const report = new Report();
for (let seed = firstSeed; seed < firstSeed + seeds; seed++) {
  await checkQueries(report, seed, queries, options);
  await checkOntologies(report, seed, ontologies);
  console.log(`seed ${seed}: ${report.disagreements} disagreements so far`);
}
for (const example of report.examples) console.log(example);
console.log(report.counts);
console.log(`${report.disagreements} disagreements`);
process.exitCode = report.disagreements ? 1 : 0;
