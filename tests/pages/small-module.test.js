// The small module against a store. It is compiled with much of the engine left out, which the Rust tests cannot see.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createStore } from "trefoil";
import { openPages } from "trefoil/pages";
import { MODELLED, MODELLED_SEARCHES } from "../support/modelled.js";
import { CLASSES, DECLARATIONS, INDIVIDUALS, PROPERTIES, randomAxioms, turtleOf } from "../support/ontologies.js";
import { comparable, fileOf, published } from "../support/pages.js";
import { sharedFolder } from "../support/shared.js";
import { failure, seeded } from "../support/terms.js";

/** With this, a call that turned to the full module would fail. */
const NO_FULL_MODULE = { full: { wasm: new Uint8Array(8) } };

/** Holds each use of some files' pages against the same use of a store. Resolves to how many of them had hits. */
async function assertAlike(files, uses) {
  const [first, ...others] = files;
  const [pages, store] = [await openPages(published(first, undefined, others), NO_FULL_MODULE), await createStore()];
  for (const file of files) await store.load(file);
  const outcome = async (use, each) => {
    try {
      return comparable(await use(each));
    } catch ({ code, message }) {
      return { code, message };
    }
  };
  try {
    let withHits = 0;
    for (const [name, use] of uses) {
      const expected = await outcome(use, store);
      assert.deepEqual(await outcome(use, pages), expected, name);
      if (expected.total > 0) withHits++;
    }
    return withHits;
  } finally {
    await pages.close();
  }
}

const PAGE = { limit: 10 };
const modelled = fileOf(`PREFIX foaf: <http://xmlns.com/foaf/0.1/> ${MODELLED}`);
const withoutRelated = (result) =>
  Object.fromEntries(Object.entries(result).filter(([key]) => !key.startsWith("related")));
const asking = (text) => [text, async (each) => withoutRelated(await each.ask(text, PAGE))];
const searching = (text) => [
  [text, async (each) => withoutRelated(await each.search(text, PAGE))],
  [`facets of ${text}`, (each) => each.facets(text)],
  [`why ${text} is empty`, (each) => each.whyEmpty(text)],
];

/** A search that may have any construct of the language. */
function randomSearch(random) {
  const pick = (list) => list[random(list.length)];
  const link = () => pick(["", "", "^"]) + pick(PROPERTIES) + pick(["", "", "+"]);
  const path = () => (random(4) ? link() : `${link()} / ${link()}`);
  const value = () => pick([...INDIVIDUALS, ...CLASSES]);
  const order = () => pick(["", "", "sort size desc limit 2", `sort count(${link()}) limit 1 with ties`]);
  const constraint = (depth) =>
    pick(["", "", "not "]) +
    pick([
      path,
      () => `${path()}: ${value()}`,
      () => `${path()}: ${value()} | ${value()}`,
      () => `${path()} != ${value()}`,
      () => `${pick(["=", ":"])} ${value()}`,
      () => `${pick(["", `${link()} / `])}size ${pick(["<", ">=", "=", "!="])} ${random(5)}`,
      () => `${pick(["", "label ", `${link()} `])}~ ${pick(["red", "old mill"])}`,
      () => (depth < 2 ? `${path()}: ${pick(["", ...CLASSES])} ${constraints(depth + 1)} ${order()}` : path()),
    ])();
  const constraints = (depth) => `[${Array.from({ length: 1 + random(2) }, () => constraint(depth)).join(", ")}]`;
  const start = pick(["", "*", pick(CLASSES), pick(CLASSES), `kinds of ${pick(CLASSES)}`]);
  return `${start} ${constraints(0)} ${pick(["", `show ${path()}, size`])} ${random(5) ? order() : `limit 3 ${constraints(1)}`}`;
}

test("random searches of random ontologies", async () => {
  const random = seeded(23);
  let withHits = 0;
  for (let round = 0; round < 4; round++) {
    const facts = INDIVIDUALS.map(
      (name, at) => `:${name} :size ${random(5)} ; rdfs:comment "${at % 2 ? "red" : "old"} mill" .`,
    );
    const file = fileOf([DECLARATIONS, turtleOf(randomAxioms(random, 15 + 5 * round)), ...facts].join("\n"));
    const uses = Array.from({ length: 100 }, () => searching(randomSearch(random))).flat();
    withHits += await assertAlike([file], uses);
  }
  assert.ok(withHits > 40, `only ${withHits} searches had hits`);
});

test("each way of modelling a collection", () =>
  assertAlike([modelled], Object.keys(MODELLED_SEARCHES).flatMap(searching)));

test("numbers and case, which the small module leaves to JavaScript", () => {
  const sizes =
    "1. .5 -.5e1 +2E+2 1e400 0x10 1e 1_000 - Infinity INF 9007199254740993 9007199254740992 0.30000000000000004";
  const things = ["", ...sizes.split(" ")].map((size, at) => `:t${at} a :Größe ; :ΌΡΟΣ "${size}" ; :ǆem "${size}" .`);
  const searches = ["> 0", "< 1", "= 9007199254740993", "> 0.3", "!= 16"].map(
    (test) => `Größe [ΌΡΟΣ ${test}] sort ǆem`,
  );
  return assertAlike([fileOf(things.join("\n"))], [...searches.flatMap(searching), ...searches.map(asking)]);
});

test("an entailment and a proof are the full module's", async () => {
  const pages = await openPages(published(modelled), NO_FULL_MODULE);
  await assert.rejects(pages.search("Report", { entailment: "rdfs" }), failure("usage", /wasm module/));
  await assert.rejects(pages.whyHit("Report", ":r2"), failure("usage", /wasm module/));
  assert.equal((await pages.search("Report")).total, 2);
  await pages.close();
});

const [questions, collections] = [sharedFolder("questions"), sharedFolder("collections")];
const skip = questions.skip || collections.skip;
const read = (name) => JSON.parse(readFileSync(questions.path(name), "utf8"));

test("questions about published collections", { skip }, async () => {
  for (const collection of read("collections.json")) {
    const uses = collection.questions.flatMap(({ text }) => [
      asking(text),
      [`facets of ${text}`, async (each) => each.facets((await each.ask(text, PAGE)).search)],
      [`suggestions for ${text}`, (each) => each.suggest(text.slice(0, -2))],
    ]);
    await assertAlike(
      collection.files.map((name) => collections.path(name)),
      uses,
    );
  }
});

test("questions about geography", { skip }, () =>
  assertAlike(
    [questions.path("geography.ttl")],
    read("geography-train.json").flatMap(({ question }, at) => (at % 4 ? [] : [asking(question)])),
  ),
);
