import assert from "node:assert/strict";
import { test } from "node:test";
import { ex, local, names, seeded, storeOf } from "../support/terms.js";

const sorted = (terms) => names(terms).sort();

function closure(start, next) {
  const found = new Set([start]);
  for (const one of found) for (const other of next(one)) found.add(other);
  return [...found];
}

test("hierarchies agree with plain code on random schemas with cycles, between edits", async () => {
  for (let seed = 0; seed < 25; seed++) {
    const [store, random] = [await storeOf(), seeded(seed)];
    const special = ["rdfs:subPropertyOf", "rdfs:subClassOf", "rdf:type"].map((name) => store.expand(name));
    const [SUB_PROPERTY, SUB_CLASS, TYPE] = special;
    const [own, nodes] = [["p", "q", "r"].map((name) => ex(name).value), [..."ABCDEF"].map((name) => ex(name).value)];
    const pick = (list) => list[random(list.length)];
    let triples = [];
    for (let step = 0; step < 60; step++) {
      const [s, p, o] = random(4)
        ? [pick(nodes), pick([...own, SUB_CLASS, TYPE]), pick(nodes)]
        : [pick(own), pick([SUB_PROPERTY, SUB_PROPERTY, ...own]), pick([...own, ...special])];
      const gone = triples[random(4 * triples.length)];
      if (gone) store.delete({ subject: gone[0], predicate: gone[1], object: gone[2] });
      store.add({ subject: s, predicate: p, object: o });
      triples = [...triples.filter((triple) => ![String(gone), String([s, p, o])].includes(String(triple))), [s, p, o]];

      const walk = (start, links, up) =>
        closure(start, (one) =>
          triples
            .filter((triple) => links.includes(triple[1]) && triple[up ? 0 : 2] === one)
            .map((triple) => triple[up ? 2 : 0]),
        );
      let links = [SUB_PROPERTY];
      for (let round = 0; round < 6; round++) links = walk(SUB_PROPERTY, links, false);
      const family = (property) => walk(property, links, false);
      const same = (actual, expected) =>
        assert.deepEqual(
          Array.from(actual, (term) => term.value).sort(),
          [...new Set(expected)].sort(),
          `seed ${seed}, step ${step}`,
        );
      const [node, other, property] = [pick(nodes), pick(nodes), pick([...own, ...special])];
      const [below, typing] = [
        walk(node, family(SUB_CLASS), false),
        triples.filter((triple) => family(TYPE).includes(triple[1])),
      ];
      same(store.subproperties(property), family(property));
      same(store.superproperties(property), walk(property, links, true));
      same(store.subclasses(node), below);
      same(store.superclasses(node), walk(node, family(SUB_CLASS), true));
      same(
        store.instances(node),
        typing.filter((triple) => below.includes(triple[2])).map((triple) => triple[0]),
      );
      same(
        store.classesOf(node),
        typing.filter((triple) => triple[0] === node).flatMap((triple) => walk(triple[2], family(SUB_CLASS), true)),
      );
      same(store.reachable(node, property), walk(node, family(property), true));
      same(store.reachable(null, property, node), walk(node, family(property), false));
      assert.equal(store.isSubclassOf(other, node), below.includes(other));
      assert.equal(store.isReachable(node, property, other), walk(node, family(property), true).includes(other));
      assert.equal(store.instanceCount(node), [...store.instances(node)].length);
      assert.equal(
        store.count({ predicate: property, subProperties: true }),
        triples.filter((triple) => family(property).includes(triple[1])).length,
      );
    }
  }
});

test("a chain of 100,000 links is walked", async () => {
  const chain = (prefix, link) =>
    Array.from({ length: 1e5 }, (_, at) => `:${prefix}${at} ${link} :${prefix}${at + 1} .`).join("\n");
  const store = await storeOf(
    `${chain("C", "rdfs:subClassOf")} ${chain("p", "rdfs:subPropertyOf")} :x a :C0 ; :p0 :y .`,
  );
  assert.deepEqual(
    [
      [...store.subclasses("ex:C100000")].length,
      [...store.superproperties("ex:p0")].length,
      store.classPath("ex:C0").length,
    ],
    [100_001, 100_001, 100_001],
  );
  assert.deepEqual(
    [names(store.instances("ex:C100000")), names(store.rootClasses()), store.search("C100000 [p100000: y]").total],
    [["x"], ["C100000"], 1],
  );
  assert.equal(
    store.query("ASK { :x a :C100000 ; :p100000 :y . :C0 rdfs:subClassOf+ :C100000 }", { entailment: "rdfs" }).value,
    true,
  );
});

test("reachable goes breadth first from its start", async () => {
  const store = await storeOf(":a :p :b, :c . :b :p :d . :d :p :a .");
  assert.deepEqual(
    [
      names(store.reachable("ex:a", "ex:p")),
      names(store.reachable("ex:a", "ex:p", "ex:d")),
      names(store.reachable("ex:c", "ex:p", "ex:a")),
    ],
    [["a", "b", "c", "d"], ["d"], []],
  );
});

test("the tree has a root for every class, direct links, and SKOS on request", async () => {
  const store = await storeOf(
    ":B rdfs:subClassOf :Z . :C rdfs:subClassOf :B . :x a :C . :L rdfs:subClassOf :M . :M rdfs:subClassOf :L . :k skos:broader :C . :k skos:narrower :n .",
  );
  assert.match(sorted(store.rootClasses()).join(), /^[LM],Z$/);
  assert.deepEqual(
    [
      names(store.subclasses("ex:Z", { direct: true })),
      names(store.subclasses("ex:C", { skos: true })),
      names(store.classPath("ex:C")),
    ],
    [["B"], ["C", "k", "n"], ["Z", "B", "C"]],
  );
  assert.deepEqual(store.classTree(null, { largestFirst: true, limit: 1 }), {
    total: 2,
    nodes: [{ class: ex("Z"), label: "Z", instances: 1, children: 1 }],
  });
});

test("the properties of a class come from domains and from use", async () => {
  const store =
    await storeOf(`:Book rdfs:subClassOf :Work . :title rdfs:domain :Work ; rdfs:range xsd:string . :isbn rdfs:domain [ owl:unionOf (:Book :Map) ] .
    :about schema:domainIncludes :Work ; schema:rangeIncludes :Topic . :pages <http://schema.org/domainIncludes> :Book . :scale rdfs:domain :Map . :b a :Book ; :title "x" ; :shelf 1, 2, 3 .`);
  const uses = Object.fromEntries(
    store
      .propertiesOf("ex:Book")
      .map(({ property, declared, count, ranges }) => [
        local(property),
        [declared, count, ...(declared ? names(ranges) : [])],
      ]),
  );
  assert.deepEqual(uses, {
    shelf: [false, 3],
    type: [false, 1],
    title: [true, 1, "string"],
    isbn: [true, 0],
    about: [true, 0, "Topic"],
    pages: [true, 0],
  });
});

test("members come in order, also from a list that loops", async () => {
  const store = await storeOf(
    ":l rdf:first :a ; rdf:rest [ rdf:first :b ; rdf:rest :l ] . :s a rdf:Seq ; rdf:_10 :c ; rdf:_2 :b ; rdf:_1 :a .",
  );
  assert.deepEqual(
    ["ex:l", "ex:s", "rdf:nil"].map((name) => names(store.members(name))),
    [["a", "b"], ["a", "b", "c"], []],
  );
});

test("a label goes by language, through sub-properties and SKOS, and else is the local name", async () => {
  const store = await storeOf(
    ':name rdfs:subPropertyOf rdfs:label . :a :name "Haus"@de, "house"@en-GB . :b skos:altLabel "other" ; skos:prefLabel "best" .',
  );
  assert.deepEqual(
    [["de"], ["fr", "en"], ["de-AT"]].map((languages) => store.label("ex:a", { languages })),
    ["Haus", "house", "Haus"],
  );
  assert.deepEqual(
    [
      store.label("ex:b"),
      store.label("ex:unlabelled"),
      store.prefixedLabel("foaf:Person"),
      names(store.resourcesByLabel("HAUS")),
    ],
    ["best", "unlabelled", "foaf:Person", ["a"]],
  );
});

test("find narrows by class expression, property and method", async () => {
  const store =
    await storeOf(`:a a :A ; rdfs:label "red fox" . :b a :B, :A ; rdfs:label "foxglove" . :c a :C ; rdfs:label "fox" ; :note "rare" .
    :Either owl:unionOf (:B :C) . :Both owl:intersectionOf (:A :B) . :Listed owl:oneOf (:a :c) .`);
  const found = (text, options) => sorted(store.find(text, options)).join("");
  assert.deepEqual(
    ["A", "Either", "Both", "Listed"].map((name) => found("fox", { class: ex(name) })),
    ["ab", "bc", "b", "ac"],
  );
  assert.deepEqual(
    [found("fox", { method: "word" }), found("rare"), found("rare", { properties: ["ex:note"] })],
    ["ac", "", "c"],
  );
});
