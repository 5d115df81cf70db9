import assert from "node:assert/strict";
import { test } from "node:test";
import { Parser } from "n3";
import oxigraph from "oxigraph";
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

/** The labels of blank nodes are left out, because a store gives its own. */
const sortedLines = (text) => text.replace(/_:\w+/g, "_:").split("\n").sort();

/** What another reader finds in a document. N3.js loses the graph of nested reified triples, so Oxigraph reads those. */
function peerReading(url) {
  if (!/rdf12.*\.trig$/.test(url)) return parse(url);
  const peer = new oxigraph.Store();
  peer.load(String(read(url)), { format: "trig", base_iri: url });
  return new Parser().parse(peer.dump({ format: "nq" }));
}

function testSuite(version, suite, format, fewest) {
  test(`every test of the W3C ${version}/${suite} manifest passes in strict mode`, { skip }, async (context) => {
    // The manifests of RDF 1.2 include those of 1.1.
    const tests = testsOf(`rdf/${version}/${suite}/manifest.ttl`).filter(({ name }) =>
      name.startsWith(`rdf/${version}/`),
    );
    const failures = await failuresOf(tests, async ({ type, get }) => {
      const [base, store] = [get("action").value, await createStore()];
      const loading = store.load(read(base), { format, base, strict: true });
      if (type.includes("Negative")) return assert.rejects(loading, failure("syntax"));
      await loading;
      if (type.includes("C14N"))
        assert.deepEqual(sortedLines(store.serialize({ format })), sortedLines(String(read(get("result").value))));
      // A test of syntax alone names no result, so a peer says what the document holds.
      const expected = type.includes("Eval") ? parse(get("result").value) : peerReading(base);
      assert.ok(isomorphic([...store], expected), lines(store).join("\n"));

      // Found from its content and fed a byte at a time, it gives the same.
      const again = await createStore();
      await again.load(ReadableStream.from(Array.from(read(base), (byte) => Uint8Array.of(byte))), { base });
      assert.ok(isomorphic([...again], expected), `in pieces: ${lines(again).join("\n")}`);
    });
    assert.deepEqual(failures, {});
    assert.ok(tests.length > fewest);
    context.diagnostic(`${tests.length} tests`);
  });
}

for (const [suite, format] of Object.entries(SUITES)) {
  testSuite("rdf11", suite, format, 60);
  testSuite("rdf12", suite, format, 30);
}
