// The benchmark: `npm run bench`. With `-- --quick` it leaves out all peers but Oxigraph, and measures once.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { createStore } from "trefoil";
import { citiesFile } from "../scripts/data/cities.js";
import { wordnetFile } from "../scripts/data/wordnet.js";
import { runInChromium } from "./chromium.js";
import { hasProlog, runInNode, runProlog } from "./processes.js";
import { report } from "./report.js";
import { Results } from "./results.js";
import { cityQueries, queries, searches } from "./workload.js";

/** @typedef {import("./job.js").Document} Document */

const { quick } = parseArgs({ options: { quick: { type: "boolean" } } }).values;
const [results, folder] = [new Results(), mkdtempSync(join(tmpdir(), "trefoil-bench-"))];
process.on("exit", () => rmSync(folder, { recursive: true }));

/** @type {Document} */
const xml = { name: "load RDF/XML", path: await wordnetFile(), format: "application/rdf+xml" };
/** @type {Document} */
const cities = { name: "load cities", path: await citiesFile(), format: "text/turtle" };
/** @type {[Document, Document, Document]} */
const [triples, turtle, snapshot] = [
  { name: "load N-Triples", path: join(folder, "wordnet.nt"), format: "application/n-triples" },
  { name: "load Turtle", path: join(folder, "wordnet.ttl"), format: "text/turtle" },
  { name: "open snapshot", path: join(folder, "wordnet.trefoil"), format: "snapshot" },
];
const store = await createStore();
await store.load(xml.path);
for (const { path, format } of [triples, turtle]) writeFileSync(path, store.serialize({ format }));
writeFileSync(snapshot.path, store.snapshot());
await store.close();

/** @param {import("./job.js").Job} job */
async function measure(job) {
  console.error(`${job.engine}: ${job.own?.task ?? job.document.name}`);
  results.add(job.engine, await runInNode(job));
}

// The engines take turns, so that a slow spell of the machine falls on both.
for (let round = 0; round < (quick ? 1 : 3); round++) {
  for (const document of [xml, triples, turtle])
    for (const engine of ["trefoil", "oxigraph"]) await measure({ engine, document });
  await measure({ engine: "trefoil", document: snapshot });
}
for (const engine of ["trefoil", "oxigraph"]) {
  await measure({ engine, document: xml, queries });
  await measure({ engine, document: cities, queries: cityQueries });
}
for (const engine of ["trefoil", "n3"]) await measure({ engine, document: xml, patterns: true });
// Each search has a process of its own, so that its first run builds every index that it needs.
for (const { search } of searches)
  await measure({ engine: "trefoil", document: snapshot, own: { task: "search", argument: search } });
await measure({ engine: "trefoil", document: xml, own: { task: "sizes" } });
for (const task of /** @type {const} */ (["completion", "optimiser", "edits"]))
  await measure({ engine: "trefoil", document: snapshot, own: { task } });

if (!quick) {
  await measure({ engine: "comunica", document: xml, queries });
  await measure({ engine: "comunica", document: xml, patterns: true });
  for (const engine of ["n3", "comunica"]) await measure({ engine, document: triples });
  if (hasProlog()) results.add("prolog", await runProlog(xml.path, join(folder, "wordnet.prolog")));
  else console.error("SWI-Prolog is not installed, and is left out");
  await runInChromium({ xml, triples, turtle, snapshot }, results);
}

console.log(
  `Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}. First runs are in brackets.\n\n${report(results)}`,
);
for (const wrong of results.wrong) console.error(`Wrong answer: ${wrong}`);
process.exitCode = results.wrong.length > 0 ? 1 : 0;
