import assert from "node:assert/strict";
import { once } from "node:events";
import { after, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { chromium } from "playwright-core";
import { LAUNCH } from "../support/browser.js";
import { firefox, inEachBrowser, launchFirefox, pageIn, routes, server } from "../support/package-page.js";
import { scratch } from "../support/scratch.js";

routes["/clear"] = (_, response) => response.writeHead(200, { "clear-site-data": '"storage"' }).end();

/** A page whose global `store` is persisted as "kept", with one flushed transaction. */
async function writerIn(context) {
  const page = await pageIn(context);
  await page.evaluate(async () => {
    globalThis.store = await createStore({ persist: "kept" });
    commitNext(store);
    await store.flush();
  });
  return page;
}

const countKept = (page) =>
  page.evaluate(async () => {
    const reader = await createStore({ persist: "kept", readOnly: true });
    const count = countWhole(reader);
    await reader.close();
    return count;
  });

/** Resolves to the event that ends a request: "success", "error" or "blocked". */
const ask = (page, method, ...args) =>
  page.evaluate(
    ([method, args]) =>
      new Promise((resolve) => {
        const request = indexedDB[method](...args);
        for (const type of ["success", "error", "blocked"]) request.addEventListener(type, () => resolve(type));
      }),
    [method, args],
  );

const commitAndFlush = (page) => page.evaluate(() => commitNext(store) && outcome(store.flush()));

inEachBrowser(
  "one tab writes, another is refused or reads, and a closed tab's lock does not block",
  async (context) => {
    const [first, second] = [await pageIn(context), await pageIn(context)];
    await first.evaluate(async () => {
      globalThis.store = await createStore({ persist: "shared" });
      commitNext(store);
      await store.flush();
    });
    assert.match(await second.evaluate(() => outcome(createStore({ persist: "shared" }))), /^storage: .*elsewhere/);
    assert.equal(
      await second.evaluate(async () => countWhole(await createStore({ persist: "shared", readOnly: true }))),
      1,
    );
    await first.close();
    assert.equal(await second.evaluate(async () => countWhole(await createStore({ persist: "shared" }))), 1);
  },
);

inEachBrowser("a free name opens while the thread is busy for longer than a lock is waited for", async (context) => {
  const page = await pageIn(context);
  const result = await page.evaluate(async () => {
    await createStore();
    const opening = outcome(createStore({ persist: "fresh" }));
    for (let turn = 0; turn < 20; turn++) await undefined;
    for (const end = performance.now() + 1100; performance.now() < end; );
    return opening;
  });
  assert.equal(result, "fine");
});

inEachBrowser("deleting the database is not blocked, and the next flush stores everything anew", async (context) => {
  const page = await writerIn(context);
  assert.equal(await ask(page, "deleteDatabase", "kept"), "success");
  assert.deepEqual([await commitAndFlush(page), await countKept(page)], ["fine", 2]);

  await ask(page, "deleteDatabase", "kept");
  await page.evaluate(() => store.flush());
  assert.equal(await countKept(page), 2);

  await ask(page, "deleteDatabase", "kept");
  assert.deepEqual(await page.evaluate(async () => (await store.close()) ?? indexedDB.databases()), []);
});

inEachBrowser("a store that lost its database frees the lock, and overwrites no later writer", async (context) => {
  const first = await writerIn(context);
  await commitAndFlush(first);
  await ask(first, "deleteDatabase", "kept");
  const second = await writerIn(context);
  await second.evaluate(() => store.close());
  assert.match(await commitAndFlush(first), /^storage: .*still in memory.*another tab/);
  assert.deepEqual([await countKept(second), await first.evaluate(() => countWhole(store))], [1, 3]);

  await second.evaluate(async () => void Object.assign(globalThis, { store: await createStore({ persist: "kept" }) }));
  assert.equal(await ask(second, "open", "kept", 2), "success");
  assert.match(await commitAndFlush(second), /^storage: .*version/i);
  assert.deepEqual(await second.evaluate(async () => (await navigator.locks.query()).held), []);
});

inEachBrowser("after the site's data is cleared, a flush stores everything anew", async (context) => {
  const page = await writerIn(context);
  await page.evaluate(async () => {
    await fetch("clear");
    while ((await indexedDB.databases()).length > 0);
  });
  assert.deepEqual([await commitAndFlush(page), await countKept(page)], ["fine", 2]);
});

inEachBrowser("persistent storage is asked for once, at the first edit of a persisted store", async (context) => {
  for (const entry of ["page", "worker"]) {
    const page = await pageIn(context);
    const counts = await page.evaluate(async (entry) => {
      let asked = 0;
      navigator.storage.persist = async () => ++asked < 0;
      const create = entry === "page" ? createStore : inWorker.createStore;
      const edit = "INSERT DATA { <a:a> <a:b> [] }";
      await (await create()).update(edit);
      const store = await create({ persist: entry });
      await store.load("inputs/latin1.rdf");
      const before = asked;
      await store.update(edit);
      await store.update(edit);
      return [before, asked];
    }, entry);
    assert.deepEqual(counts, [0, 1], entry);
  }
});

// It ends the Firefox that the tests above share.
test("Firefox loses nothing flushed when it is killed while it writes", async () => {
  const page = await writerIn(firefox);
  const flushed = await page.evaluate(async () => {
    for (let count = 0; count < 5; count++) await (commitNext(store) % 4 ? store.flush() : store.compactJournal());
    setInterval(() => commitNext(store));
    return countWhole(store);
  });
  firefox.process().kill("SIGKILL");
  await once(firefox.process(), "exit");
  const restarted = await launchFirefox();
  after(() => restarted.close());
  assert.ok((await countKept(await pageIn(restarted))) >= flushed);
});

test("a page that is killed while it writes loses nothing flushed and leaves nothing partial", async () => {
  const context = await chromium.launchPersistentContext(scratch(), LAUNCH);
  after(() => context.close());
  let flushed = 0;
  for (let round = 0; round < 6; round++) {
    const page = await pageIn(context);
    const count = await page.evaluate(async () => {
      globalThis.store = await createStore({ persist: "killed" });
      return countWhole(store);
    });
    assert.ok(count >= flushed, `${count} are there, and ${flushed} were flushed`);
    page.on("console", (message) => {
      flushed = Number(message.text()) || flushed;
    });
    await page.evaluate(
      () =>
        void (async () => {
          for (;;) {
            const number = commitNext(store);
            await (number % 5 === 0 ? store.compactJournal() : store.flush());
            console.log(number);
          }
        })(),
    );
    await page.waitForEvent("console");
    await pause(13 * round);
    const session = await context.newCDPSession(page);
    await Promise.all([page.waitForEvent("crash"), void session.send("Page.crash").catch(() => {})]);
    await page.close();
  }
  assert.ok(flushed >= 6);
});

test("a full quota is a storage error, and the data can be exported and later saved", async () => {
  const context = await chromium.launchPersistentContext(scratch(), LAUNCH);
  after(() => context.close());
  const page = await pageIn(context);
  const session = await context.newCDPSession(page);
  const origin = new URL(server.url).origin;
  await session.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 300_000 });
  const [failure, length] = await page.evaluate(async () => {
    globalThis.store = await createStore({ persist: "full" });
    store.parse(Array.from({ length: 1e5 }, () => `<a:a> <a:b> "${crypto.randomUUID()}" .`).join("\n"));
    return [await outcome(store.flush()), store.snapshot().length];
  });
  assert.deepEqual([failure.split(":")[0], length > 1e6], ["storage", true]);
  await session.send("Storage.overrideQuotaForOrigin", { origin });
  assert.equal(
    await page.evaluate(async () => (await store.close()) ?? (await createStore({ persist: "full" })).size),
    1e5,
  );
});
