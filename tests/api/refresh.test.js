// `refresh` and `cache` never put another document, or none, in place of the one that was asked for.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { createStore } from "trefoil";
import { listen } from "../../scripts/static-server.js";
import { scratch } from "../support/scratch.js";
import { failure } from "../support/terms.js";

process.env.XDG_CACHE_HOME = scratch();
const CACHE = join(process.env.XDG_CACHE_HOME, "trefoil/documents");
const routes = {};
const server = await listen((request, response) => routes[request.url.slice(1)](response, request));
after(server.close);

function at(name, route) {
  routes[name] = route;
  return server.url + name;
}

const says = (text) => `<a:a> <a:b> "${text}" .`;
const objects = (store) => Array.from(store, (quad) => quad.object.value).sort();
const offline = (response) => response.destroy();

/** What a new store gets through the cache, and whether that was the copy. */
async function visit(address, options) {
  const store = await createStore();
  const { cached } = await store.load(address, { cache: true, ...options });
  return `${objects(store)}${cached ? " cached" : ""}`;
}

/** A document that depends on a request header, with one ETag for all its variants. */
function varying(name, header, vary = header) {
  return at(name, (response, { headers }) => {
    if (headers["if-none-match"] === '"1"') return response.writeHead(304, { vary }).end();
    response.writeHead(200, { etag: '"1"', vary }).end(says(headers[header] ?? "default"));
  });
}

/** Two project folders, each with a data.ttl of the same size and time. */
function twoProjects(context) {
  const start = process.cwd();
  context.after(() => process.chdir(start));
  return ["one", "two"].map((name) => {
    const folder = scratch();
    writeFileSync(join(folder, "data.ttl"), says(name));
    utimesSync(join(folder, "data.ttl"), 1, 1);
    return folder;
  });
}

test("a 202 or 204 without a document is a network error, and the triples and the cached copy stay", async () => {
  const url = at("challenged", (response) => response.end(says("kept")));
  const store = await createStore();
  await store.load(url, { cache: true });
  const challenges = [
    [202, ""],
    [204, ""],
    [205, ""],
    [202, "<!DOCTYPE html><script></script>"],
    [202, '{"state": "queued"}'],
  ];
  for (const [status, body] of challenges) {
    at("challenged", (response) => response.writeHead(status).end(body));
    const refused = failure("network", new RegExp(`HTTP ${status}`), { source: url });
    await assert.rejects(store.refresh(), refused);
    await assert.rejects(store.load(url), refused);
    await assert.rejects(store.load(url, { cache: true }), refused);
    await assert.rejects(store.load(await fetch(url)), refused);
    assert.deepEqual(objects(store), ["kept"]);
  }
  at("challenged", offline);
  assert.equal(await visit(url), "kept cached");
});

test("a 202 with a document is read, and an empty 200 is an empty document", async () => {
  const store = await createStore();
  await store.load(at("emptied", (response) => response.writeHead(202).end(says("here"))));
  assert.equal(store.size, 1);
  at("emptied", (response) => response.end());
  await store.refresh();
  assert.equal(store.size, 0);
});

test("a relative path stays the same file after a change of folder, and keeps its name", async (context) => {
  const [one, two] = twoProjects(context);
  process.chdir(one);
  const store = await createStore({ persist: "store" });
  await store.load("data.ttl");
  assert.deepEqual([await visit("data.ttl"), await visit("data.ttl")], ["one", "one cached"]);

  process.chdir(two);
  assert.equal(await visit("data.ttl"), "two");
  assert.deepEqual([store.sourcesFrom("data.ttl"), store.sourcesFrom(join(one, "data.ttl"))], [[], ["data.ttl"]]);
  writeFileSync(join(one, "data.ttl"), says("one, changed"));
  await store.refresh();
  await store.compactJournal();
  await store.close();
  assert.deepEqual(readdirSync(two), ["data.ttl"]);

  writeFileSync(join(one, "data.ttl"), says("one, changed again"));
  const again = await createStore({ persist: join(one, "store") });
  assert.deepEqual(objects(again), ["one, changed"]);
  await again.refresh();
  assert.deepEqual([objects(again), again.sources()], [["one, changed again"], [{ source: "data.ttl", triples: 1 }]]);
  await again.close();
});

test("a path that leaves a linked folder means what it means to the system", async (context) => {
  const [one, two] = twoProjects(context);
  mkdirSync(join(two, "inner"));
  symlinkSync(join(two, "inner"), join(one, "link"));
  process.chdir(one);
  assert.equal(await visit("link/../data.ttl"), "two");
});

test("the cache keeps each language, also offline", async () => {
  const url = varying("languages", "accept-language");
  const inLanguage = (language) => visit(url, { headers: { "Accept-Language": language } });
  assert.deepEqual([await inLanguage("de"), await inLanguage("fr"), await inLanguage("de")], ["de", "fr", "de cached"]);
  at("languages", offline);
  assert.equal(await inLanguage("fr"), "fr cached");
  await assert.rejects(inLanguage("it"), failure("network"));
});

test("the cache heeds the headers that Vary names and no others, and stores none of their values", async () => {
  const url = varying("teams", "x-team", "Accept-Encoding, X-Team");
  const seen = [];
  for (const team of ["secret-red", "secret-red", "secret-blue", undefined])
    seen.push(await visit(url, { headers: { "x-trace": `${seen.length}`, ...(team && { "x-team": team }) } }));
  assert.deepEqual(seen, ["secret-red", "secret-red cached", "secret-blue", "default"]);

  const guarded = at("guarded", (response) => response.writeHead(200, { vary: "authorization" }).end(says("private")));
  const persist = scratch();
  const store = await createStore({ persist });
  await store.load(guarded, { cache: true, headers: { authorization: "Bearer hunter2" } });
  await store.close();
  for (const folder of [CACHE, persist])
    for (const name of readdirSync(folder)) assert.ok(!readFileSync(join(folder, name)).includes("hunter2"));
});

test("a copy is not reused for `Vary: *`, nor for headers that the caller's fetch adds", async () => {
  const anything = varying("anything", "x-team", "*");
  assert.deepEqual([await visit(anything), await visit(anything)], ["default", "default"]);
  const url = varying("wrapped", "x-team");
  const as = (team) => (address, init) => fetch(address, { ...init, headers: [...init.headers, ["x-team", team]] });
  assert.deepEqual([await visit(url, { fetch: as("red") }), await visit(url, { fetch: as("blue") })], ["red", "blue"]);
});

test("refresh asks for each source's own variant, also after a restart, or says that it cannot", async () => {
  const url = at("each", (response, { headers }) =>
    response
      .writeHead(200, { vary: "accept-language, x-team" })
      .end(says(headers["x-team"] ?? headers["accept-language"])),
  );
  const persist = scratch();
  const store = await createStore({ persist });
  for (const source of ["de", "fr"]) await store.load(url, { source, headers: { "accept-language": source } });
  for (const source of ["blue", "red"]) await store.load(url, { source, headers: { "x-team": source } });
  assert.deepEqual([(await store.refresh()).length, objects(store)], [4, ["blue", "de", "fr", "red"]]);
  await store.close();

  const again = await createStore({ persist });
  await assert.rejects(again.refresh(), failure("usage", /x-team/));
  assert.deepEqual([(await again.refresh("fr")).length, objects(again)], [1, ["blue", "de", "fr", "red"]]);
  await again.close();
});

test("a redirect to another document is a change, even if that has the same validator", async () => {
  const pointTo = (target) => at("latest", (response) => response.writeHead(302, { location: target }).end());
  const edition = (name) =>
    at(name, (response, { headers }) =>
      headers["if-none-match"]
        ? response.writeHead(304).end()
        : response.writeHead(200, { etag: '"1"' }).end(says(name)),
    );
  const store = await createStore();
  await store.load(pointTo(edition("first")));
  assert.deepEqual(await store.refresh(), []);
  pointTo(edition("second"));
  await store.refresh();
  assert.deepEqual(objects(store), ["second"]);
});

test("a load waits as Retry-After asks", async () => {
  let refusals = 2;
  const url = at("busy", (response) =>
    refusals-- > 0 ? response.writeHead(429, { "retry-after": "0" }).end() : response.end(says("at last")),
  );
  assert.equal(await visit(url), "at last");
});

test("a cache entry and a source's relative path of version 1 are still used", async (context) => {
  const [one] = twoProjects(context);
  const fixtures = new URL("../fixtures/version-1/", import.meta.url);
  cpSync(new URL("cache", fixtures), CACHE, { recursive: true });
  const unchanged = async () => new Response(null, { status: 304 });
  assert.equal(await visit("http://example.org/data.ttl", { fetch: unchanged }), "stored cached");

  cpSync(new URL("relative-source", fixtures), join(one, "store"), { recursive: true });
  process.chdir(one);
  const store = await createStore({ persist: "store" });
  assert.deepEqual([objects(store), store.sourcesFrom("data.ttl")], [["stored"], ["data.ttl"]]);
  await store.refresh();
  assert.deepEqual([objects(store), store.sources()], [["one"], [{ source: "data.ttl", triples: 1 }]]);
  await store.close();
});
