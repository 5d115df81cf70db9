import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createStore, factory } from "trefoil";
import { wordnetFile } from "../../scripts/data/wordnet.js";
import { MAIN, trefoil } from "../support/command.js";
import { BIBLIOGRAPHY, scratch } from "../support/scratch.js";
import { lines, quad, storeOf } from "../support/terms.js";

function file(name, content) {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

async function linesOf(path) {
  const store = await createStore();
  await store.load(path);
  return lines(store);
}

test("convert goes through every format by its extension", async () => {
  const folder = scratch();
  let input = BIBLIOGRAPHY;
  for (const extension of ["ttl", "nt.gz", "jsonld", "trefoil", "trig", "nq", "trefoil.gz", "rdf"]) {
    const output = join(folder, `data.${extension}`);
    assert.equal(trefoil(["convert", input, "-o", output]).status, 0);
    input = output;
  }
  assert.deepEqual(await linesOf(input), await linesOf(BIBLIOGRAPHY));
  assert.equal(
    trefoil(["convert", "-", "-o", "-", "--to", "nt"], { input: "<a:a> a <a:b> ." }).stdout,
    "<a:a> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <a:b> .\n",
  );
});

test("SQLite loads the five tables with every literal intact", async () => {
  const texts = ["it's", "'); DROP TABLE triples; --", "a\r\nb\n.quit\n", "nul\0inside", "é𝄞\\", "", "007"];
  const store = await storeOf(':a :p :b, [] . :g { :a :q "x"@en, 1 }');
  for (const text of texts) store.add(quad("a", "text", factory.literal(text)));
  const [script, database] = ["data.sql", "data.db"].map((name) => join(scratch(), name));
  trefoil(["convert", file("data.trefoil", store.snapshot()), "-o", script]);
  execFileSync("sqlite3", ["-bail", database], { input: readFileSync(script) });
  const ask = (sql) => JSON.parse(execFileSync("sqlite3", ["-json", database, sql], { encoding: "utf8" }) || "[]");
  assert.deepEqual(
    ask("SELECT name FROM sqlite_master WHERE type = 'table'").map((row) => row.name),
    ["namespaces", "resources", "literals", "predicates", "triples"],
  );
  const found =
    ask(`SELECT hex(l.value) AS bytes FROM triples t JOIN literals l ON l.id = t.literal JOIN predicates p ON p.id = t.predicate
    JOIN resources r ON r.id = p.resource JOIN namespaces n ON n.id = r.namespace WHERE n.iri || r.name = 'http://example.org/text'`);
  assert.deepEqual(found.map((row) => Buffer.from(row.bytes, "hex").toString()).sort(), texts.toSorted());
  assert.deepEqual(
    [ask("SELECT count(*) AS n, count(graph) AS named FROM triples"), ask("PRAGMA foreign_key_check")],
    [[{ n: store.size, named: 2 }], []],
  );
});

test("an output is never left half written", async () => {
  const output = file("out.ttl", "earlier");
  const failed = trefoil(["convert", file("graphs.nq", "<a:a> <a:b> <a:c> <a:g> ."), "-o", output]);
  assert.deepEqual([failed.status, /a:g/.test(failed.stderr)], [1, true]);
  const watcher = watch(join(output, ".."));
  const writer = spawn(process.execPath, [MAIN, "convert", await wordnetFile(), "-o", output]);
  await once(watcher, "change");
  watcher.close();
  writer.kill("SIGINT");
  assert.deepEqual(
    [await once(writer, "close"), readdirSync(join(output, "..")), readFileSync(output, "utf8")],
    [[null, "SIGINT"], ["out.ttl"], "earlier"],
  );
});

test("search prints a table or JSON, and no control character", () => {
  assert.match(
    trefoil(["search", "Book [author: Bratko] show year", BIBLIOGRAPHY]).stdout,
    /^name +resource +class +year\nProlog Programming .* bib:bratko1986 +Textbook +1986\n$/,
  );
  const { total, related } = JSON.parse(
    trefoil(["search", "Book [year = 1979]", BIBLIOGRAPHY, "--json", "--related"]).stdout,
  );
  assert.deepEqual([total, related[0].label], [1, "Algorithm = Logic + Control"]);
  const { stdout } = trefoil([
    "search",
    "C",
    file("loud.ttl", '<a:a> a <a:C> ; <http://www.w3.org/2000/01/rdf-schema#label> "\\u001B[2J" .'),
  ]);
  assert.ok(stdout.includes("\\u001b[2J") && !stdout.includes("\x1b"));
});

test("ask prints the hits, and apart from them how it read the text", () => {
  const { stdout, stderr } = trefoil(["ask", "splendid books by Bratko", BIBLIOGRAPHY]);
  assert.match(stdout, /^name +resource +class\nProlog Programming .* bib:bratko1986 +Textbook\n$/);
  assert.match(stderr, /^Read as: .*\nSearch: Book \[author: Ivan Bratko\]\nLeft out: splendid\n/m);
  const { search, total } = JSON.parse(trefoil(["ask", "articles before 1975", BIBLIOGRAPHY, "--json"]).stdout);
  assert.deepEqual([search, total], ["Article [year < 1975]", 1]);
});

test("query answers from an argument or a file, and explains", () => {
  const query = "SELECT ?year { bib:codd1970 bib:year ?year }";
  assert.equal(
    JSON.parse(trefoil(["query", `@${file("q.rq", `\ufeff${query}`)}`, BIBLIOGRAPHY, "--json"]).stdout).results
      .bindings[0].year.value,
    "1970",
  );
  assert.equal(trefoil(["query", query, BIBLIOGRAPHY, "--to", "csv"]).stdout, "year\r\n1970\r\n");
  assert.match(
    trefoil(["query", query, BIBLIOGRAPHY, "--explain"]).stdout,
    /estimated +actual.*\n1 +1 .* scan bib:codd1970 bib:year \?year/s,
  );
  assert.match(trefoil(["query", "DESCRIBE bib:codd", BIBLIOGRAPHY]).stdout, /bib:codd a bib:Person ;/);
  assert.equal(
    trefoil(["query", "ASK { ?x a bib:Publication }", BIBLIOGRAPHY, "--entailment", "rdfs"]).stdout,
    "true\n",
  );
});

test("stats counts, and warnings have their line", () => {
  const path = file("slip.ttl", "\n<a:a b> <a:b> 1 .");
  const { stdout, stderr } = trefoil(["stats", path, "--json"]);
  assert.deepEqual([JSON.parse(stdout).triples, stderr.startsWith(`${path}:2: warning: `)], [1, true]);
  assert.equal(trefoil(["stats", path, "--strict"]).status, 1);
});

test("errors are placed, and the exit code tells a failure from a wrong use", () => {
  const broken = file("broken.ttl", "<a:a> <a:b> 1 .\n<a:a> ; ");
  const outcome = (...args) => {
    const { status, stderr } = trefoil(args);
    return `${status} ${stderr}`;
  };
  assert.ok(outcome("stats", broken).startsWith(`1 ${broken}:2:7: `));
  assert.match(outcome("search", "Book [", BIBLIOGRAPHY), /^1 search:1:7: Expected/);
  assert.match(outcome("stats", "absent.ttl"), /^1 absent.ttl: The file cannot be read/);
  assert.equal(JSON.parse(trefoil(["stats", broken, "--json"]).stderr).error.line, 2);
  for (const args of [
    [],
    ["sing"],
    ["stats"],
    ["stats", broken, "--loud"],
    ["convert", broken],
    ["convert", broken, "-o", "x.docx"],
    ["serve", broken, "--port", "x"],
  ])
    assert.match(outcome(...args), /^2 trefoil: /, String(args));
  assert.match(trefoil(["--help"]).stdout, /convert.*search.*query.*stats.*site.*serve/s);
  assert.match(trefoil(["serve", "--help"]).stdout, /--allow-origin/);
});

test("progress is shown on a terminal only", () => {
  const pretend = ["--import", "data:text/javascript,process.stderr.isTTY=true"];
  assert.match(
    trefoil(["stats", BIBLIOGRAPHY], { env: { ...process.env, NODE_OPTIONS: pretend.join("=") } }).stderr,
    /100% +\d+ triples/,
  );
  assert.equal(trefoil(["stats", BIBLIOGRAPHY]).stderr, "");
});

test("search takes a profile, tells why, and suggests a value", () => {
  const data = file("pets.ttl", 'PREFIX my: <urn:my:> my:t1 my:genus my:Cat ; my:caption "Tom" ; my:coat "tabby" .');
  const profile = file("profile.json", '\ufeff{ "types": ["my:genus"], "labels": ["my:caption"] }');
  assert.match(trefoil(["search", "cats", data, "--profile", profile, "--why"]).stdout, /Tom:\n.*t1.*genus.*Cat/);
  assert.match(trefoil(["search", "cats [coat: taby]", data, "--profile", profile]).stderr, /Did you mean "tabby"/);
  for (const wrong of [
    file("wrong.json", "{ types"),
    file("wrong.json", '{ "type": [] }'),
    join(scratch(), "wrong.json"),
  ]) {
    const { status, stderr } = trefoil(["search", "cats", data, "--profile", wrong]);
    assert.deepEqual([status, /wrong\.json.*profile cannot be used/.test(stderr)], [2, true], stderr);
  }
});
