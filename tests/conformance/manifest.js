// Reads the W3C manifests with N3.js, so that no reader of ours decides what its own tests are.
import { readFileSync } from "node:fs";
import { Parser, Store } from "n3";
import { sharedFolder } from "../support/shared.js";

const suites = sharedFolder("w3c");
const BASE = "https://w3c.github.io/rdf-tests/";
const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

export const { skip } = suites;

export const read = (url) => readFileSync(suites.path(url.slice(BASE.length)));
export const parse = (url) =>
  new Parser({ baseIRI: url, format: /\.(nq|trig)$/.test(url) ? "" : "turtle" }).parse(read(url).toString());

/** A node of a graph, whose properties are asked for by local name. */
export function nodeOf(graph, term) {
  const all = (name) =>
    graph
      .getQuads(term)
      .filter((quad) => quad.predicate.value.endsWith(`#${name}`))
      .map((quad) => nodeOf(graph, quad.object));
  const get = (name) => all(name)[0];
  const items = () =>
    term.value === `${RDF}nil` ? [] : get("first") ? [get("first"), ...get("rest").items()] : [nodeOf(graph, term)];
  return { term, value: term.value, all, get, items };
}

/** The tests of a manifest and of those that it includes. */
export function testsOf(path) {
  const graph = new Store(parse(BASE + path));
  const lists = (name) =>
    graph
      .getQuads()
      .filter((quad) => quad.predicate.value.endsWith(`manifest#${name}`))
      .flatMap((quad) => nodeOf(graph, quad.object).items());
  const own = lists("entries").map((test) => ({
    ...test,
    type: test.get("type").value.split("#")[1],
    name: `${path.replace(/\/[^/]*$/, "")}#${test.value.split("#")[1]}`,
  }));
  return [...own, ...lists("include").flatMap((included) => testsOf(included.value.slice(BASE.length)))];
}

/** Runs each test, and returns the names of those that failed with their reasons. */
export async function failuresOf(tests, run) {
  const failures = {};
  for (const test of tests)
    await run(test).catch((error) => Object.assign(failures, { [test.name]: error.message.slice(0, 400) }));
  return failures;
}
