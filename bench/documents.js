// The files that the engines load. Those that have to be made go into a temporary folder, when first asked for.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { createStore } from "trefoil";
import { citiesFile } from "../scripts/data/cities.js";
import { wordnetChunks, wordnetFile } from "../scripts/data/wordnet.js";
import { sharedFolder } from "../tests/support/shared.js";
import { DEFINITIONS, ontology } from "./ontology.js";

/** @typedef {import("./engines/engine.js").MediaType} MediaType */
/** @typedef {{ name: string, path: string, format: MediaType }} Document */

export const folder = mkdtempSync(join(tmpdir(), "trefoil-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

/** @type {Document} */
export const wordnet = { name: "load RDF/XML", path: await wordnetFile(), format: "application/rdf+xml" };
/** @type {Document} */
export const cities = { name: "load cities", path: await citiesFile(), format: "text/turtle" };

/**
 * A function that writes a document on its first call.
 * @param {string} name
 * @param {string} file
 * @param {MediaType} format
 * @param {() => Promise<string | Uint8Array | Iterable<string>>} content
 * @returns {() => Promise<Document>}
 */
function generated(name, file, format, content) {
  const path = join(folder, file);
  /** @type {Promise<void> | undefined} */
  let written;
  return async () => {
    written ??= content().then((data) => writeFile(path, data));
    await written;
    return { name, path, format };
  };
}

/**
 * @template T
 * @param {Document[]} documents
 * @param {(store: import("trefoil").Store) => T} read
 */
async function fromStore(documents, read) {
  const store = await createStore();
  for (const { path } of documents) await store.load(path);
  const result = read(store);
  await store.close();
  return result;
}

/** @type {(name: string, file: string, format: "application/n-triples" | "text/turtle") => () => Promise<Document>} */
const converted = (name, file, format) =>
  generated(name, file, format, () => fromStore([wordnet], (store) => store.serialize({ format })));

export const wordnetTriples = converted("load N-Triples", "wordnet.nt", "application/n-triples");
export const wordnetTurtle = converted("load Turtle", "wordnet.ttl", "text/turtle");
export const wordnetSnapshot = generated("open snapshot", "wordnet.trefoil", "snapshot", () =>
  fromStore([wordnet], (store) => store.snapshot()),
);

export const largeOntology = generated("load ontology", "ontology.ttl", "text/turtle", async () => ontology());
export const definedOntology = generated("load ontology", "defined.ttl", "text/turtle", async () =>
  ontology(DEFINITIONS),
);

/**
 * Each triple as a line of CSV: the subject and the object as numbers, the predicate's local name, whether the object
 * is a literal, and the texts of the predicate and the object.
 * @param {import("trefoil").Store} store
 */
function tabulate(store) {
  const ids = new Map();
  const id = (/** @type {string} */ key) => ids.get(key) ?? ids.set(key, ids.size).size - 1;
  const quoted = (/** @type {string} */ text) => `"${text.replaceAll('"', '""')}"`;
  const lines = Array.from(store.match(), ({ subject, predicate, object }) => {
    const isLiteral = object.termType === "Literal";
    const terms = [subject.value, isLiteral ? `${object.datatype.value} ${object.value}` : object.value];
    return [
      ...terms.map(id),
      predicate.value.split(/[#/]/).at(-1),
      isLiteral,
      quoted(predicate.value),
      quoted(object.value),
    ];
  });
  return lines.join("\n");
}

/** WordNet and the cities, for DuckDB. */
export const sweepTable = generated("load table", "sweep.csv", "text/csv", () =>
  fromStore([wordnet, cities], tabulate),
);

/** @param {number} copies */
function* cityChunks(copies) {
  const text = readFileSync(cities.path, "utf8");
  yield text;
  const described = text.slice(text.indexOf("\ncity:"));
  for (let copy = 1; copy < copies; copy++)
    yield described.replace(/^(city:\d+)(.* rdfs:label ".*)" ;/gm, `$1-${copy}$2 ${copy}" ;`);
}

/** Ten copies of WordNet and of the cities, each with its own IRIs and labels. */
export const tenCopies = () =>
  Promise.all([
    generated("load ten copies", "wordnet-10.rdf", wordnet.format, async () => wordnetChunks(10))(),
    generated("load cities", "cities-10.ttl", cities.format, async () => cityChunks(10))(),
  ]);

/**
 * The museum's file is N-Triples, whatever its name says.
 * @type {Record<string, MediaType>}
 */
const FORMATS = {
  ".n3": "application/n-triples",
  ".nt": "application/n-triples",
  ".ttl": "text/turtle",
  ".rdf": "application/rdf+xml",
  ".owl": "application/rdf+xml",
};

/** The published collections, unpacked. There are none if their folder is missing. */
export function collections() {
  const { path, skip } = sharedFolder("collections");
  const unpack = (/** @type {string} */ packed) => {
    const file = packed.replace(/\.gz$/, "");
    const format = FORMATS[extname(file)];
    return format ? generated(`file: ${file}`, file, format, async () => gunzipSync(readFileSync(path(packed))))() : [];
  };
  const files = skip ? [] : readdirSync(path()).filter((name) => name.endsWith(".gz"));
  return Promise.all(files.sort().flatMap(unpack));
}
