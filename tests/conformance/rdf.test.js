import assert from "node:assert/strict";
import { test } from "node:test";
import { isomorphic } from "rdf-isomorphic";
import { createStore } from "trefoil";
import { failure, lines } from "../support/terms.js";
import { failuresOf, parse, read, skip, testsOf } from "./manifest.js";

const SUITES = {
  "rdf-xml": "rdfxml",
  "rdf-turtle": "turtle",
  "rdf-trig": "trig",
  "rdf-n-triples": "ntriples",
  "rdf-n-quads": "nquads",
};

for (const [suite, format] of Object.entries(SUITES)) {
  test(`every test of the W3C ${suite} manifest passes in strict mode`, { skip }, async (context) => {
    const tests = testsOf(`rdf/rdf11/${suite}/manifest.ttl`);
    const failures = await failuresOf(tests, async ({ type, get }) => {
      const [base, store] = [get("action").value, await createStore()];
      const loading = store.load(read(base), { format, base, strict: true });
      if (type.includes("Negative")) return assert.rejects(loading, failure("syntax"));
      await loading;
      // A test of syntax alone names no result, so N3.js says what the document holds.
      const expected = parse(type.includes("Eval") ? get("result").value : base);
      assert.ok(isomorphic([...store], expected), lines(store).join("\n"));

      // Found from its content and fed a byte at a time, it gives the same.
      const again = await createStore();
      await again.load(ReadableStream.from(Array.from(read(base), (byte) => Uint8Array.of(byte))), { base });
      assert.ok(isomorphic([...again], expected), `in pieces: ${lines(again).join("\n")}`);
    });
    assert.deepEqual(failures, {});
    assert.ok(tests.length > 60);
    context.diagnostic(`${tests.length} tests`);
  });
}
