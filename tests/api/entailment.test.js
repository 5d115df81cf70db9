import assert from "node:assert/strict";
import { test } from "node:test";
import { seeded, storeOf } from "../support/terms.js";

const [TYPE, SUB_CLASS, SUB_PROPERTY, SAME] = ["rdf:type", "rdfs:subClassOf", "rdfs:subPropertyOf", "owl:sameAs"];

/** Everything that follows, by applying each rule until nothing is new. */
function closure(stated, entailment) {
  const all = new Map(stated.map((triple) => [triple.join(" "), triple]));
  const add = (...triple) => triple[0] !== "1" && all.set(triple.join(" "), triple);
  const pairs = (predicate) => [...all.values()].filter((triple) => triple[1] === predicate).map(([s, , o]) => [s, o]);
  const chain = (first, second, result) => {
    for (const [a, b] of pairs(first)) for (const [c, d] of pairs(second)) if (b === c) add(a, result, d);
  };
  const declared = (kind) =>
    pairs(TYPE)
      .filter((pair) => pair[1] === kind)
      .map((pair) => pair[0]);
  const reverse = (from, to) => {
    for (const [s, o] of pairs(from)) add(o, to, s);
  };
  for (const [, predicate] of entailment === "none" ? [] : stated) add(predicate, TYPE, "rdf:Property");
  for (let size = 0; size < all.size && entailment.startsWith("rdfs"); ) {
    size = all.size;
    for (const [lower, upper] of pairs(SUB_PROPERTY)) for (const [s, o] of pairs(lower)) add(s, upper, o);
    for (const [property, type] of pairs("rdfs:domain")) for (const [s] of pairs(property)) add(s, TYPE, type);
    for (const [property, type] of pairs("rdfs:range")) for (const [, o] of pairs(property)) add(o, TYPE, type);
    for (const link of [SUB_CLASS, SUB_PROPERTY]) chain(link, link, link);
    chain(TYPE, SUB_CLASS, TYPE);
    if (entailment === "rdfs") continue;
    const equivalences = [SAME, "owl:equivalentClass", "owl:equivalentProperty"];
    for (const property of [...declared("owl:SymmetricProperty"), ...equivalences]) reverse(property, property);
    for (const property of [...declared("owl:TransitiveProperty"), ...equivalences])
      chain(property, property, property);
    for (const pair of pairs("owl:inverseOf"))
      for (const [one, other] of [pair, pair.toReversed()]) reverse(one, other);
    for (const [s, o] of pairs("owl:equivalentClass")) add(s, SUB_CLASS, o);
    for (const [s, o] of pairs("owl:equivalentProperty")) add(s, SUB_PROPERTY, o);
    for (const [one, other] of pairs(SAME)) {
      for (const [s, p, o] of [...all.values()]) add(s === one ? other : s, p, o) && add(s, p, o === one ? other : o);
    }
  }
  return [...all.values()];
}

/** Through a literal, OWL's rules would give triples that RDF cannot state, so its graphs have none. */
function randomGraph(random, withLiterals) {
  const pick = (list) => list[random(list.length)];
  const [node, type, property] = ["n", "C", "p"].map((kind) => () => `ex:${kind}${random(4)}`);
  const makers = [
    ...Array(4).fill(() => [node(), property(), random(6) || !withLiterals ? node() : "1"]),
    () => [node(), TYPE, type()],
    () => [type(), pick([SUB_CLASS, SUB_CLASS, "owl:equivalentClass", "ex:below"]), type()],
    () => [
      property(),
      pick([SUB_PROPERTY, SUB_PROPERTY, "owl:equivalentProperty", "owl:inverseOf", "ex:under"]),
      property(),
    ],
    () => [property(), pick(["rdfs:domain", "rdfs:range"]), type()],
    () => [property(), TYPE, pick(["owl:SymmetricProperty", "owl:TransitiveProperty"])],
    () =>
      pick([
        [node(), SAME, node()],
        ["ex:below", SUB_PROPERTY, SUB_CLASS],
        ["ex:under", SUB_PROPERTY, SUB_PROPERTY],
        [node(), "ex:is", type()],
        ["ex:is", SUB_PROPERTY, TYPE],
      ]),
  ];
  return Array.from({ length: 4 + random(18) }, () => pick(makers)());
}

/** That each class is its own subclass, and each property its own sub-property, is left to the W3C tests. */
const isReflexive = ([s, p, o]) => s === o && (p === SUB_CLASS || p === SUB_PROPERTY);

for (const entailment of ["none", "rdf", "rdfs", "rdfs-plus"]) {
  test(`${entailment} gives the forward closure of random graphs, each answer once, for every shape of pattern`, async () => {
    for (let seed = 0; seed < 250; seed++) {
      const random = seeded(seed * 7919);
      const stated = randomGraph(random, entailment !== "rdfs-plus");
      const turtle = stated.map((triple) => `${triple.join(" ")} .`).join("\n");
      const [store, all] = [await storeOf(turtle), closure(stated, entailment)];
      for (let shape = 0; shape < 24; shape++) {
        const sample = all[random(all.length)];
        const pattern = sample.map((term, field) =>
          shape & (1 << field) ? (random(4) ? term : all[random(all.length)][field]) : `?v${field}`,
        );
        const rows = Array.from(store.query(`SELECT * { ${pattern.join(" ")} }`, { entailment }), (row) =>
          pattern.map((term, field) =>
            row[`v${field}`] ? store.compact(row[`v${field}`]).replace(/^:/, "ex:") : term,
          ),
        );
        const expected = all.filter((triple) =>
          triple.every((term, field) => pattern[field] === term || pattern[field][0] === "?"),
        );
        const [found, wanted] = [rows, expected].map((list) =>
          list
            .filter((triple) => !isReflexive(triple))
            .map(String)
            .sort(),
        );
        assert.deepEqual(
          found,
          wanted,
          `${pattern.join(" ")} on\n${turtle}\nmissing ${wanted.filter((one) => !found.includes(one))}\nextra ${found.filter((one) => !wanted.includes(one))}`,
        );
      }
      assert.equal(store.size, new Set(stated.map(String)).size);
      await store.close();
    }
  });
}

test("a literal never becomes a subject", async () => {
  const store = await storeOf(
    ":p a owl:SymmetricProperty ; owl:inverseOf :q ; rdfs:range :C . :a :p 1 ; owl:sameAs 1 .",
  );
  assert.equal(store.query("ASK { ?s ?p ?o FILTER isLiteral(?s) }", { entailment: "rdfs-plus" }).value, false);
});
