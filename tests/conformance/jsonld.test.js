// The toRdf suite of w3c/json-ld-api, in strict mode and in the default one.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Parser } from "n3";
import { isomorphic } from "rdf-isomorphic";
import { createStore, TrefoilError } from "trefoil";
import { sharedFolder } from "../support/shared.js";
import { lines } from "../support/terms.js";
import { failuresOf, skip } from "./manifest.js";

const BASE = "https://w3c.github.io/json-ld-api/tests/";
const EXCEPTIONS = JSON.parse(readFileSync(new URL("jsonld-exceptions.json", import.meta.url)));

const suites = sharedFolder("w3c");
const read = (path) => readFileSync(suites.path(`json-ld-api/tests/${path}`));

/** Serves the suite's contexts from its folder. */
async function fetchFromSuite(url) {
  assert.ok(url.startsWith(BASE), `${url} is not in the suite`);
  return new Response(read(url.slice(BASE.length)));
}

async function run({ "@type": types, input, expect, option = {} }, strict) {
  const store = await createStore();
  const base = option.base ?? BASE + input;
  const loading = store.load(read(input), {
    format: "jsonld",
    base,
    strict,
    fetchContexts: true,
    fetch: fetchFromSuite,
  });
  if (types.includes("jld:NegativeEvaluationTest")) return assert.rejects(loading, TrefoilError);
  await loading;
  if (!expect) return;
  const expected = new Parser({ format: "n-quads" }).parse(read(expect).toString());
  assert.ok(isomorphic([...store], expected), lines(store).join("\n"));
}

/** The ids of the tests that are excused, by reason, as one sorted list. */
const excused = (...groups) => groups.flatMap((group) => Object.values(group).flatMap((ids) => ids.split(" "))).sort();

for (const strict of [true, false]) {
  test(`the JSON-LD toRdf suite passes ${strict ? "in strict mode" : "with repairs"}`, { skip }, async (context) => {
    const tests = JSON.parse(read("toRdf-manifest.jsonld")).sequence.map((one) => ({
      ...one,
      name: one["@id"].slice(2),
    }));
    const failures = await failuresOf(tests, (one) => run(one, strict));
    const expected = strict ? excused(EXCEPTIONS.always) : excused(EXCEPTIONS.always, EXCEPTIONS.withRepairs);
    const unexpected = Object.entries(failures).filter(([name]) => !expected.includes(name));
    assert.deepEqual(Object.fromEntries(unexpected), {});
    assert.deepEqual(Object.keys(failures).sort(), expected, "an exception is no longer needed");
    assert.ok(tests.length > 400);
    context.diagnostic(`${tests.length - expected.length} of ${tests.length} tests pass`);
  });
}
