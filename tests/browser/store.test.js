import assert from "node:assert/strict";
import { after, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { chromium } from "playwright-core";
import { listen, serveFolders } from "../../scripts/static-server.js";
import { LAUNCH, launch } from "../support/browser.js";
import { inRoot, scratch } from "../support/scratch.js";

const server = await serveFolders({
  "/dist/": inRoot("dist"),
  "/support/": inRoot("tests/support"),
  "/": inRoot("tests/fixtures"),
});
after(server.close);
const browser = await launch();

/** A page in which the package, its worker entry and the numbered transactions are globals. */
async function pageIn(context) {
  const page = await context.newPage();
  await page.goto(`${server.url}blank.html`);
  await page.evaluate(async () => {
    Object.assign(globalThis, await import("/dist/index.js"), await import("/support/numbered.js"), {
      inWorker: await import("/dist/worker/index.js"),
    });
    globalThis.outcome = (promise) =>
      promise.then(
        () => "fine",
        (error) => `${error.code ?? error.name}: ${error.message}`,
      );
  });
  return page;
}

test("the ordinary files give their results in Chromium too", async () => {
  const page = await pageIn(await browser.newContext());
  const wrong = await page.evaluate(async () => {
    const found = [];
    for (const { file, triples = [], error } of await (await fetch("inputs/cases.json")).json()) {
      const store = await createStore();
      const code = await store.load(`inputs/${file}`, { base: "http://example.org/doc" }).then(
        () => undefined,
        (thrown) => thrown.code,
      );
      if (
        code !== error ||
        String(store.serialize({ format: "ntriples" }).split("\n").filter(Boolean).sort()) !== String(triples.sort())
      )
        found.push(file);
    }
    return found;
  });
  assert.deepEqual(wrong, []);
});

test("a refused cross-origin request says what to do", async () => {
  const other = await listen((request, response) =>
    response
      .writeHead(200, request.url === "/open" ? { "access-control-allow-origin": "*" } : {})
      .end("<a:a> <a:b> 1 ."),
  );
  after(other.close);
  const page = await pageIn(await browser.newContext());
  const load = (url) => page.evaluate(async (address) => outcome((await createStore()).load(address)), url);
  assert.match(await load(`${other.url}closed`), /^network: .*CORS.*download the file and drop it/);
  assert.equal(await load(`${other.url}open`), "fine");
});

test("the deepest documents and queries fit the stack of a worker", async () => {
  const page = await pageIn(await browser.newContext());
  const outcomes = await page.evaluate(async () => {
    const store = await inWorker.createStore();
    const nested = (open, middle, close, levels) => open.repeat(levels) + middle + close.repeat(levels);
    const work = [
      store.parse(nested('{"a:p": ', "1", "}", 250)),
      store.query(`ASK { FILTER ${nested("STR(", "1", ")", 198)} }`),
      store.query(`ASK { ${nested("?s ?p ?o FILTER EXISTS {", "", "}", 198)} }`),
      store.query(`ASK { ${"{} UNION ".repeat(1990)} {} }`),
    ];
    return Promise.all(work.map(outcome));
  });
  assert.deepEqual(outcomes, Array(4).fill("fine"));
});

test("one tab writes, another is refused or reads, and a closed tab's lock does not block", async () => {
  const context = await browser.newContext();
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

test("a cached document opens offline", async () => {
  const context = await browser.newContext();
  const page = await pageIn(context);
  const visit = () =>
    page.evaluate(async () => (await (await createStore()).load("inputs/latin1.rdf", { cache: true })).cached);
  assert.deepEqual([await visit(), await visit()], [undefined, true]);
  await context.setOffline(true);
  assert.equal(await visit(), true);
});
