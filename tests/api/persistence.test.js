import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { createStore, factory } from "trefoil";
import { commitNext, countWhole } from "../support/numbered.js";
import { inRoot, scratch } from "../support/scratch.js";
import { failure, lines, quad, seeded, storeOf } from "../support/terms.js";

const fileOf = (folder, kind) =>
  join(
    folder,
    readdirSync(folder).find((name) => name.startsWith(kind)),
  );
const contents = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]);

function copyOf(folder) {
  const copy = scratch();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

/** A closed store of three transactions, and the journal's length after each. */
async function written() {
  const [persist, ends] = [scratch(), []];
  const store = await createStore({ persist });
  while (ends.length < 3) {
    commitNext(store);
    await store.flush();
    ends.push(statSync(fileOf(persist, "journal")).size);
  }
  await store.close();
  return { persist, ends };
}

test("a journal cut at any byte opens with its whole transactions, and takes more", async () => {
  const { persist, ends } = await written();
  const [path, whole] = [fileOf(persist, "journal"), readFileSync(fileOf(persist, "journal"))];
  for (let length = 0; length <= whole.length; length++) {
    writeFileSync(path, whole.subarray(0, length));
    const [expected, isWriting] = [ends.filter((end) => end <= length).length, length % 37 === 0];
    const folder = isWriting ? copyOf(persist) : persist;
    if (isWriting) {
      const writer = await createStore({ persist: folder });
      commitNext(writer);
      await writer.close();
    }
    const store = await createStore({ persist: folder, readOnly: true });
    assert.equal(countWhole(store), expected + isWriting, `${length}`);
    await store.close();
  }
});

test("damage at any byte before the last transaction is an error that destroys nothing", async () => {
  const { persist, ends } = await written();
  const [path, whole] = [fileOf(persist, "journal"), readFileSync(fileOf(persist, "journal"))];
  for (let at = 0; at < ends[1]; at++) {
    writeFileSync(path, whole.with(at, whole[at] ^ 4));
    const before = contents(persist);
    await assert.rejects(createStore({ persist }), failure("storage"), `${at}`);
    assert.deepEqual(contents(persist), before);
  }
  await assert.rejects(createStore({ persist }), /recover: true/);
  const damaged = readFileSync(path);
  const store = await createStore({ persist, recover: true });
  assert.deepEqual([countWhole(store), store.damage.length, readFileSync(`${path}.damaged`)], [1, 1, damaged]);
  await store.close();
  await (await createStore({ persist })).close();
});

test("a damaged snapshot is an error, and the journal can be recovered without it", async () => {
  const { persist } = await written();
  writeFileSync(fileOf(persist, "snapshot"), readFileSync(fileOf(persist, "snapshot")).subarray(0, -1));
  await assert.rejects(createStore({ persist }), failure("storage", /recover/));
  const store = await createStore({ persist, recover: true });
  assert.equal(countWhole(store), 3);
  await store.close();
});

test("a writer that is killed 50 times loses nothing flushed and leaves nothing partial", async () => {
  const [persist, random] = [scratch(), seeded(5)];
  for (let round = 0; round < 50; round++) {
    const writer = spawn(process.execPath, [inRoot("tests/support/writer-process.js"), persist], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    let printed = "";
    await once(
      writer.stdout.on("data", (chunk) => {
        printed += chunk;
      }),
      "data",
    );
    if (round === 0) await assert.rejects(createStore({ persist }), failure("storage", /elsewhere/));
    await pause(random(40));
    writer.kill("SIGKILL");
    await once(writer, "close");
    const store = await createStore({ persist, readOnly: round % 2 === 0 });
    assert.ok(countWhole(store) >= Number(printed.trim().split("\n").at(-1)), `round ${round}`);
    await store.close();
  }
});

test("a second store on a folder is refused, or opens read-only", async () => {
  const persist = scratch();
  const writer = await createStore({ persist });
  await writer.add(quad("a", "b", "c")).flush();
  await assert.rejects(createStore({ persist }), failure("storage", /readOnly/));
  const reader = await createStore({ persist, readOnly: true });
  assert.throws(() => reader.add(quad("d", "e", "f")), failure("usage", /read-only/));
  assert.equal(reader.size, 1);
  await Promise.all([writer.close(), reader.close()]);
});

test("a long journal is compacted by itself", async () => {
  const persist = scratch();
  const store = await createStore({ persist });
  for (let at = 0; at < 40; at++)
    (await store.update(`DELETE WHERE { ?s ?p ?o } ; INSERT DATA { <a:a> <a:b> "${at}${"x".repeat(1e5)}" }`)) ||
      (await store.flush());
  await store.close();
  assert.deepEqual([readdirSync(persist).length, statSync(fileOf(persist, "journal")).size < 1.1e6], [2, true]);
  assert.match([...(await createStore({ persist, readOnly: true }))][0].object.value, /^39x/);
});

test("a disk that takes no more is a storage error, and the data stays in memory", async () => {
  const persist = scratch();
  const script = `import { createStore } from "trefoil";
    process.on("SIGXFSZ", () => {});
    const store = await createStore({ persist: process.argv[1] });
    await store.update("INSERT DATA { <a:a> <a:b> 1 }") || await store.flush();
    store.update('INSERT DATA { <a:a> <a:b> "' + "x".repeat(1e5) + '" }');
    console.log(await store.flush().catch((error) => error.code), store.serialize({ format: "ntriples" }).length > 1e5);`;
  const { stdout, stderr } = spawnSync(
    "sh",
    ["-c", 'ulimit -f 16 && exec "$@"', "sh", process.execPath, "--input-type=module", "-e", script, persist],
    { encoding: "utf8", cwd: inRoot(".") },
  );
  assert.equal(stdout, "storage true\n", stderr);
  assert.equal((await createStore({ persist, readOnly: true })).size, 1);
});

test("the journal is listed, exported and replayed onto another store", async () => {
  const [store, start] = [await storeOf(":a :p [ :q 1 ] .", { persist: scratch() }), Date.now()];
  store.transaction(
    () => store.removeMatches({ predicate: "ex:q" }) && store.add(quad("a", "r", factory.literal("x", "en"), "g")),
    { description: "Tidy" },
  );
  const last = (await store.journal()).at(-1);
  assert.deepEqual([last.description, last.added, last.removed, last.time >= start], ["Tidy", 1, 1, true]);
  const [other, journal] = [await createStore(), await store.exportJournal()];
  assert.throws(() => other.replay(journal.with(30, 0xff)), failure("storage"));
  other.replay(journal);
  assert.deepEqual([lines(other), other.sources()], [lines(store), store.sources()]);
  await store.close();
});

test("the snapshot and the journal of version 1 open", async () => {
  const persist = copyOf(inRoot("tests/fixtures/version-1/store"));
  const described = (store) =>
    Array.from(store.triples(), (one) => `${lines([one])} ${one.source} ${one.line ?? ""}`.trim())
      // A blank node now has a scope after the label that was stored.
      .map((line) => line.replace(/(?<=_:tf1n1)x[0-9a-f]{16}/g, ""))
      .sort();
  const expected = JSON.parse(readFileSync(inRoot("tests/fixtures/version-1/expected.json")));
  const [store, fresh] = [await createStore({ persist }), await createStore()];
  await fresh.load(fileOf(persist, "snapshot"));
  assert.deepEqual(
    {
      snapshot: described(fresh),
      store: described(store),
      prefix: store.expand("late:x"),
      journal: (await store.journal()).map((entry) => entry.description ?? ""),
    },
    expected,
  );
  await store.close();
});
