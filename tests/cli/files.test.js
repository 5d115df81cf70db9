import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";
import { gunzipSync } from "node:zlib";
import { createStore } from "trefoil";
import { listen } from "../../scripts/static-server.js";
import { MAIN, trefoil } from "../support/command.js";
import { inRoot, scratch } from "../support/scratch.js";
import { lines } from "../support/terms.js";

const TRIPLE = '<a:a> <a:b> "c" .\n';
const edge = (name) => inRoot(`tests/fixtures/edges/${name}`);
const inBackground = (...args) => promisify(execFile)(process.execPath, [MAIN, ...args]);
const convertTo = (output, options) =>
  trefoil(["convert", "-", "--to", "nt", "-o", output], { input: TRIPLE, ...options });

/** A new folder with these files, and a function that gives a path in it. */
function folderWith(files = {}) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), content);
  }
  return (name = "") => join(folder, name);
}

test("an output keeps its mode and its links", () => {
  const at = folderWith({ "real/private.nt": "old", "shared.nt": "old" });
  fs.chmodSync(at("real/private.nt"), 0o640);
  fs.symlinkSync("real/private.nt", at("link.nt"));
  fs.symlinkSync("real/new.nt", at("dangling.nt"));
  fs.linkSync(at("shared.nt"), at("hard.nt"));
  for (const name of ["link.nt", "dangling.nt", "hard.nt"]) assert.equal(convertTo(at(name)).status, 0);
  for (const name of ["real/private.nt", "real/new.nt", "shared.nt"])
    assert.equal(fs.readFileSync(at(name), "utf8"), TRIPLE);
  assert.equal(fs.statSync(at("real/private.nt")).mode & 0o777, 0o640);
  assert.deepEqual(
    [fs.readlinkSync(at("link.nt")), fs.readdirSync(at("real"))],
    ["real/private.nt", ["new.nt", "private.nt"]],
  );
  fs.symlinkSync("loop.nt", at("loop.nt"));
  assert.match(convertTo(at("loop.nt")).stderr, /loop of symbolic links/);
});

test("an output that is a pipe or an open descriptor is written through", async () => {
  const at = folderWith({ "in.nt": TRIPLE, log: "earlier\n" });
  execFileSync("mkfifo", [at("pipe.nt")]);
  const [read] = await Promise.all([
    fs.promises.readFile(at("pipe.nt"), "utf8"),
    inBackground("convert", at("in.nt"), "-o", at("pipe.nt")),
  ]);
  assert.deepEqual([read, fs.lstatSync(at("pipe.nt")).isFIFO()], [TRIPLE, true]);
  fs.symlinkSync("/dev/fd/1", at("stdout"));
  assert.equal(convertTo(at("stdout")).stdout, TRIPLE);
  convertTo(at("stdout"), { stdio: ["pipe", fs.openSync(at("log"), "a"), "inherit"] });
  assert.equal(fs.readFileSync(at("log"), "utf8"), `earlier\n${TRIPLE}`);
});

/** The data of a site, after checking that none of the files that were made for it has a secret. */
async function published(secrets, ...args) {
  const folder = join(scratch(), "site");
  const { stderr } = await inBackground("site", ...args, "-o", folder);
  const settings = fs.readFileSync(join(folder, "trefoil.json"), "utf8");
  const pages = join(folder, "pages");
  const store = await createStore();
  await store.load(pages);
  const unpacked = (name) => gunzipSync(fs.readFileSync(join(pages, name))).toString("latin1");
  for (const text of [
    settings,
    ...fs
      .readdirSync(pages)
      .filter((name) => name.endsWith(".bin"))
      .map(unpacked),
    JSON.stringify([store.sources(), store.prefixes(), lines(store)]),
  ])
    assert.doesNotMatch(text, secrets);
  return {
    store,
    stderr,
    sources: store
      .sources()
      .map(({ source }) => source)
      .sort(),
  };
}

test("a site has no token of its input's URL, nor of the URL that it is redirected to", async () => {
  const server = await listen((request, response) => {
    if (request.url.startsWith("/get"))
      response.writeHead(302, { location: `/data?signature=SECRET${request.url.at(-1)}` }).end();
    else response.end(`@prefix : <#> . <> :part "${request.url.at(-1)}" .`);
  });
  after(server.close);
  const { store, sources } = await published(
    /SECRET/,
    `${server.url}get?token=SECRET1`,
    `${server.url}get?token=SECRET2`,
  );
  assert.deepEqual(sources, [`${server.url}get`, `${server.url}get (2)`]);
  assert.deepEqual(Array.from(store.subjects(), ({ value }) => value).sort(), [
    `${server.url}data`,
    `${server.url}data?2`,
  ]);
});

test("a snapshot's sources have no token of their URL", async () => {
  const server = await listen((_, response) => response.end(TRIPLE));
  after(server.close);
  const saved = join(scratch(), "saved.trefoil");
  await inBackground("convert", `${server.url}data?token=SECRET`, "-o", saved);
  assert.deepEqual((await (await createStore()).load(saved)).sources, [`${server.url}data`]);
});

test("a site has no path of the publisher's disk, and links between its files still hold", async () => {
  const at = folderWith({
    "a/data.ttl":
      "@prefix : <#> . :it :sees <../b/data.ttl#it> . <> <http://www.w3.org/2002/07/owl#imports> <more.jsonld> .",
    "a/more.jsonld": '{"@context": "context.json", "@id": "", "name": "more"}',
    "a/context.json": '{"@context": {"name": "a:name"}}',
    "b/data.ttl": '<#it> <a:name> "B" .',
    "saved.nt": TRIPLE,
  });
  trefoil(["convert", at("saved.nt"), "-o", at("saved.trefoil")]);
  const inputs = ["a/data.ttl", "b/data.ttl", "saved.trefoil"].map(at);
  const { store, sources } = await published(/file:|trefoil-test/, ...inputs, "--imports", "--fetch-contexts");
  assert.deepEqual(
    sources.map((source) => source.replace(/ \[\d]/, "")),
    ["data.ttl", "data.ttl (2)", "more.jsonld", "saved.nt"],
  );
  assert.equal(store.query('ASK { ?a ?sees [ <a:name> "B" ] . ?b owl:imports [ <a:name> "more" ] }').value, true);

  const elsewhere = folderWith({ "data.ttl": '<#it> <a:name> "C" .' });
  const apart = await published(/file:|trefoil-test/, at("b/data.ttl"), elsewhere("data.ttl"));
  assert.equal([...apart.store.subjects()].length, 2);

  trefoil(["convert", at("b/data.ttl"), "-o", at("resolved.nt")]);
  assert.match((await published(/SECRET/, at("resolved.nt"))).stderr, /warning: The data names local files/);
});

test("imports are reported unless they are followed or listed", () => {
  const outcome = (...args) => {
    const { stdout, stderr } = trefoil(["stats", "--json", edge("imports.ttl"), ...args]);
    return [JSON.parse(stdout).triples, /imports\.ttl:2: warning: .*imported\.ttl.*--imports/.test(stderr)];
  };
  assert.deepEqual(
    [outcome(), outcome("--imports"), outcome(edge("imported.ttl"))],
    [
      [3, true],
      [4, false],
      [4, false],
    ],
  );
});

test("a context is given as a file, or fetched when that is allowed", () => {
  const at = folderWith({
    "remote.jsonld": '{"@context": "https://example.org/context?v=1", "@id": "a:a", "b": "c"}',
    "relative.jsonld": '{"@context": "context.json", "@id": "a:a", "b": "c"}',
    "context.json": '{"@context": {"b": "a:b"}}',
  });
  const convert = (name, ...args) => trefoil(["convert", at(name), "--to", "nt", "-o", "-", ...args]);
  assert.match(convert("remote.jsonld").stderr, /--context URL=FILE.*--fetch-contexts/);
  assert.equal(
    convert("remote.jsonld", "--context", `https://example.org/context?v=1=${at("context.json")}`).stdout,
    TRIPLE,
  );
  assert.equal(convert("relative.jsonld", "--context", `${at("context.json")}=${at("context.json")}`).stdout, TRIPLE);
  assert.equal(convert("relative.jsonld", "--fetch-contexts").stdout, TRIPLE);
  assert.equal(convert("remote.jsonld", "--context", "context.json").status, 2);
});

test("query takes bindings and a slice", () => {
  const ask = (...args) =>
    trefoil(["query", "SELECT ?o { ?s ?p ?o VALUES ?twice { 1 2 } } ORDER BY ?o", "-", "--to", "csv", ...args], {
      input: '<a:a> <http://www.w3.org/2000/01/rdf-schema#label> "x", "y", "z" ; <a:b> "w" .',
    });
  assert.equal(ask("--bind", "p=rdfs:label", "--distinct", "--offset", "1", "--limit", "1").stdout, "o\r\ny\r\n");
  assert.equal(ask("--bind", 'o="w"').stdout, "o\r\nw\r\nw\r\n");
  assert.equal(ask("--bind", "o=w").status, 2);
});
