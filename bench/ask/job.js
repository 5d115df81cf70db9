// One process of the benchmark of plain words. It takes a data set and a number of copies, and prints figures as JSON.
import { readFile } from "node:fs/promises";
import { Readable } from "node:stream";
import { createStore } from "trefoil";
import { citiesFile } from "../../scripts/data/cities.js";
import { wordnetChunks } from "../../scripts/data/wordnet.js";
import { repeated } from "../timing.js";
import { TEXTS } from "./workload.js";

/** The hits of a page, and the milliseconds for which each text is repeated. */
const [PAGE, BUDGET_MS] = [20, 150];

const data = /** @type {keyof typeof TEXTS} */ (process.argv[2]);
const copies = Number(process.argv[3]);

async function* chunks() {
  if (data === "wordnet") return yield* wordnetChunks(copies);
  const turtle = await readFile(await citiesFile(), "utf8");
  for (let copy = 0; copy < copies; copy++) yield turtle.replaceAll("/city/>", `/city/${copy}/>`);
}

const store = await createStore();
await store.load(Readable.from(chunks(), { objectMode: false }));
const figures = [];
for (const text of TEXTS[data])
  figures.push(await repeated(text, () => store.ask(text, { limit: PAGE }).total, BUDGET_MS));
console.log(JSON.stringify(figures));
