import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { test } from "node:test";
import { Store as Graph } from "n3";
import { isomorphic } from "rdf-isomorphic";
import { SparqlXmlParser } from "sparqlxml-parse";
import { createStore, factory } from "trefoil";
import { lines, show } from "../support/terms.js";
import { failuresOf, nodeOf, read, skip, testsOf } from "./manifest.js";

const exceptions = JSON.parse(readFileSync(new URL("sparql-exceptions.json", import.meta.url)));

async function storeWith(defaults, named) {
  const store = await createStore();
  for (const url of defaults) await store.load(read(url), { base: url });
  for (const [url, graph = url] of named) await store.load(read(url), { base: url, graph: factory.namedNode(graph) });
  return store;
}

function fromJson({ boolean, results }) {
  const term = ({ type, value, datatype, "xml:lang": language }) =>
    type === "uri"
      ? factory.namedNode(value)
      : type === "bnode"
        ? factory.blankNode(value)
        : factory.literal(value, language ?? (datatype && factory.namedNode(datatype)));
  return (
    boolean ??
    results.bindings.map((row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, term(value)])))
  );
}

function fromXml(text) {
  const answer = /<boolean>\s*(\w+)/.exec(text)?.[1];
  return answer ? answer === "true" : new SparqlXmlParser().parseXmlResultsStream(Readable.from([text])).toArray();
}

/** A result set that is itself written as RDF. */
function fromGraph(quads) {
  const graph = new Graph(quads);
  const set = nodeOf(graph, quads.find((quad) => quad.object.value.endsWith("#ResultSet")).subject);
  if (set.get("boolean")) return set.get("boolean").value === "true";
  const solutions = set.all("solution").sort((a, b) => a.get("index")?.value - b.get("index")?.value);
  return solutions.map((solution) =>
    Object.fromEntries(
      solution.all("binding").map((binding) => [binding.get("variable").value, binding.get("value").term]),
    ),
  );
}

/** The suites spell a computed number as the engine did that made them, so numbers are compared by value and type. */
function byValue(term) {
  const isNumber =
    /#(integer|decimal|double|float)$/.test(term.datatype?.value) &&
    /\d/.test(term.value) &&
    !Number.isNaN(Number(term.value));
  return isNumber ? factory.literal(String(Number(Number(term.value).toPrecision(7))), term.datatype) : term;
}

function assertSameRows(actual, expected, ordered) {
  const text = (row) =>
    Object.entries(row)
      .map(([name, term]) => `${name}=${term.termType === "BlankNode" ? "_" : show(byValue(term))}`)
      .sort()
      .join(" ");
  const [found, wanted] = [actual, expected].map((rows) => (ordered ? rows.map(text) : rows.map(text).sort()));
  assert.deepEqual(found, wanted);
  const hasBlank = (row) => Object.values(row).some((term) => term.termType === "BlankNode");
  const asGraph = (rows) =>
    rows
      .filter(hasBlank)
      .flatMap((row, at) =>
        Object.entries(row).map(([name, term]) =>
          factory.quad(factory.blankNode(`row${at}`), factory.namedNode(`urn:${name}`), byValue(term)),
        ),
      );
  assert.ok(isomorphic(asGraph(actual), asGraph(expected)), "the blank nodes differ");
}

async function evaluate({ get, type }) {
  const [action, resultUrl] = [get("action"), get("result").value];
  const [base, text] = [action.get("query").value, read(action.get("query").value).toString()];
  const fromClauses = [...text.matchAll(/^\s*FROM\s+(?:NAMED\s+)?<(.+?)>/gim)].map(
    (match) => new URL(match[1], base).href,
  );
  const named = new Set([...action.all("graphData").map((node) => node.value), ...fromClauses]);
  const store = await storeWith(
    action.all("data").map((node) => node.value),
    [...named].map((url) => [url]),
  );
  const regimes = action
    .all("entailmentRegime")
    .flatMap((list) => list.items())
    .map((node) => node.value.split("/").pop());
  const entailment = regimes.includes("RDFS") ? "rdfs" : regimes.includes("RDF") ? "rdf" : "none";
  for (const optimize of [true, false]) {
    const result = store.query(text, { base, entailment, optimize });
    if (type === "CSVResultFormatTest" || resultUrl.endsWith(".tsv")) {
      const plain = (table) =>
        table
          .replace(/\r/g, "")
          .replace(/_:\w+/g, "_:")
          .replace(/"(.*?)"\^\^<\S+#(integer|decimal|double)>/g, "$1")
          .toLowerCase()
          .trim();
      assert.equal(plain(result.serialize(resultUrl.slice(-3))), plain(read(resultUrl).toString()));
    } else if (result.type === "quads") {
      assert.ok(isomorphic([...result], [...(await storeWith([resultUrl], []))]), lines(result).join("\n"));
    } else {
      const document = read(resultUrl).toString();
      const expected = resultUrl.endsWith(".srx")
        ? await fromXml(document)
        : resultUrl.endsWith(".srj")
          ? fromJson(JSON.parse(document))
          : fromGraph([...(await storeWith([resultUrl], []))]);
      const forms = [
        result.type === "boolean" ? result.value : [...result],
        fromJson(JSON.parse(result.serialize("json"))),
      ];
      const once = (rows) =>
        get("resultCardinality")
          ? [...new Map(rows.map((row) => [JSON.stringify(Object.values(row).map(show)), row])).values()]
          : rows;
      for (const actual of forms) {
        if (result.type === "boolean") assert.equal(actual, expected);
        else assertSameRows(once(actual), once(expected), /ORDER BY[^}]*$/i.test(text));
      }
      if (result.type === "solutions") assert.equal(result.count(), forms[0].length);
    }
  }
}

async function update({ get }) {
  const stateOf = (node) =>
    storeWith(
      node.all("data").map((data) => data.value),
      node.all("graphData").map((data) => [data.get("graph").value, data.get("label").value]),
    );
  const [store, base] = [await stateOf(get("action")), get("action").get("request").value];
  store.update(read(base).toString(), { base });
  assert.ok(isomorphic([...store], [...(await stateOf(get("result")))]), lines(store).join("\n"));
}

/** A valid text may still be refused for what it asks, such as SERVICE or LOAD, but never as `syntax`. */
async function checkSyntax({ get, type }) {
  const [store, base] = [await createStore(), get("action").value];
  let code;
  try {
    store[base.endsWith(".ru") ? "update" : "query"](read(base).toString(), { base });
  } catch (error) {
    if (!error.code) throw error;
    code = /Unknown prefix/.test(error.message) ? "syntax" : error.code;
  }
  assert.equal(code === "syntax", type.startsWith("Negative"), `gave ${code}`);
}

const MANIFESTS = [
  "sparql10/manifest.ttl",
  "sparql11/manifest-sparql11-query.ttl",
  "sparql11/manifest-sparql11-results.ttl",
  "sparql11/manifest-sparql11-update.ttl",
  "sparql11/entailment/manifest.ttl",
];

/** Tests of entailment count only if they hold under RDF or RDFS. */
function isInScope({ get }) {
  const regimes =
    get("action")
      ?.all("entailmentRegime")
      .flatMap((list) => list.items()) ?? [];
  return regimes.length === 0 || regimes.some((regime) => /\/RDFS?$/.test(regime.value));
}

for (const manifest of MANIFESTS) {
  test(`the W3C tests of ${manifest} pass, but for the listed exceptions`, { skip }, async (context) => {
    const tests = testsOf(`sparql/${manifest}`).filter(isInScope);
    const failures = await failuresOf(tests, (entry) =>
      (entry.type.includes("Syntax") ? checkSyntax : entry.type.includes("Update") ? update : evaluate)(entry),
    );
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
