// The readers take shortcuts for shapes and namespaces that they have met before. None may change a result.
import assert from "node:assert/strict";
import { test } from "node:test";
import { loaded, rdfXml } from "../support/documents.js";
import { seeded, show } from "../support/terms.js";

const NAMESPACES = ["http://example.org/", "http://example.org/a#", "urn:x:", "http://", "http://h:", "../", "#"];
const PARTS = ["a", "Long_name-of-over-16-bytes", "1", ".", "..", "-", "é", "%20", "%", "/", "#", ":", "?", " ", "~"];
const TEXTS = ["a", "a text of over sixteen bytes", "é𝄞", " ", "\t", "'", ">", "&amp;", "&#233;"];

/** Statements for each kind of document, from a source of random numbers. */
function statements(random) {
  const pick = (list) => list[random(list.length)];
  const some = (list) => Array.from({ length: random(4) }, () => pick(list)).join("");
  const [property, iri] = [() => pick(["p", "q", "a-property-with-a-long-name"]), () => pick(NAMESPACES) + some(PARTS)];
  const local = () => some(["a", "Long_name-of-over-16-bytes", "1", "a.b", "a-", "é", "%20", "\\/", "\\#", ":"]);
  const element = (name) =>
    pick([
      () => `<${name}>${some(TEXTS)}</${name}>`,
      () => `<${name} rdf:resource="${iri()}"${pick(["", " "])}/>`,
      () => `<${name} ex:q="${some(TEXTS)}"/>`,
      () => `<${name} xml:lang="fr">${some(TEXTS)}</${name}>`,
    ])();
  const object = () =>
    pick([
      () => `<${iri()}>`,
      () => `n${random(3)}:${local()}`,
      () => `"${some(TEXTS)}"${pick(["", "@en", "@EN-gb", "@fr", "^^n0:a", "^^n1:a"])}`,
      () => pick(["1", "1.5", "true"]),
    ])();
  return { rdfxml: () => element(`ex:${property()}`), turtle: () => `n0:s n0:${property()} ${object()} .` };
}

const DOCUMENTS = {
  rdfxml: (body) => rdfXml(`<rdf:Description rdf:about="urn:x:s" xml:lang="en">\n${body}\n</rdf:Description>`),
  turtle: (body) => `${[0, 1, 2].map((at) => `PREFIX n${at}: <${NAMESPACES[at]}>`).join(" ")}\n${body}\n`,
};

/** The line of each triple, and the number of repairs. */
async function read(format, list) {
  const { store, report } = await loaded(DOCUMENTS[format](list.join("\n")), { base: "http://example.org/a/b" });
  const triples = Array.from(store.triples(), (triple) => [show(triple).replace(/_:\S+/g, "_:"), triple.line]);
  await store.close();
  return { triples, repairs: report.warningCount };
}

for (const format of Object.keys(DOCUMENTS)) {
  test(`in ${format}, a statement reads the same after many others as alone`, async () => {
    const list = Array.from({ length: 600 }, statements(seeded(3))[format]);
    const [expected, distinct] = [{ triples: [], repairs: 0 }, new Set()];
    for (const [at, statement] of list.entries()) {
      const { triples, repairs } = await read(format, [statement]);
      const fresh = triples.filter(([text]) => text.includes("_:") || !distinct.has(text));
      for (const [text] of fresh) distinct.add(text);
      expected.triples.push(...fresh.map(([text, line]) => [text, line + at]));
      expected.repairs += repairs;
    }
    const { triples, repairs } = await read(format, list);
    assert.ok(triples.length > 300 && repairs > 10);
    assert.deepEqual([triples.sort(), repairs], [expected.triples.sort(), expected.repairs]);
  });
}
