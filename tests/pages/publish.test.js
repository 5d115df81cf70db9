// `trefoil publish`, and pages as the input of `load` and of the commands.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { createStore } from "trefoil";
import { openPages } from "trefoil/pages";
import { createStore as createInWorker } from "trefoil/worker";
import { trefoil } from "../support/command.js";
import { fileOf, hostOf, libraryWith, manifestOf, pageNames, published, sorted } from "../support/pages.js";
import { scratch } from "../support/scratch.js";
import { failure } from "../support/terms.js";

const file = fileOf(`${libraryWith(20)} :g { :art :rating [ :stars 5 ] } <relative> :p 1 .`);
const folder = published(file);
const contents = (place) => readdirSync(place).map((name) => [name, readFileSync(join(place, name))]);

async function loaded(input, options) {
  const store = await createStore();
  await store.load(input, options);
  return store;
}

test("the same data gives the same files, wherever it lies, and the report counts them", () => {
  const [copy, output] = [join(scratch(), "data.trig"), join(scratch(), "new/folder")];
  writeFileSync(copy, readFileSync(file));
  const { stdout } = trefoil(["publish", copy, "-o", output, "--page-size", "600", "--json"]);
  assert.deepEqual(contents(output), contents(folder));
  const { triples, bytes } = manifestOf(folder);
  assert.deepEqual(JSON.parse(stdout), { output, triples, files: contents(folder).length, bytes, keptFiles: 0 });
});

test("publishing again keeps the version before and other files, and drops older versions", () => {
  const output = scratch();
  writeFileSync(join(output, "notes.txt"), "mine");
  const roots = [1, 2, 3].map((count) => manifestOf(published(fileOf(libraryWith(count)), output)).root);
  const present = readdirSync(output);
  assert.deepEqual(
    [...roots, "notes.txt"].map((name) => present.includes(name)),
    [false, true, true, true],
  );
});

test("a wrong use or an unusable folder is refused, and nothing is overwritten", () => {
  const app = scratch();
  writeFileSync(join(app, "manifest.json"), '{"name":"App"}');
  for (const [args, status, message] of [
    [[file], 2, /give -o DIR/],
    [[file, "-o", app], 2, /another manifest\.json/],
    [[file, "-o", file], 1, /cannot be written/],
    [[file, "-o", scratch(), "--page-size", "0"], 2, /above 0/],
    [[app, "-o", scratch()], 1, /holds no pages/],
    [[scratch(), "-o", scratch()], 1, /holds no pages/],
  ]) {
    const result = trefoil(["publish", ...args]);
    assert.deepEqual([result.status, message.test(result.stderr)], [status, true], `${args}: ${result.stderr}`);
  }
  assert.deepEqual(readdirSync(app), ["manifest.json"]);
});

test("`load` takes a path or URL of the folder or its manifest, with sources and lines but no path of the disk", async () => {
  const [host, original] = [await hostOf(folder), await loaded(file, { base: "http://base.invalid/data.trig" })];
  const places = [folder, join(folder, "manifest.json"), pathToFileURL(folder)];
  for (const place of [...places, host.url, host.url.slice(0, -1), `${host.url}manifest.json`]) {
    const store = await loaded(place);
    assert.deepEqual(sorted(store.triples()), sorted(original.triples()), String(place));
    assert.deepEqual(store.sources(), [{ source: "data.trig", triples: original.size }]);
    assert.ok(!store.serialize({ format: "nquads" }).includes(dirname(file)));
    assert.deepEqual([store.unload(String(place)), store.size], [original.size, 0]);
  }
  host.fault = ({ name, response }) => name === "" && response.setHeader("content-type", "text/html").end("<html>");
  const [inWorker, progress] = [await createInWorker(), []];
  const report = await inWorker.load(host.url, { source: "mine", onProgress: (step) => progress.push(step) });
  assert.deepEqual([report.sources, report.triples], [["mine"], original.size]);
  assert.equal(progress.at(-1).bytes, progress.at(-1).totalBytes);
});

test("a load of pages that fails or is aborted leaves the store as it was", async () => {
  const [host, store, aborter] = [await hostOf(folder), await createStore(), new AbortController()];
  host.fault = ({ response }) => host.requests.length > 5 && response.end("damaged");
  await assert.rejects(store.load(host.url), failure("snapshot", /\.bin/));
  await assert.rejects(store.load(folder, { signal: aborter.signal, onProgress: () => aborter.abort() }), {
    name: "AbortError",
  });
  await assert.rejects(store.load(folder, { maxBytes: 1000 }), failure("limit"));
  await assert.rejects(store.load(readFileSync(join(folder, "manifest.json"))), failure("usage", /URL or path/));
  assert.equal(store.size, 0);
});

test("`refresh` loads pages again only when they have been published again", async () => {
  const output = published(fileOf(libraryWith(1)));
  const host = await hostOf(output);
  host.fault = ({ name, response }) =>
    name === "manifest.json" && void response.setHeader("etag", `"${manifestOf(output).root}"`);
  const stores = [await loaded(output), await loaded(host.url)];
  for (const store of stores) assert.deepEqual(await store.refresh(), []);
  published(fileOf(libraryWith(2)), output);
  for (const store of stores)
    assert.deepEqual([(await store.refresh()).length, store.search("Pamphlet").total], [1, 2]);
});

test("the profile is published, and serves a store that was given none", async () => {
  const [profile, data] = [join(scratch(), "profile.json"), fileOf(':a :kind :Boat ; :called "Argo" .')];
  writeFileSync(profile, JSON.stringify({ types: [":kind"], labels: [":called"] }));
  const output = published(data, undefined, ["--profile", profile]);
  const pages = await openPages(published(output));
  assert.equal((await pages.search("Boat").finally(pages.close)).hits[0].label, "Argo");
  assert.match(trefoil(["search", "Boat", output]).stdout, /Argo/);
  const own = await createStore({ profile: { types: ["http://example.org/kind"] } });
  await own.load(output);
  assert.equal(own.search("Boat").hits[0].label, "a");
});

test("commands take pages, and name a file that is missing", () => {
  assert.match(trefoil(["ask", "books by bratko", folder]).stdout, /Prolog Programming/);
  const copy = published(folder);
  assert.match(trefoil(["stats", copy]).stdout, /source +data\.trig/);
  for (const name of pageNames(copy)) if (name !== manifestOf(copy).root) rmSync(join(copy, name));
  assert.match(trefoil(["stats", copy]).stderr, /\.bin: A file of the pages cannot be read/);
});
