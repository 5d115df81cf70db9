// A site that is published as pages: its first visit, its front page, going offline, editing, and publishing again.
import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createStore } from "trefoil";
import { listen, staticFiles } from "../../scripts/static-server.js";
import { trefoil } from "../support/command.js";
import { inRoot, scratch } from "../support/scratch.js";
import { becomes, click, downloaded, named, PREFIXES, rowNames, sees, view, visit } from "../support/workbench.js";

const inputs = scratch();
function input(name, turtle) {
  writeFileSync(join(inputs, name), `${PREFIXES} ${turtle}`);
  return join(inputs, name);
}

const BIRDS = input(
  "birds.ttl",
  `PREFIX dct: <http://purl.org/dc/terms/>
  : a <http://www.w3.org/2002/07/owl#Ontology> ; dct:title "Birds <b>& $& co" ; dct:description "What flies here." ;
    dct:creator "The Field Club" ; dct:license <https://example.org/licence>, <javascript:alert(1)> .
  :Bird rdfs:label "bird"@en, "Vogel"@de .
  :owl a :Bird ; rdfs:label "owl"@en, "Eule"@de ; :habitat :forest .
  :jay a :Bird ; rdfs:label "jay"@en, "Häher"@de ; :habitat :forest .
  :gull a :Bird ; rdfs:label "gull"@en, "Möwe"@de ; :habitat :coast .`,
);
const MORE = input("more.ttl", ':tern a :Bird ; rdfs:label "tern"@en .');
const OWN = input("own.ttl", ':dodo a :Bird ; rdfs:label "dodo"@en .');

function publish(folder, ...files) {
  const { status, stderr } = trefoil(["site", ...files, "-o", folder]);
  assert.equal(status, 0, stderr);
  return folder;
}
const birds = publish(scratch(), BIRDS);

/** A host that lets files be cached, and lists the paths that it is asked for. */
async function hostOf(context, folder) {
  const [files, paths] = [staticFiles({ "/": folder }), []];
  const host = await listen((request, response) => {
    paths.push(request.url);
    if (request.url.startsWith("/assets/")) response.setHeader("cache-control", "max-age=600");
    files(request, response);
  });
  context.after(host.close);
  return { ...host, paths };
}

const isKept = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);
const modules = (paths) => paths.filter((path) => path.endsWith(".wasm"));

async function assertBirds(page, url, count) {
  await page.goto(`${url}?q=bird`);
  await sees(page, `${count} hits`);
}

test("the front page is made from the data, its examples have hits, and the language can be chosen", async (context) => {
  const page = await visit(context, (await hostOf(context, birds)).url);
  await named(page, "heading", "Birds <b>& $& co").waitFor();
  await sees(page, "What flies here.");
  await sees(page, "By The Field Club.");
  assert.deepEqual(await page.locator(".credit a").allTextContents(), ["example.org/licence"]);
  await click(page, "birds whose habitat is forest", "link");
  await sees(page, "2 hits");
  await page.goBack();
  await click(page, "bird 3", "link");
  await named(page, "link", "gull").waitFor();
  await named(page, "combobox", "Language of the data").selectOption("de");
  await named(page, "link", "Möwe").waitFor();
  await page.reload();
  await named(page, "link", "Möwe").waitFor();
});

test("a visitor who saves data fetches nothing twice and one module, and keeps what was fetched", async (context) => {
  const host = await hostOf(context, birds);
  const page = await visit(context, "about:blank");
  await page.addInitScript(() => Object.defineProperty(navigator, "connection", { value: { saveData: true } }));
  await assertBirds(page, host.url, 3);
  assert.deepEqual(host.paths, [...new Set(host.paths)]);
  await isKept(page);
  assert.equal(modules(host.paths).length, 1);
  assert.ok(!host.paths.some((path) => path.startsWith("/assets/host-")), host.paths.join());
  await named(page, "button", /^Keep it all for use offline \(\d+ KB\)/).waitFor();

  await page.context().setOffline(true);
  await assertBirds(page, host.url, 3);
  await page.context().setOffline(false);
  await click(page, /^Keep it all/);
  await sees(page, "The whole collection is kept for use offline");
});

test("editing asks before it takes the whole data, and the edits outlast new data", async (context) => {
  const folder = scratch();
  cpSync(birds, folder, { recursive: true });
  const { url } = await hostOf(context, folder);
  const page = await visit(context, `${url}?view=data`);
  assert.match(String(await downloaded(page, "Download")), /"Möwe"@de/);
  await page.getByLabel("Choose files").setInputFiles(OWN);
  await click(named(page, "dialog", "Editing takes the whole data"), "Cancel");
  await becomes(() => rowNames(page, "Sources"), ["birds.ttl"]);
  await page.getByLabel("Choose files").setInputFiles(OWN);
  await click(page, "Load it and edit");
  await becomes(() => rowNames(page, "Sources"), ["birds.ttl", "own.ttl"]);
  await view(page, "History");
  await sees(page, "Load own.ttl");
  await assertBirds(page, url, 4);
  publish(folder, BIRDS, MORE);
  await assertBirds(page, url, 5);
});

/** A site as version 0.1 wrote it, whose settings name a snapshot. Its visitors' copies are stored as they were then. */
async function snapshotSite() {
  const [folder, store, url] = [scratch(), await createStore(), "data-0123456789.trefoil.gz"];
  for (const name of ["birds.ttl", "more.ttl"]) await store.load(readFileSync(join(inputs, name)), { source: name });
  cpSync(inRoot("dist/site"), folder, { recursive: true });
  writeFileSync(join(folder, url), store.snapshot());
  writeFileSync(join(folder, "trefoil.json"), JSON.stringify({ collections: [{ id: "data", title: "Birds", url }] }));
  return folder;
}

test("pages that replace a snapshot of the same data keep what visitors added and removed", async (context) => {
  const folder = await snapshotSite();
  const { url } = await hostOf(context, folder);
  const page = await visit(context, `${url}?view=data`);
  await click(page, "Remove more.ttl");
  await page.getByLabel("Choose files").setInputFiles(OWN);
  await becomes(() => rowNames(page, "Sources"), ["birds.ttl", "own.ttl"]);
  await assertBirds(page, url, 4);
  for (let runs = 0; runs < 2; runs++) {
    publish(folder, BIRDS, MORE);
    await page.goto(`${url}?view=data`);
    await becomes(async () => (await rowNames(page, "Sources")).sort(), ["birds.ttl", "own.ttl"]);
  }
});

test("a visitor who edited nothing moves from an outdated snapshot to the pages", async (context) => {
  const folder = await snapshotSite();
  const { url } = await hostOf(context, folder);
  const page = await visit(context, `${url}?q=bird`);
  await sees(page, "4 hits");
  publish(folder, BIRDS);
  await assertBirds(page, url, 3);
  await becomes(
    () => page.evaluate(async () => (await indexedDB.databases()).map(({ name }) => name)),
    ["trefoil-pages"],
  );
});

test("pages that cannot be fetched are reported, and can be tried again", async (context) => {
  const folder = scratch();
  cpSync(birds, folder, { recursive: true });
  writeFileSync(join(folder, "pages/manifest.json"), "{}");
  const page = await visit(context, `${(await hostOf(context, folder)).url}?q=bird`);
  await sees(page.getByRole("alert"), /The data could not be opened.*manifest/);
  cpSync(birds, folder, { recursive: true });
  await click(page, "Try again");
  await sees(page, "3 hits");
});
