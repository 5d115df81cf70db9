import assert from "node:assert/strict";
import { test } from "node:test";
import { formatSearch } from "trefoil";
import { LIBRARY, SEARCHES } from "../support/library.js";
import { sharedFolder } from "../support/shared.js";
import { EX, failure, local, seeded, storeOf } from "../support/terms.js";

const counts = (facet) => Object.fromEntries(facet.values.map(({ label, count }) => [label, count]));
const facetOf = (store, search, property, options) => store.facets(search, { properties: [property], ...options })[0];
const iris = (result) => result.hits.map((hit) => hit.resource.value);

/** Each value's search has `count` hits, all of them hits of the search itself. It gives those searches. */
function checkCounts(store, search, options = {}) {
  const { entailment } = options;
  const all = new Set(iris(store.search(search, { entailment })));
  const values = store.facets(search, options).flatMap((facet) => facet.values);
  for (const value of values) {
    const result = store.search(value.search, { entailment });
    assert.ok(value.count > 0, value.search);
    assert.deepEqual([result.total, result.hits.length], [value.count, value.count], value.search);
    assert.deepEqual(
      iris(result).filter((iri) => !all.has(iri)),
      [],
      value.search,
    );
  }
  return values.map((value) => value.search);
}

const TOPICS = ["optics", "optics", "acoustics", "botany", "poetry", "drama"];
const shop = await storeOf(`
:Novel rdfs:subClassOf :Book . :Manual rdfs:subClassOf :Book . :Thriller rdfs:subClassOf :Novel .
:optics skos:broader :physics . :acoustics skos:broader :physics . :physics skos:broader :science . :botany skos:broader :science .
:poetry skos:broader :arts . :drama skos:broader :arts . :science skos:broader :knowledge . :arts skos:broader :knowledge .
:smith1 rdfs:label "Smith" . :smith2 rdfs:label "Smith" .
:partOf a owl:TransitiveProperty . :town rdfs:subPropertyOf :partOf . :lyon :partOf :france . :nice :partOf :france . :bonn :partOf :germany .
${Array.from(
  { length: 60 },
  (
    _,
    at,
  ) => `:b${at} a :${["Novel", "Thriller", "Manual"][at % 3]} ; rdfs:label "Book ${at}" ; :isbn "x-${at}" ; :shelf "main" ;
    :topic :${TOPICS[at % 6]} ; :author :smith${at < 40 ? 1 : 2} ; :year ${1950 + at} ; :sold ${2 ** (at % 20)} ; :price ${at / 100} ;
    :town :${["lyon", "nice", "bonn"][at % 3]} ; :printed "2020-0${1 + (at % 3)}-15"^^xsd:date ; :making [ :by :${at < 15 ? "hand" : "press"} ] .`,
).join("\n")}`);

test("facets are those that split the hits, and not a value that all share or that each has alone", () => {
  const labels = shop.facets("Book").map((facet) => facet.label);
  assert.equal(labels[0], "class");
  for (const label of ["topic", "author"]) assert.ok(labels.includes(label), `${label} among ${labels}`);
  for (const label of ["isbn", "shelf", "label", "making"]) assert.ok(!labels.includes(label), label);
  assert.deepEqual(shop.facets("Book [year = 1]"), []);
});

test("a hierarchy is counted at the highest level that splits the hits, and opens downwards", () => {
  const open = (search, property) => {
    const facet = facetOf(shop, search, property);
    return facet ? [counts(facet), ...(facet.values[0].opens ? open(facet.values[0].search, property) : [])] : [];
  };
  assert.deepEqual(open("Book", "topic"), [
    { science: 40, arts: 20 },
    { physics: 30, botany: 10 },
    { optics: 20, acoustics: 10 },
  ]);
  assert.deepEqual(open("Book", "rdf:type"), [{ Novel: 40, Manual: 20 }, { Thriller: 20 }]);
  assert.deepEqual(open("Book", "partOf"), [
    { france: 40, germany: 20 },
    { lyon: 20, nice: 20 },
  ]);
  assert.deepEqual(counts(shop.facets("kinds of knowledge")[0]), { science: 4, arts: 2 });
});

test("a value is written by its name, unless another has that name too", () => {
  const searches = (property) => facetOf(shop, "Book show year", property).values.map((value) => value.search);
  assert.deepEqual(searches("topic"), ["Book [topic: science] show year", "Book [topic: arts] show year"]);
  assert.equal(searches("rdf:type")[0], "Novel show year");
  assert.equal(searches(`${EX}author`)[0], `Book [author: <${EX}smith1>] show year`);
});

test("numbers and dates are cut into ranges with round ends, wider ones where they thin out", () => {
  const years = facetOf(shop, "Book", "year", { limit: 3 });
  assert.deepEqual(
    [years.kind, local(years.property), counts(years)],
    ["range", "year", { "1950 to 1999": 50, "2000 to 2049": 10 }],
  );
  assert.deepEqual([years.values[0].from, years.values[0].to], ["1950", "2000"]);
  assert.deepEqual(counts(facetOf(shop, "Book", "printed")), { "2020-01": 20, "2020-02": 20, "2020-03": 20 });
  assert.equal(facetOf(shop, "Book", "price").values[3].label, "0.3 to under 0.4");
  const sold = facetOf(shop, "Book", "sold", { limit: 5 }).values;
  assert.deepEqual(
    sold.map((value) => value.to),
    ["1000", "10000", "100000", "1000000"],
  );
});

test("a facet reaches through a node that each hit has for itself", async () => {
  const made = Array.from(
    { length: 6 },
    (_, at) => `:o${at} a :Vase ; :making [ :by :${at < 2 ? "hand" : "press"} ] .`,
  );
  const [facet] = (await storeOf(made.join(""))).facets("Vase");
  assert.deepEqual([facet.path, counts(facet)], ["making/by", { press: 4, hand: 2 }]);
});

test("after a limit, facets count the hits within it, and constraints choose among those", () => {
  const [first] = facetOf(shop, "Book sort year desc limit 25", "author").values;
  assert.deepEqual([first.count, first.search], [20, `Book sort year desc limit 25 [author: <${EX}smith2>]`]);
  const search = "Book show year sort year limit 4 [topic: physics, : Novel]";
  assert.deepEqual(iris(shop.search(search)), [`${EX}b0`, `${EX}b1`]);
  assert.deepEqual(
    Array.from(shop.query(shop.toSparql(search)), (row) => local(row.hit)),
    ["b0", "b1"],
  );
  assert.equal(formatSearch(shop.parseSearch(search)), search);
  assert.equal(shop.whyEmpty("Book sort year limit 4 [year > 1990]").constraints.at(-1).remaining, 0);
});

test("a property that is unknown, or that is none, is refused", () => {
  assert.throws(() => facetOf(shop, "Book", "topik"), failure("unknown-name", /Did you mean "topic"/));
  assert.throws(() => facetOf(shop, "Book", "year > 1"), failure("usage", /A facet takes a property/));
  assert.throws(() => shop.facets("Book ["), failure("syntax"));
});

test("each value's search has exactly its count, whatever the search", async () => {
  const library = await storeOf(LIBRARY);
  for (const search of Object.keys(SEARCHES)) checkCounts(library, search);
  const searches = ["Book []", " Book [ ] show year ", "*", "[~ book]", "Book limit 7", "Book sort price desc limit 9"];
  for (const search of [...searches, "kinds of knowledge limit 5", "Book sort printed limit 1 with ties"])
    for (const entailment of [undefined, "none", "rdfs"])
      for (const narrowed of checkCounts(shop, search, { entailment }).slice(0, 3))
        checkCounts(shop, narrowed, { entailment });
});

test("each value's search has exactly its count, whatever the data", async () => {
  const random = seeded(11);
  const any = (list) => list[random(list.length)];
  const odd = [
    "a",
    "A",
    "é",
    "e",
    'say "hi"',
    "back\\",
    "x, y]",
    "a | b",
    "*",
    "a*",
    "sort limit",
    "two  gaps",
    " ",
    "”",
    "12",
    "12.0",
    "東京",
    "not",
    "ex:a",
    "<x>",
    "label",
  ];
  const numbers = [
    "0",
    "-3",
    "7",
    "7.0",
    "0.3",
    "0.30000000000000001",
    "1e300",
    "-1e-9",
    "9007199254740993",
    "1999",
    "1999-12-31",
    "NaN",
  ];
  const dates = ["1999", "1999-12", "1999-12-31T23:59:59Z", "1999-01-01", "2000-02-29", "0850-01-01", "9999-12-31"];
  const text = (list) => JSON.stringify(any(list)) + any(["", "", "@en"]);
  const node = (letter, many) => `${any([":", ":", ":", "_:"])}${letter}${random(many)}`;
  let checked = 0;
  for (let round = 0; round < 32; round++) {
    const lines = Array.from({ length: 30 }, (_, at) => `:t${at} a :Root , ${node("C", 4)} .`);
    const statements = [
      () => `:t${random(30)} :p ${node("v", 5)}`,
      () => `:t${random(30)} :q ${any([text(odd), node("v", 5), `:t${random(30)}`])}`,
      () => `:t${random(30)} :n ${text(numbers.slice(random(2) * 3, 6 + (round % 7)))}`,
      () => `:t${random(30)} :d ${text(dates.slice(0, 2 + (round % 6)))}`,
    ];
    const schema = [
      () => `${any([node("v", 5), node("C", 4), ":p", ":q"])} rdfs:label ${text(odd)}`,
      () => `${node("v", 5)} ${any(["skos:broader", "a", ":p"])} ${node("v", 5)}`,
      () => `${node("C", 4)} ${any(["rdfs:subClassOf", "owl:equivalentClass"])} ${any([node("C", 4), ":Root"])}`,
      () =>
        `${node("C", 4)} rdfs:subClassOf [ owl:onProperty ${any([":p", ":n"])} ; owl:hasValue ${any([node("v", 5), "7"])} ]`,
      () => `:p a owl:TransitiveProperty . ${node("v", 5)} :p ${node("v", 5)}`,
      () => any([":p a owl:TransitiveProperty", ":q a owl:SymmetricProperty", ":q rdfs:subPropertyOf :p"]),
    ];
    // Each round has another part of the schema, so that every kind of reasoning is met with and without the others.
    const rules = schema.filter((_, at) => at === 0 || (round >> (at - 1)) & 1);
    for (let more = 0; more < 130; more++) lines.push(`${any(more < 12 ? rules : statements)()} .`);
    const store = await storeOf(lines.join("\n"));
    for (const search of ["ex:Root", "* [not ex:d]", "ex:Root sort ex:n desc limit 12"])
      for (const properties of [undefined, ["rdf:type", "ex:p", "ex:q", "ex:n", "ex:d"]])
        checked += checkCounts(store, search, { properties, limit: 1 + random(8) }).length;
    await store.close();
  }
  assert.ok(checked > 1000, `only ${checked} values`);
});

test("a value that all hits have only by reasoning is not offered", async () => {
  const store = await storeOf(`ex:Fair a rdfs:Class ; rdfs:subClassOf ex:Event . rdfs:Class rdfs:subClassOf ex:Idea .
    ex:Series a rdfs:Class ; rdfs:subClassOf ex:Event, ex:Idea . ex:BookFair a rdfs:Class ; rdfs:subClassOf ex:Fair .`);
  assert.deepEqual(store.facets("kinds of Event").map(counts), [{ Fair: 1 }]);
});

const collections = sharedFolder("collections");
test("each value's search has exactly its count on published collections", { skip: collections.skip }, async () => {
  const searches = {
    "wine.rdf.gz": "wines",
    "uberon-pulmonary.owl.gz": "[~ lung]",
    "unesco-thesaurus.ttl.gz": "[~ water]",
  };
  for (const [file, search] of Object.entries(searches)) {
    const store = await storeOf();
    await store.load(collections.path(file));
    assert.ok(checkCounts(store, search).length > 5, file);
    await store.close();
  }
});
