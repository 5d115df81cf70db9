// One step of the scale benchmark. It checks its answers, and prints its figures as JSON.
import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { createStore, factory } from "trefoil";
import { engineMemory } from "../dist/engine/bindings.js";
import { solutions } from "./engines/trefoil.js";
import { once, repeated, seededRandom, touch } from "./timing.js";
import { queries } from "./workload.js";

const [task = "", copiesText, input = "", output = ""] = process.argv.slice(2);
const [copies, store] = [Number(copiesText), await createStore()];
const WORD_FORM = factory.namedNode("http://www.cogsci.princeton.edu/~wn/schema/wordForm");

/** Wasm memory never shrinks, so its size is its peak. */
const peak = () => engineMemory().buffer.byteLength / 1e6;

/** The words of a later copy end in its number. */
function checkAnswers() {
  const suffix = copies > 1 ? ` ${copies - 1}` : "";
  assert.equal(store.search(`"physicist${suffix}" [comment ~ German]`).total, 19);
  const join = queries.find(({ name }) => name === "sibling-parts");
  assert.equal(solutions(store, join?.sparql ?? "").count(), (join?.rows ?? 0) * copies);
}

/** Microseconds for a lookup by subject and predicate, with the subjects spread over the whole store. */
async function lookup() {
  const random = seededRandom(1);
  const iris = [];
  for (const subject of store.subjects())
    if (random() < 1 / (6 * copies)) iris.push({ iri: subject.value, key: random() });
  const subjects = JSON.parse(JSON.stringify(iris.sort((a, b) => a.key - b.key).map(({ iri }) => iri))).map(
    factory.namedNode,
  );
  const { value } = await repeated("lookup", () => {
    for (const subject of subjects) for (const quad of store.match(subject, WORD_FORM)) touch(quad.object);
    return 0;
  });
  return (value * 1000) / subjects.length;
}

/** @type {Record<string, () => Promise<Record<string, number>>>} */
const TASKS = {
  async load() {
    const [time] = await once(() => store.load(input));
    const loading = {
      Triples: store.size,
      "Load RDF/XML, s": time / 1000,
      "Load, µs per triple": (time * 1000) / store.size,
      "Live bytes per triple": store.statistics().bytes / store.size,
      "Peak of the load, MB": peak(),
    };
    const lookups = await lookup();
    const [asking] = await once(checkAnswers);
    const [saving] = await once(() => writeFile(output, store.serializeStream({ format: "snapshot" })));
    return {
      ...loading,
      "Lookup, µs": lookups,
      "First search and a join, s": asking / 1000,
      "Save the snapshot, s": saving / 1000,
      "Peak with those, MB": peak(),
    };
  },
  async open() {
    const [time] = await once(() => store.load(input));
    const figures = { Triples: store.size, "Open the snapshot, s": time / 1000, "Peak of the opening, MB": peak() };
    checkAnswers();
    return figures;
  },
  async fill() {
    await store.load(input);
    const size = store.size;
    async function* endless() {
      for (let block = 0; ; block++)
        yield Buffer.from(
          Array.from(
            { length: 1e4 },
            (_, at) => `<urn:s:${block}-${at}> <urn:p> "one more text, ${block} ${at}" .\n`,
          ).join(""),
        );
    }
    let read = 0;
    await assert.rejects(
      store.load(endless(), {
        onProgress: ({ triples }) => {
          read = triples;
        },
      }),
      { code: "limit" },
    );
    assert.equal(store.size, size);
    checkAnswers();
    return {
      "Triples in the store, intact afterwards": size,
      "Further triples read before the `limit` error": read,
      "Peak, MB": peak(),
    };
  },
};

console.log(JSON.stringify(await TASKS[task]?.()));
