import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { DataFactory } from "n3";
import { isomorphic } from "rdf-isomorphic";
import { createStore, factory } from "trefoil";
import { lines } from "../support/terms.js";
import { failuresOf, parse, read, skip, testsOf } from "./manifest.js";
import { assertSameRows, expectedSolutions, fromJson, fromXml, normalTable, withoutRepeats } from "./results.js";

const exceptions = JSON.parse(readFileSync(new URL("sparql-exceptions.json", import.meta.url)));

/** `named` lists pairs of a document's URL and a graph's name. */
async function storeWith(defaults, named) {
  const store = await createStore();
  for (const url of defaults) await store.load(read(url), { base: url });
  for (const [url, graph] of named) await store.load(read(url), { base: url, graph: factory.namedNode(graph) });
  return store;
}

const values = (node, property) => node.all(property).map(({ value }) => value);
const regimesOf = (action) =>
  action.all("entailmentRegime").flatMap((list) => list.items().map(({ value }) => value.split("/").pop()));

async function checkSolutions(result, url, { ordered, mayDropRepeats }) {
  const expected = await expectedSolutions(url);
  const direct = result.type === "boolean" ? result.value : [...result];
  for (const actual of [direct, fromJson(result.serialize("json")), await fromXml(result.serialize("xml"))]) {
    if (result.type === "boolean") assert.equal(actual, expected);
    else if (mayDropRepeats) assertSameRows(withoutRepeats(actual), withoutRepeats(expected), { ordered });
    else assertSameRows(actual, expected, { ordered });
  }
  if (result.type === "solutions") assert.equal(result.count(), direct.length);
}

async function checkQuery({ get }) {
  const [action, resultUrl] = [get("action"), get("result").value];
  const base = action.get("query").value;
  const text = read(base).toString();
  const fromClauses = Array.from(
    text.matchAll(/^\s*FROM\s+(?:NAMED\s+)?<(.+?)>/gim),
    (match) => new URL(match[1], base).href,
  );
  const graphs = new Set([...values(action, "graphData"), ...fromClauses]);
  const store = await storeWith(values(action, "data"), graphs.entries());
  const entailment = ["RDFS", "RDF"].find((regime) => regimesOf(action).includes(regime))?.toLowerCase();
  const tableFormat = /\.(csv|tsv)$/.exec(resultUrl)?.[1];
  const comparison = { ordered: /ORDER BY[^}]*$/i.test(text), mayDropRepeats: Boolean(get("resultCardinality")) };
  for (const optimize of [true, false]) {
    const result = store.query(text, { base, entailment, optimize });
    if (tableFormat) assert.equal(normalTable(result.serialize(tableFormat)), normalTable(read(resultUrl).toString()));
    else if (result.type === "quads") assert.ok(isomorphic([...result], parse(resultUrl)), lines(result).join("\n"));
    else await checkSolutions(result, resultUrl, comparison);
  }
}

async function checkUpdate({ get }) {
  const graphsOf = (state) => state.all("graphData").map((data) => [data.get("graph").value, data.get("label").value]);
  const [before, after] = [get("action"), get("result")];
  const store = await storeWith(values(before, "data"), graphsOf(before));
  const base = before.get("request").value;
  store.update(read(base).toString(), { base });
  const inGraph = ([url, name]) =>
    parse(url).map(({ subject, predicate, object }) =>
      DataFactory.quad(subject, predicate, object, DataFactory.namedNode(name)),
    );
  const expected = [...values(after, "data").flatMap(parse), ...graphsOf(after).flatMap(inGraph)];
  assert.ok(isomorphic([...store], expected), lines(store).join("\n"));
}

/** The only grounds on which a valid text may be refused: it asks for what the manual says is not there. */
const UNSUPPORTED = /^(SERVICE is not supported|LOAD is not supported|Unknown function|The graph \S+ does not exist)/;

async function checkSyntax({ get, type }) {
  const [store, base] = [await createStore(), get("action").value];
  const run = () => store[base.endsWith(".ru") ? "update" : "query"](read(base).toString(), { base });
  if (type.startsWith("Negative"))
    return assert.throws(run, (error) => error.code === "syntax" || /^Unknown prefix/.test(error.message));
  try {
    run();
  } catch (error) {
    assert.match(error.message, UNSUPPORTED);
  }
}

function check(entry) {
  if (entry.type.includes("Syntax")) return checkSyntax(entry);
  return entry.type.includes("Update") ? checkUpdate(entry) : checkQuery(entry);
}

const MANIFESTS = [
  "sparql10/manifest.ttl",
  "sparql11/manifest-sparql11-query.ttl",
  "sparql11/manifest-sparql11-results.ttl",
  "sparql11/manifest-sparql11-update.ttl",
  "sparql11/entailment/manifest.ttl",
  "sparql12/manifest.ttl",
];

/** Tests of entailment count only if they hold under RDF or RDFS. */
function isInScope({ get }) {
  const regimes = regimesOf(get("action"));
  return regimes.length === 0 || regimes.includes("RDF") || regimes.includes("RDFS");
}

for (const manifest of MANIFESTS) {
  test(`the W3C tests of ${manifest} pass, but for the listed exceptions`, { skip }, async (context) => {
    const tests = testsOf(`sparql/${manifest}`).filter(isInScope);
    const failures = await failuresOf(tests, check);
    const listed = tests.map((entry) => entry.name).filter((name) => name in exceptions.tests);
    assert.deepEqual(
      Object.entries(failures).filter(([name]) => !listed.includes(name)),
      [],
    );
    assert.deepEqual(
      listed.filter((name) => !(name in failures)),
      [],
      "these pass, and must leave the list",
    );
    assert.ok(tests.length > 5);
    context.diagnostic(`${tests.length} tests, of which ${listed.length} are exceptions`);
  });
}
