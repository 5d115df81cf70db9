// Pages in real browsers: what is fetched, what is kept, and what happens when nothing can be kept.
import assert from "node:assert/strict";
import { test } from "node:test";
import { chromium, inEachBrowser, pageIn, routes, server } from "../support/package-page.js";
import { fileOf, hostOf, libraryWith, manifestOf, published } from "../support/pages.js";

const [first, second] = [100, 120].map((pamphlets) => published(fileOf(libraryWith(pamphlets))));
const UNCACHED = { "cache-control": "no-store" };

/** A new tab, in which `pages` are open. */
async function visit(context, host, prepare) {
  const page = await pageIn(context);
  if (prepare) await page.evaluate(prepare);
  await page.evaluate(async (url) => {
    globalThis.pages = await (await import("/dist/pages/index.js")).openPages(url);
  }, host.url);
  return page;
}

const hits = (page, search) => page.evaluate(async (search) => (await pages.search(search)).hits.length, search);
const leave = (page) => page.evaluate(() => pages.close());
const goOffline = (host) => Object.assign(host, { fault: ({ response }) => response.destroy() });

inEachBrowser("what was fetched answers offline, and a download that was cut off fetches the rest", async (context) => {
  const host = await hostOf(first, UNCACHED);
  const online = await visit(context, host);
  assert.equal(await hits(online, "Book"), 4);
  await leave(online);
  const fetched = host.requests.splice(0);

  const offline = await visit(context, goOffline(host));
  assert.equal(await hits(offline, "Book"), 4);
  assert.match(await offline.evaluate(() => outcome(pages.triples())), /^network/);

  const served = [];
  host.fault = ({ name, response }) => (served.length < 15 ? void served.push(name) : response.destroy());
  assert.match(await offline.evaluate(() => outcome(pages.download())), /^network/);
  await leave(offline);
  Object.assign(host, { fault: undefined, requests: [] });
  const resumed = await visit(context, host);
  const { bytes } = manifestOf(first);
  assert.deepEqual(await resumed.evaluate(() => pages.download().then(pages.downloaded)), { bytes, totalBytes: bytes });
  assert.deepEqual(
    host.requests.filter((name) => [...fetched, ...served].includes(name)),
    ["manifest.json"],
  );

  const whole = await visit(context, goOffline(host));
  assert.equal(
    await whole.evaluate(async () => (await pages.query("SELECT * { ?s ?p ?o }")).count()),
    manifestOf(first).triples,
  );
});

inEachBrowser("a new version replaces the kept one, past a damaged file in the HTTP cache", async (context) => {
  const host = await hostOf(first, { "cache-control": "max-age=600" });
  const page = await visit(context, host);
  await page.evaluate(() => pages.download().then(pages.close));
  const { root, files } = manifestOf(second);
  host.folder = second;
  host.fault = ({ name, request, response }) =>
    name === root && !request.headers["cache-control"] && response.end("<html>");
  const later = await visit(context, host);
  assert.equal(await hits(later, "Pamphlet"), 120);
  const kept = await later.evaluate(async (url) => {
    await pages.download();
    const { indexedDbShelf } = await import("/dist/pages/shelves.js");
    return (await indexedDbShelf(url).names()).length;
  }, host.url);
  assert.equal(kept, files + 1);
});

inEachBrowser("pages work where nothing can be kept, and a download says so", async (context) => {
  const page = await visit(context, await hostOf(first), () => {
    Object.defineProperty(globalThis, "indexedDB", { value: undefined });
  });
  assert.equal(await hits(page, "Pamphlet"), 100);
  assert.match(await page.evaluate(() => outcome(pages.download())), /^storage: The pages cannot be kept/);
});

test("a full quota only stops the keeping", async (running) => {
  const context = await chromium.newContext();
  running.after(() => context.close());
  const devtools = await context.newCDPSession(await pageIn(context));
  await devtools.send("Storage.overrideQuotaForOrigin", { origin: new URL(server.url).origin, quotaSize: 20_000 });
  const page = await visit(context, await hostOf(first));
  assert.match(await page.evaluate(() => outcome(pages.download())), /^storage/);
  assert.equal(await hits(page, "Pamphlet"), 100);
});

test("preloads are used, and the full module is fetched only by a query", async (running) => {
  const [host, context, requests] = [await hostOf(first, UNCACHED), await chromium.newContext(), []];
  running.after(() => context.close());
  const { root, preload } = manifestOf(first);
  const preloads = [
    "/dist/wasm/search/trefoil_bg.wasm",
    ...["manifest.json", root, ...preload].map((name) => host.url + name),
  ];
  const links = preloads.map((url) => `<link rel="preload" as="fetch" crossorigin href="${url}">`);
  routes["/preloading.html"] = (_, response) => response.setHeader("content-type", "text/html").end(links.join(""));
  context.on("request", (request) => requests.push(new URL(request.url()).pathname));
  const page = await context.newPage();
  await page.goto(`${server.url}preloading.html`);
  await page.evaluate(async (url) => {
    globalThis.pages = await (await import("/dist/pages/index.js")).openPages(url);
  }, host.url);
  assert.equal(await hits(page, "Book"), 4);
  assert.equal(new Set(host.requests).size, host.requests.length);
  const modules = () => requests.filter((path) => path.startsWith("/dist/wasm/")).sort();
  assert.deepEqual(modules(), ["/dist/wasm/search/trefoil.js", "/dist/wasm/search/trefoil_bg.wasm"]);
  assert.equal(await page.evaluate(async () => (await pages.query("ASK { :art a :Book }")).value), true);
  assert.equal(modules().length, 4);
});
