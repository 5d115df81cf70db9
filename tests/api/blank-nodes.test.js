// The blank nodes of different stores stay apart, however quads get from one store to the other.
import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { createStore, factory } from "trefoil";
import { toRdfjsStore } from "trefoil/rdfjs";
import { inRoot, scratch } from "../support/scratch.js";
import { ex, lines, storeOf } from "../support/terms.js";

const RELEASED = inRoot("tests/fixtures/version-1/store");
const address = (person, city) => `:${person} :address [ :city "${city}" ] .`;
const persisted = (turtle) => storeOf(turtle, { persist: scratch() });
const blankNodes = (store) =>
  new Set([...store].flatMap(({ subject }) => (subject.termType === "BlankNode" ? subject.value : [])));
const citiesOf = (store, person) =>
  Array.from(store.query(`SELECT ?city { :${person} :address/:city ?city }`), ({ city }) => city.value);

function copyOfReleased() {
  const persist = scratch();
  cpSync(RELEASED, persist, { recursive: true });
  return persist;
}

const WAYS = {
  add: (from, to) => [...from].map((quad) => to.add(quad)),
  apply: (from, to) => to.apply({ add: from }),
  import: (from, to) => once(toRdfjsStore(to).import(toRdfjsStore(from).match()), "end"),
  replay: async (from, to) => to.replay(await from.exportJournal()),
};

for (const [way, copy] of Object.entries(WAYS)) {
  test(`two people keep their own addresses after ${way}`, async () => {
    const [from, to] = [await persisted(address("ann", "Oslo")), await storeOf()];
    to.parse(`PREFIX : <${ex("").value}> ${address("bob", "Lima")}`, { source: "other" });
    await copy(from, to);
    await copy(from, to);
    assert.deepEqual([citiesOf(to, "ann"), citiesOf(to, "bob")], [["Oslo"], ["Lima"]]);
    await from.close();
  });
}

test("stores that the release persisted do not share a node", async () => {
  const [one, other] = [
    await createStore({ persist: copyOfReleased() }),
    await createStore({ persist: copyOfReleased() }),
  ];
  const own = blankNodes(other).size;
  other.apply({ add: one });
  assert.deepEqual([own, blankNodes(other).size], [1, 2]);
  await Promise.all([one.close(), other.close()]);
});

test("a snapshot has other nodes in each store that loads it", async () => {
  for (const snapshot of [
    (await storeOf(address("ann", "Oslo"))).snapshot(),
    readFileSync(`${RELEASED}/snapshot-2.trefoil`),
  ]) {
    const [one, other] = [await createStore(), await createStore()];
    await Promise.all([one.load(snapshot), other.load(snapshot)]);
    other.apply({ add: one });
    assert.equal(blankNodes(other).size, 2);
  }
});

test("a store of the release keeps its new labels, and the edits that use them, across restarts", async () => {
  const persist = copyOfReleased();
  let store = await createStore({ persist });
  const node = factory.blankNode([...blankNodes(store)][0]);
  store.add(factory.quad(node, ex("born"), factory.literal("1900")));
  // The label that the node had in the release now means another node.
  store.add(factory.quad(factory.blankNode("tf1n1"), ex("born"), factory.literal("2000")));
  const [expected, transactions] = [lines(store), (await store.journal()).length];
  await store.close();
  store = await createStore({ persist });
  assert.deepEqual([lines(store), (await store.journal()).length], [expected, transactions]);
  await store.compactJournal();
  await store.close();
  store = await createStore({ persist });
  assert.deepEqual([store.count({ subject: node }), blankNodes(store).size], [2, 2]);
  await store.close();
});

test("labels last through undo, compaction and a restart", async () => {
  const persist = scratch();
  let store = await storeOf(address("ann", "Oslo"), { persist });
  const expected = lines(store);
  store.unload("test");
  store.undo();
  for (const compacts of [false, true]) {
    if (compacts) await store.compactJournal();
    await store.close();
    store = await createStore({ persist });
    assert.deepEqual(lines(store), expected);
  }
  await store.close();
});

test("a journal changes a blank node of a document that the other store has loaded too", async () => {
  const turtle = `${address("ann", "Oslo")} ${address("bob", "Oslo")}`;
  const [from, to] = [await persisted(turtle), await storeOf(turtle)];
  await from.compactJournal();
  from.update(`DELETE { ?a :city ?old } INSERT { ?a :city "Lima" } WHERE { :bob :address ?a . ?a :city ?old }`);
  to.replay(await from.exportJournal());
  assert.deepEqual([citiesOf(to, "ann"), citiesOf(to, "bob")], [["Oslo"], ["Lima"]]);
  await from.close();
});

test("the same data saves as the same bytes, and a label that a caller chose stays", async () => {
  const make = async () => {
    const store = await storeOf(address("ann", "Oslo"));
    store.apply({ add: await storeOf(address("bob", "Lima")) });
    store.update(`INSERT DATA { :cy :address [ :city "Rome" ] }`);
    return store.add(factory.quad(factory.blankNode("mine"), ex("city"), factory.literal("Kyiv")));
  };
  const [one, other, copy] = [await make(), await make(), await createStore()];
  assert.deepEqual(one.snapshot(), other.snapshot());
  for (const format of ["ntriples", "turtle", "rdfxml", "jsonld"])
    assert.equal(one.serialize({ format }), other.serialize({ format }), format);
  await copy.load(one.snapshot());
  assert.deepEqual(copy.snapshot(), one.snapshot());
  assert.deepEqual([blankNodes(copy).size, blankNodes(copy).has("mine")], [4, true]);
});
