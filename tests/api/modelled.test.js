// Searching data as other people model it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import oxigraph from "oxigraph";
import { createStore } from "trefoil";
import { createStore as createWorkerStore } from "trefoil/worker";
import { MODELLED, MODELLED_SEARCHES } from "../support/modelled.js";
import { sharedFolder } from "../support/shared.js";
import { EX, ex, failure, local, names, storeOf } from "../support/terms.js";

const store = await storeOf(MODELLED);
const peer = new oxigraph.Store();
peer.load(store.serialize({ format: "ntriples" }), { format: "application/n-triples" });
const labels = (result) => result.hits.map((hit) => hit.label).sort();

for (const [search, expected] of Object.entries(MODELLED_SEARCHES)) {
  test(`${search} finds ${expected || "nothing"}, also as SPARQL in Oxigraph`, () => {
    const result = store.search(search);
    assert.equal(labels(result).join(", "), expected);
    const named = (terms) => terms.map((term) => (term.termType === "BlankNode" ? "blank" : term.value)).sort();
    const rows = peer.query(store.toSparql(search));
    assert.deepEqual(named(rows.map((row) => row.get("hit"))), named(result.hits.map((hit) => hit.resource)));
  });
}

test("inherited values and the texts of label nodes are shown, also in SPARQL", () => {
  const shown = (search) => store.search(search).hits.map((hit) => `${hit.label}: ${Object.values(hit.labels)}`);
  assert.deepEqual(shown("Component show part of+"), ["spoke7: Wheel,Bicycle"]);
  assert.deepEqual(shown("Concept [label: dredging] show label"), ["Dredging: Dredging,Clearing for ferries"]);
  const rows = peer.query(store.toSparql("green tea show colour"));
  assert.deepEqual(rows.map((row) => names([row.get("hit"), row.get("column1")]).join()).sort(), [
    "tin1,green",
    "tin3,green",
  ]);
});

test("restrictions are hits only for a search that names their vocabulary", () => {
  assert.ok(
    store
      .search("*")
      .hits.every(({ resource }) => store.count({ subject: resource, predicate: "owl:onProperty" }) === 0),
  );
  assert.deepEqual(
    ["Restriction", "[onProperty: partOf]", "[allValuesFrom]"].map((search) => store.search(search).total),
    [2, 3, 1],
  );
  assert.deepEqual(
    store.search("kinds of Tea").hits.map((hit) => [hit.classLabel, hit.direct]),
    [["Tea", true]],
  );
});

test("a search that names an entailment does without the class model", () => {
  assert.deepEqual(
    ["GreenTea", "Tea [colour: green]"].map((search) => labels(store.search(search, { entailment: "rdfs" }))),
    [["tin1"], ["tin3"]],
  );
  assert.throws(() => store.whyHit("Tea", ex("tin2"), { entailment: "rdfs" }), failure("usage", /entailment/));
});

test("the properties of a class include inherited and inverse ones", () => {
  const used = (cls) =>
    store
      .propertiesOf(ex(cls))
      .map((use) => `${local(use.property)} ${use.count}`)
      .sort();
  assert.deepEqual(
    [used("Spoke"), used("Workshop")],
    [
      ["partOf 1", "type 1"],
      ["makes 1", "type 1"],
    ],
  );
});

test("a value that matches nothing is reported with suggestions", () => {
  const search = 'Report [topic: "𝄞", publisher: Port Ofice | Port Office, not name: tide tabels]';
  const { unmatched } = store.search(search);
  assert.deepEqual(
    unmatched.map(({ start, end, suggestions }) => [search.slice(start, end), ...suggestions]),
    [['"𝄞"'], ["Port Ofice", "Port Office"], ["tide tabels", "Tide tables"]],
  );
  assert.deepEqual(store.whyEmpty(search).unmatched, unmatched);
});

test("a hit is explained from itself outwards, with the place of each triple", () => {
  const reasons = store.whyHit("Component [part of+: Bicycle, not colour]", ex("spoke7"));
  const predicates = ({ text, triples }) => `${text} = ${names(triples.map((triple) => triple.predicate)).join(" ")}`;
  assert.deepEqual(reasons.map(predicates), [
    "Component = type subClassOf",
    "part of+: Bicycle = type subClassOf onProperty someValuesFrom subClassOf onProperty someValuesFrom",
    "not colour = ",
  ]);
  assert.ok(reasons[1].triples.every(({ source, line }) => source === "test" && line > 0));
  assert.deepEqual(
    [store.whyHit("Component", ex("jug")), store.whyHit("Component", ex("unknown"))],
    [undefined, undefined],
  );
});

test("a profile adds types, broader links, labels and synonyms, also in a worker", async () => {
  const profile = { types: ["ex:genus"], broader: ["ex:within"], labels: ["ex:caption"], synonyms: ["ex:aka"] };
  const data = `PREFIX : <${EX}> :t1 :genus :g1 ; :caption "Tom" . :g1 :within :g2 . :g2 :aka "beast" .`;
  for (const create of [createStore, createWorkerStore]) {
    const own = await create({ prefixes: { ex: EX }, profile });
    await own.parse(data);
    assert.deepEqual(labels(await own.search("beasts")), ["Tom"]);
    assert.deepEqual(
      (await own.classTree()).nodes.map(({ label, instances }) => [label, instances]),
      [["g2", 1]],
    );
    assert.deepEqual(
      (await own.whyHit("beasts", ex("t1")))[0].triples.map((triple) => [local(triple.predicate), triple.line]),
      [
        ["genus", 1],
        ["within", 1],
      ],
    );
    assert.deepEqual((await own.profile()).types, [`${EX}genus`]);
    await own.setProfile({});
    assert.equal(await own.label(ex("t1")), "t1");
    await own.close();
  }
});

test("a wrong profile is refused", async () => {
  await assert.rejects(createStore({ profile: { label: [] } }), failure("usage", /no part "label".*labels/));
  await assert.rejects(createStore({ profile: { labels: "foaf:nick" } }), failure("usage", /labels/));
  await assert.rejects(createStore({ profile: "labels" }), failure("usage", /profile/));
  await assert.rejects(createStore({ profile: { labels: ["fof:nick"] } }), failure("unknown-name", /foaf:nick/));
});

const [collections, questions] = [sharedFolder("collections"), sharedFolder("questions")];

test("searches with brackets find on published collections what SPARQL finds", {
  skip: collections.skip || questions.skip,
}, async () => {
  for (const { files, prefixes, prepare, questions: cases } of JSON.parse(
    readFileSync(questions.path("collections.json")),
  )) {
    const searches = cases.filter(({ text }) => text.includes("["));
    if (searches.length === 0) continue;
    const [own, oracle] = [await createStore(), new oxigraph.Store()];
    for (const file of files) {
      const [base, bytes] = [`${EX}${file}`, readFileSync(collections.path(file))];
      await own.load(bytes, { base, source: file });
      oracle.load(String(gunzipSync(bytes)), {
        format: /\.(owl|rdf)\./.test(file) ? "rdf" : "ttl",
        base_iri: base,
        lenient: true,
      });
    }
    const head = Object.entries(prefixes)
      .map(([name, iri]) => `PREFIX ${name}: <${iri}> `)
      .join("");
    if (prepare) oracle.update(head + prepare);
    for (const { text, mode, where, atMost } of searches) {
      const rows = oracle.query(`${head}SELECT DISTINCT ?x { { ${where} } FILTER isIRI(?x) }`);
      const wanted = rows.map((row) => row.get("x").value).sort();
      const hits = own
        .search(text)
        .hits.map((hit) => hit.resource.value)
        .sort();
      assert.deepEqual(mode === "all" ? hits : hits.filter((hit) => wanted.includes(hit)), wanted, text);
      assert.ok(wanted.length > 0 && hits.length <= (atMost ?? hits.length), text);
    }
    await own.close();
  }
});
