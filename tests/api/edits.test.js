import assert from "node:assert/strict";
import { test } from "node:test";
import { createStore, factory } from "trefoil";
import { scratch } from "../support/scratch.js";
import { EX, failure, lines, local, quad, seeded, storeOf } from "../support/terms.js";

/** Each statement as "subject object source line". */
function stateOf(store) {
  const all = store.sources().flatMap(({ source }) => [...store.triples({ source })]);
  return all
    .map(({ subject, object, source, line = 0 }) => [local(subject), local(object), source, line].join(" "))
    .sort();
}

test("random edits, nesting, undo and reopening agree with a plain model", async () => {
  for (let seed = 1; seed <= 12; seed++) {
    const [random, persist] = [seeded(seed), scratch()];
    let store = await createStore({ persist });
    let [state, past, future] = [[], [], []];
    const without = (test) => state.filter((entry) => !test(entry.split(" ")));
    const node = () => `n${random(5)}`;
    function edit(depth) {
      const [s, o, source] = [node(), node(), `doc${random(2)}`];
      const kind = random(depth < 3 ? 9 : 7);
      if (kind < 3) {
        store.add(quad(s, "p", o));
        state = [...new Set([...state, `${s} ${o} user 0`])];
      } else if (kind === 3) {
        store.delete(quad(s, "p", o));
        state = without((entry) => entry[0] === s && entry[1] === o);
      } else if (kind === 4) {
        store.deleteResource(EX + s);
        state = without((entry) => entry.includes(s));
      } else if (kind === 5) {
        const pairs = [...new Set(Array.from({ length: 1 + random(6) }, () => `${node()} ${node()}`))];
        store.parse(pairs.map((pair) => `<${EX}${pair.replace(" ", `> <${EX}p> <${EX}`)}> .`).join("\n"), { source });
        state = [...without((entry) => entry[2] === source), ...pairs.map((pair, at) => `${pair} ${source} ${at + 1}`)];
      } else if (kind === 6) {
        store.unload(source);
        state = without((entry) => entry[2] === source);
      } else {
        const [before, fails] = [state, random(3) === 0];
        const run = () =>
          store.transaction(() => {
            for (let left = random(4); left >= 0; left--) edit(depth + 1);
            if (fails) throw new RangeError("on purpose");
          });
        if (fails) assert.throws(run, RangeError);
        else run();
        state = fails ? before : state;
      }
      assert.deepEqual(stateOf(store), state.toSorted(), `seed ${seed}`);
    }
    for (let step = 0; step < 300; step++) {
      const [choice, before, entries] = [random(40), state, store.history().undo];
      if (choice === 0) {
        if (random(2)) await store.compactJournal();
        await store.close();
        [store, past, future] = [await createStore({ persist }), [], []];
      } else if (choice < 16) {
        const [way, from, to] = choice < 10 ? ["undo", past, future] : ["redo", future, past];
        assert.equal(store[way](), from.length > 0);
        if (from.length > 0) state = to.push(state) && from.pop();
      } else {
        edit(0);
        if (store.history().undo.length > entries.length) [past, future] = [[...past, before], []];
        else assert.deepEqual(state.toSorted(), before.toSorted());
      }
      assert.deepEqual(
        [stateOf(store), store.canUndo, store.canRedo],
        [state.toSorted(), past.length > 0, future.length > 0],
        `seed ${seed}, step ${step}`,
      );
    }
    await store.close();
  }
});

test("an asynchronous transaction is a usage error and changes nothing", async () => {
  const store = await storeOf();
  for (const work of [
    async () => store.add(quad("a", "b", "c")),
    () => Promise.resolve(store.add(quad("a", "b", "c"))),
  ])
    assert.throws(() => store.transaction(work), failure("usage", /asynchronous/));
  assert.throws(() => store.transaction(() => store.undo()), failure("usage"));
  assert.deepEqual([store.size, store.transaction(() => 7)], [0, 7]);
});

test("deleting a resource removes it from every place", async () => {
  const store = await storeOf(":x :p :a . :a :x :b . :a :p :x . :a :p :b . :g { :x :x :x }");
  assert.deepEqual([store.deleteResource("ex:x"), lines(store)], [4, lines([quad("a", "p", "b")])]);
});

test("a listener hears each commit, undo and redo once, never a rollback, and may throw", async (context) => {
  const logged = context.mock.method(console, "error", () => {});
  const [store, heard] = [await storeOf(":a :p :b ."), []];
  store.subscribe(() => assert.fail("on purpose"));
  const unsubscribe = store.subscribe((change) =>
    heard.push([{ ...change }, lines(change.quads().added), lines(change.quads().removed)]),
  );
  const [old, fresh] = [quad("a", "p", "b"), quad("a", "p", "c")];
  store.update("DELETE DATA { :a :p :b } ; INSERT DATA { :a :p :c, :d } ; DELETE DATA { :a :p :d }", {
    description: "Swap",
  });
  assert.throws(() => store.update("INSERT DATA { :x :y :z } ; LOAD <urn:x>"));
  assert.equal(store.history().undo[0].description, "Swap");
  store.undo();
  store.redo();
  unsubscribe();
  store.undo();
  const change = (kind, added, removed) => [{ kind, added: 1, removed: 1 }, lines([added]), lines([removed])];
  assert.deepEqual(
    [heard, logged.mock.callCount()],
    [[change("commit", fresh, old), change("undo", old, fresh), change("redo", fresh, old)], 4],
  );
});

test("a load that can be undone costs no more memory, and the history is bounded", async () => {
  const store = await storeOf(Array.from({ length: 50_000 }, (_, at) => `:s${at} :p ${at} .`).join("\n"));
  const { bytes } = store.statistics();
  assert.ok(store.canUndo);
  store.clearHistory();
  assert.ok(bytes < 1.02 * store.statistics().bytes);
  for (let at = 0; at < 1500; at++) store.add(quad("a", "p", factory.literal(`${at}`)));
  assert.equal(store.history().undo.length, 1000);
});
