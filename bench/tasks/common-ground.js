// What every engine is asked to do. It runs in Node and in a page.
import { once, repeated, seededRandom, touch } from "../timing.js";

/** @typedef {import("../engines/engine.js").Engine} Engine */
/** @typedef {import("../engines/engine.js").Loaded} Loaded */
/** @typedef {import("../timing.js").Figure} Figure */
/** @typedef {import("../engines/engine.js").Query} Query */
/**
 * What one process or one browser does.
 * @typedef {object} Job
 * @property {string} engine
 * @property {string} [label] what its figures are filed under, if not the engine. They are not checked.
 * @property {import("../documents.js").Document[]} documents the first of which is timed
 * @property {Query[]} [queries]
 * @property {boolean} [patterns]
 * @property {boolean} [workbench]
 * @property {{ task: keyof typeof import("./trefoil-only.js"), argument: string }} [own] a task of Trefoil's own
 */

const WORD_FORM = "http://www.cogsci.princeton.edu/~wn/schema/wordForm";
const TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
const LOOKUPS = 20_000;

/** @param {Iterable<import("@rdfjs/types").Quad>} quads */
function readQuads(quads) {
  let count = 0;
  for (const quad of quads) {
    touch(quad.subject);
    touch(quad.object);
    count++;
  }
  return count;
}

/** The resident memory of this process, where that can be known. */
function resident() {
  globalThis.gc?.();
  return globalThis.process?.memoryUsage.rss();
}

/**
 * Loads a document and answers a first pattern.
 * @param {Engine} engine
 * @param {Uint8Array} bytes
 * @param {{ name: string, format: import("../engines/engine.js").MediaType }} document
 * @returns {Promise<[Loaded, Figure[]]>}
 */
async function load(engine, bytes, { name, format }) {
  const start = await engine.prepare(bytes, format);
  const before = resident();
  const [value, store] = await once(async () => {
    const store = await start();
    const { triples } = store;
    if (triples) readQuads(triples.match(triples.namedNode(WORD_FORM), triples.namedNode(TYPE)));
    return store;
  });
  const after = resident();
  /** @type {Figure[]} */
  const figures = [{ name, value, answer: store.size() }];
  if (before && after) figures.push({ name: `resident: ${name}`, value: (after - before) / store.size() });
  return [store, figures];
}

/**
 * Lookups by subject and predicate, in microseconds each, and reading all of one predicate.
 * @param {import("../engines/engine.js").Triples} store
 * @returns {AsyncGenerator<Figure>}
 */
async function* patterns(store) {
  const wordForm = store.namedNode(WORD_FORM);
  yield await repeated("read all matches", () => readQuads(store.match(null, wordForm)), 1500);

  const all = [...new Set(Array.from(store.match(null, wordForm), (quad) => quad.subject.value))].sort();
  const random = seededRandom(1);
  const iris = Array.from({ length: LOOKUPS }, () => all[Math.floor(random() * all.length)]);
  // Through JSON, so that no engine meets the very strings that it made.
  const subjects = /** @type {string[]} */ (JSON.parse(JSON.stringify(iris))).map((iri) => store.namedNode(iri));
  const lookUp = () => subjects.reduce((sum, subject) => sum + readQuads(store.match(subject, wordForm)), 0);
  const figure = await repeated("lookup", lookUp, 1500);
  yield { ...figure, value: (figure.value * 1000) / LOOKUPS, first: ((figure.first ?? 0) * 1000) / LOOKUPS };
}

/**
 * @param {Job} job
 * @param {(path: string) => Promise<Uint8Array>} read
 * @returns {AsyncGenerator<Figure>}
 */
export async function* run(job, read) {
  const [first, ...others] = job.documents;
  if (!first) return;
  const [store, figures] = await load(await import(`../engines/${job.engine}.js`), await read(first.path), first);
  yield* figures;
  for (const { path, format } of others) await store.add?.(await read(path), format);
  await store.arrange?.();
  for (const query of job.queries ?? []) yield await repeated(query.name, () => store.query?.(query) ?? []);
  if (job.patterns && store.triples) yield* patterns(store.triples);
}
