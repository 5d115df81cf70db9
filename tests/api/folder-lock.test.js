import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { Worker } from "node:worker_threads";
import { createStore } from "trefoil";
import { commitNext, countWhole } from "../support/numbered.js";
import { inRoot, scratch } from "../support/scratch.js";
import { failure } from "../support/terms.js";

const CONTAINER = ["--user", "--map-root-user", "--pid", "--fork", "--mount-proc", "--kill-child"];
const skip =
  spawnSync("unshare", [...CONTAINER, "true"]).status !== 0 && "SKIPPED: unshare cannot make a pid namespace";
if (skip) console.warn(skip);

const OPEN_AND_COMMIT = `
  const { createStore } = await import("${import.meta.resolve("trefoil")}");
  const { commitNext } = await import("${import.meta.resolve("../support/numbered.js")}");
  const store = await createStore({ persist });
  const commit = () => commitNext(store) && store.flush().then(() => "flushed", (error) => error.message);`;

/** A writer in a pid namespace of its own. It commits, runs `script`, and commits again when its input ends. */
function writerInContainer(context, persist, script = "await process.stdin.toArray()") {
  const program = `const persist = process.argv[1]; ${OPEN_AND_COMMIT}
    console.log(await commit()); ${script}; console.log(await commit());`;
  const child = spawn("unshare", [...CONTAINER, process.execPath, "--input-type=module", "-e", program, persist], {
    cwd: inRoot("."),
  });
  context.after(() => child.kill("SIGKILL"));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return { child, nextLine: async () => (await lines.next()).value };
}

const locksOf = (folder) => readdirSync(folder).filter((name) => name.startsWith("lock-"));
const countIn = async (persist) => countWhole(await createStore({ persist, readOnly: true }));

test("a writer in another pid namespace holds the lock, and frees it when it exits", { skip }, async (context) => {
  const persist = scratch();
  const { child, nextLine } = writerInContainer(context, persist);
  assert.equal(await nextLine(), "flushed");
  await assert.rejects(createStore({ persist }), failure("storage", /elsewhere/));
  child.stdin.end();
  await once(child, "close");
  assert.deepEqual([await countIn(persist), locksOf(persist)], [2, []]);
});

test("a writer in another pid namespace is refused", { skip }, async (context) => {
  const persist = scratch();
  const store = await createStore({ persist });
  const { child } = writerInContainer(context, persist);
  assert.match((await child.stderr.toArray()).join(""), /open for writing elsewhere/);
  commitNext(store);
  await store.close();
  assert.equal(await countIn(persist), 1);
});

test("a stalled writer whose lease has run out loses the lock, and its flush fails", { skip }, async (context) => {
  const persist = scratch();
  const stall = `const { existsSync } = await import("node:fs"); console.log("stalled");
    while (!existsSync(persist + "/resume")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20)`;
  const { nextLine } = writerInContainer(context, persist, stall);
  assert.deepEqual([await nextLine(), await nextLine()], ["flushed", "stalled"]);
  const almostExpired = new Date(Date.now() - 3500);
  utimesSync(join(persist, locksOf(persist)[0]), almostExpired, almostExpired);
  const store = await createStore({ persist });
  commitNext(store);
  commitNext(store);
  await store.flush();
  writeFileSync(join(persist, "resume"), "");
  assert.match(await nextLine(), /another writer has taken over/);
  await store.close();
  assert.equal(await countIn(persist), 3);
});

test("a worker thread holds the lock until it is terminated", async () => {
  const persist = scratch();
  const program = `import { parentPort, workerData as persist } from "node:worker_threads"; ${OPEN_AND_COMMIT}
    parentPort.postMessage(await commit()); for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);`;
  const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(program)}`), { workerData: persist });
  try {
    assert.deepEqual(await once(worker, "message"), ["flushed"]);
    await assert.rejects(createStore({ persist }), failure("storage", /elsewhere/));
  } finally {
    await worker.terminate();
  }
  const store = await createStore({ persist });
  assert.equal(countWhole(store), 1);
  await store.close();
});

test("a copy of an open folder is not locked, and a removed folder fails the flush", async () => {
  const [persist, copy] = [scratch(), scratch()];
  const store = await createStore({ persist });
  commitNext(store);
  await store.flush();
  cpSync(persist, copy, { recursive: true });
  await (await createStore({ persist: copy })).close();
  rmSync(persist, { recursive: true });
  commitNext(store);
  await assert.rejects(store.flush(), failure("storage", /removed/));
});
