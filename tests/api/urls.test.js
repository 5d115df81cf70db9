import assert from "node:assert/strict";
import { readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { createStore } from "trefoil";
import { listen } from "../../scripts/static-server.js";
import { scratch } from "../support/scratch.js";
import { failure, lines } from "../support/terms.js";

process.env.XDG_CACHE_HOME = scratch();
const [routes, requests] = [{}, []];
const server = await listen((request, response) => {
  requests.push(request);
  (routes[request.url.slice(1)] ?? (() => response.writeHead(404).end()))(response, request);
});
after(server.close);
const at = (name, route) => {
  routes[name] = route;
  return server.url + name;
};
const objects = (store) => Array.from(store, (quad) => quad.object.value).sort();

/** A document that answers conditional requests. */
function versioned(name, validator, condition) {
  const document = { text: "<a:a> <a:b> 1 .", version: 1, sent: 0 };
  document.url = at(name, (response, request) => {
    const tag = validator === "etag" ? `"${document.version}"` : new Date(document.version * 1e9).toUTCString();
    if (request.headers[condition] === tag) return response.writeHead(304).end();
    document.sent++;
    response.writeHead(200, { [validator]: tag }).end(document.text);
  });
  return document;
}

test("a request asks for RDF, takes the caller's headers, and has its final URL as the base", async () => {
  const final = at("deep/final", (response) =>
    response.writeHead(200, { "content-type": "text/html" }).end("<#a> <b> 1 ."),
  );
  const url = at("moved", (response) => response.writeHead(302, { location: final }).end());
  const store = await createStore();
  assert.equal((await store.load(url, { headers: { "x-key": "k" } })).source, url);
  assert.deepEqual([[...store][0].subject.value, requests.at(-1).headers["x-key"]], [`${final}#a`, "k"]);
  assert.match(requests.at(-1).headers.accept, /application\/rdf\+xml.*text\/turtle/);
});

test("the caller's fetch is used", async () => {
  const store = await createStore();
  await store.load(`${server.url}absent`, { fetch: async () => new Response("<a:a> <a:b> 1 .") });
  assert.equal(store.size, 1);
});

test("gzip is read whatever the headers say", async () => {
  for (const headers of [{}, { "content-encoding": "gzip" }, { "content-type": "application/rdf+xml" }]) {
    const url = at("packed", (response) => response.writeHead(200, headers).end(gzipSync("<a:a> <a:b> 1 .")));
    assert.equal((await (await createStore()).load(url)).triples, 1);
  }
});

test("an HTTP error, a failed request, a cut-off download and an HTML page are told apart", async () => {
  const store = await createStore();
  await assert.rejects(
    store.load(`${server.url}absent`),
    failure("network", /HTTP 404/, { source: `${server.url}absent` }),
  );
  await assert.rejects(
    store.load(at("reset", (response) => response.destroy())),
    failure("network", /download the file and drop it/),
  );
  const cut = at("cut", (response) =>
    response.writeHead(200, { "content-length": 9999 }).write("<a:a> <a:b> 1 .\n", () => response.destroy()),
  );
  await assert.rejects(store.load(cut), failure("network", /cut off|failed/));
  await assert.rejects(
    store.load(at("page", (response) => response.end("<!DOCTYPE html><p>Log in"))),
    failure("format", /HTML/),
  );
  await assert.rejects(store.load("<a:a> <a:b> 1 ."), failure("usage", /parse\(\)/));
  assert.deepEqual([store.size, store.sources()], [0, []]);
});

test("a load reports progress as it streams, and can be aborted while it waits", async () => {
  const url = at("endless", (response) =>
    response.writeHead(200, { "content-length": 1e9 }).write("<a:a> <a:b> 1 .\n".repeat(1000)),
  );
  const [store, aborter, seen] = [await createStore(), new AbortController(), []];
  const onProgress = (progress) => seen.push(progress) && setTimeout(() => aborter.abort(), 50);
  await assert.rejects(store.load(url, { signal: aborter.signal, onProgress }), { name: "AbortError" });
  assert.deepEqual([seen[0].totalBytes, seen[0].bytes > 0, store.size], [1e9, true, 0]);
});

for (const [validator, condition] of [
  ["etag", "if-none-match"],
  ["last-modified", "if-modified-since"],
]) {
  test(`refresh reloads by ${validator} only what has changed, and keeps the old triples of a broken document`, async () => {
    const [store, document, steady] = [
      await createStore(),
      versioned("changing", validator, condition),
      versioned("steady", validator, condition),
    ];
    for (const { url } of [document, steady]) await store.load(url);
    assert.deepEqual([await store.refresh(), document.sent], [[], 1]);
    Object.assign(document, { text: "<a:a> <a:b> 2 .", version: 2 });
    assert.deepEqual(
      [(await store.refresh()).map((report) => report.source), objects(store), steady.sent],
      [[document.url], ["1", "2"], 1],
    );
    Object.assign(document, { text: "<a:a> <a:b> 3 . <broken", version: 3 });
    await assert.rejects(store.refresh(), failure("syntax", /./, { source: document.url }));
    assert.deepEqual(objects(store), ["1", "2"]);
  });
}

test("refresh follows a file's time, also after a restart", async () => {
  const [path, persist] = [join(scratch(), "data.ttl"), scratch()];
  writeFileSync(path, "<a:a> <a:b> 1 .");
  const first = await createStore({ persist });
  await first.load(path, { graph: "urn:g" });
  await first.close();
  const store = await createStore({ persist });
  assert.deepEqual(await store.refresh(), []);
  writeFileSync(path, "<a:a> <a:b> 2 .");
  utimesSync(path, 1, 1);
  await store.refresh();
  assert.match(lines(store).join(), /^<a:a> <a:b> "2"\S+ <urn:g> \.$/);
  await store.close();
});

test("the cache spares the download and the parsing, works offline, and survives damage", async () => {
  const document = versioned("cached", "etag", "if-none-match");
  const visit = async () => {
    const store = await createStore();
    const { cached = false, format } = await store.load(document.url, { cache: true });
    const [{ source, line, object }] = store.triples();
    assert.deepEqual([source, line, format], [document.url, 1, "turtle"]);
    return [cached, object.value, document.sent];
  };
  assert.deepEqual(
    [await visit(), await visit()],
    [
      [false, "1", 1],
      [true, "1", 1],
    ],
  );
  Object.assign(document, { text: "<a:a> <a:b> 2 .", version: 2 });
  assert.deepEqual(await visit(), [false, "2", 2]);
  const folder = join(process.env.XDG_CACHE_HOME, "trefoil/documents");
  writeFileSync(join(folder, readdirSync(folder)[0]), '{"version":{"etag":"\\"2\\""}}\ndamage');
  assert.deepEqual(await visit(), [false, "2", 3]);
  at("cached", (response) => response.destroy());
  assert.deepEqual(await visit(), [true, "2", 3]);
});
