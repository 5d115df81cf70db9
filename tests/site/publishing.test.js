import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { serveFolders } from "../../scripts/static-server.js";
import { trefoil } from "../support/command.js";
import { BIBLIOGRAPHY, inRoot, scratch } from "../support/scratch.js";
import { becomes, click, files, named, PREFIXES, rowNames, SITE, sees, view, visit } from "../support/workbench.js";

const isKept = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

test("a link opens its data and runs its search, apart from the visitor's own", async (context) => {
  writeFileSync(join(files, "one.ttl"), `${PREFIXES} :a a :Book .`);
  writeFileSync(join(files, "two.ttl"), `${PREFIXES} :b a :Book .`);
  const page = await visit(context, "?data=/files/one.ttl&data=/files/two.ttl&q=Book");
  await becomes(async () => (await rowNames(page)).sort(), ["a", "b"]);
  await named(page, "combobox", "Collection").selectOption("own");
  await sees(page, "No data is open here yet");
  await page.goto(`${SITE}?collection=bibliography&q=Book`);
  await sees(page, "4 hits");
  writeFileSync(join(files, "two.ttl"), `${PREFIXES} :changed a :Book .`);
  await page.goBack();
  await page.goBack();
  await becomes(async () => (await rowNames(page)).sort(), ["a", "changed"]);
});

test("`trefoil site` makes a site that works with its host gone, and that a new release replaces", async (context) => {
  const folder = scratch();
  assert.equal(trefoil(["site", BIBLIOGRAPHY, "-o", folder, "--title", "Our books"]).status, 0);
  writeFileSync(join(folder, "linked.ttl"), `${PREFIXES} :far a :Place .`);
  let host = await serveFolders({ "/": folder });
  context.after(() => host.close());
  const page = await visit(context, `${host.url}?data=linked.ttl&q=Place`);
  await sees(page, "1 hit");
  await page.goto(`${host.url}?q=Person`);
  await sees(page, "9 hits");
  await sees(page, "The whole collection is kept for use offline");
  await isKept(page);

  await host.close();
  await page.goto(`${host.url}?data=linked.ttl&q=Place`);
  await sees(page, "1 hit");
  await page.goto(`${host.url}?q=Article`);
  await sees(page, "3 hits");
  await view(page, "Query");
  await click(page, "Run");
  await named(page, "table", "Answers").waitFor();

  writeFileSync(join(files, "newer.ttl"), `${PREFIXES} :only a :Article .`);
  assert.equal(trefoil(["site", join(files, "newer.ttl"), "-o", folder]).status, 0);
  const change = (name, from, to) =>
    writeFileSync(join(folder, name), readFileSync(join(folder, name), "utf8").replace(from, to));
  change("index.html", '<html lang="en"', '<html lang="en-GB"');
  change("service-worker.js", /"name":"\w+"/, '"name":"second"');
  host = await serveFolders({ "/": folder }, Number(new URL(host.url).port));
  await page.goto(`${host.url}?q=Article`);
  await becomes(() => rowNames(page), ["only"]);
  await page.evaluate(async () => (await navigator.serviceWorker.ready).update());
  await becomes(
    () =>
      page.evaluate(
        async () =>
          (await caches.keys()).some((name) => name.endsWith("second")) &&
          !(await navigator.serviceWorker.ready).installing,
      ),
    true,
  );
  await host.close();
  await becomes(async () => (await page.reload()) && page.locator("html").getAttribute("lang"), "en-GB");
  await becomes(() => rowNames(page), ["only"]);
});

test("`trefoil site` does not overwrite another site", () => {
  const folder = scratch();
  writeFileSync(join(folder, "index.html"), "mine");
  assert.deepEqual([trefoil(["site", BIBLIOGRAPHY, "-o", folder]).status, readdirSync(folder)], [2, ["index.html"]]);
});

test("the first load is under 100 KB gzipped, without wasm and data", async (context) => {
  const page = await visit(context, "example/", { serviceWorkers: "block" });
  await sees(page, /\d hits/);
  const paths = [];
  page.context().on("request", (request) => paths.push(request.url().replace(SITE, "").replace(/\?.*/, "")));
  await page.goto(`${SITE}?collection=bibliography&q=Book`);
  await sees(page, "4 hits");
  const own = [...new Set(paths)].filter((path) => !/^(data\/|blob:)|\.wasm$/.test(path));
  const sizes = own.map((path) => gzipSync(readFileSync(inRoot(`www/dist/${path || "index.html"}`))).length);
  assert.ok(
    own.some((path) => path.includes("host")) && sizes.reduce((sum, size) => sum + size) < 100_000,
    `${own} ${sizes}`,
  );
  assert.deepEqual(
    paths.filter((path) => /wordnet|cities|schema/.test(path)),
    [],
  );
});
