import assert from "node:assert/strict";
import { test } from "node:test";
import oxigraph from "oxigraph";
import { formatSearch } from "trefoil";
import { LIBRARY, SEARCHES } from "../support/library.js";
import { failure, local, names, storeOf } from "../support/terms.js";

const store = await storeOf(LIBRARY);
const found = (hits) => names(hits.map((hit) => hit.resource));
const peer = new oxigraph.Store();
peer.load(store.serialize({ format: "ntriples" }), { format: "application/n-triples" });

for (const [search, expected] of Object.entries(SEARCHES)) {
  test(`${search} finds ${expected || "nothing"}, also as SPARQL in Oxigraph and when written anew`, () => {
    assert.equal(found(store.search(search).hits).sort().join(" "), expected);
    assert.equal(
      [...new Set(names(peer.query(store.toSparql(search)).map((row) => row.get("hit"))))].sort().join(" "),
      expected,
    );
    assert.deepEqual(store.search(formatSearch(store.parseSearch(search))).hits, store.search(search).hits);
  });
}

test("members come before those of subclasses, with their class, label and values", () => {
  const { hits, columns } = store.search("Book [author: Bratko | Sterling] show author/born in, year");
  assert.deepEqual(columns, ["author/born in", "year"]);
  assert.deepEqual(
    hits.map((hit) => [
      hit.label,
      local(hit.class),
      hit.direct,
      hit.labels["author/born in"],
      hit.values.year[0].value,
    ]),
    [
      ["The Art of Prolog", "Book", true, [], "1994"],
      ["Prolog Programming", "Textbook", false, ["Ljubljana"], "1986"],
    ],
  );
});

test("related hits come from sibling classes, on the store as it was", async () => {
  const own = await storeOf(LIBRARY);
  const result = own.search("Book [subject: logic]");
  own.deleteResource("ex:paper");
  assert.deepEqual([found(result.related), result.relatedTotal, own.search("Person").related], [["paper"], 1, []]);
});

test("sorting is by value with the missing last, and pages do not overlap", () => {
  assert.deepEqual(found(store.search("Work sort pages desc").hits).slice(0, 3), ["bratkoBook", "art", "paper"]);
  assert.deepEqual(found(store.search("Work sort pages limit 2").hits), ["paper", "art"]);
  const pages = [0, 2, 4].map((offset) => store.search("Work", { offset, limit: 2 }));
  assert.deepEqual([pages.flatMap((page) => page.hits), pages[2].total], [store.search("Work").hits, 5]);
});

test("the result says how each name was understood", () => {
  const how = (search, options) =>
    store.search(search, options).resolved.map(({ name, by, terms }) => `${name} ${by} ${names(terms)}`);
  assert.deepEqual(how("books [ex:year, Published_By]"), [
    "books plural Book",
    "ex:year iri year",
    "Published_By name publishedBy",
  ]);
  assert.deepEqual(how("tomes", { thesaurus: { tome: ["book"] } }), ["tomes thesaurus Book"]);
});

test("an unknown name gets suggestions, and a syntax error its column", () => {
  assert.throws(
    () => store.search("Book [auther: x]"),
    (error) => failure("unknown-name", /auther/, { column: 7 })(error) && error.suggestions[0] === "author",
  );
  for (const [search, column] of [
    ["", 1],
    ["Book [", 7],
    ["Book [year > soon]", 14],
    ['Book [title: "é', 14],
    ["Book [] more", 9],
    ["Book limit x", 12],
  ]) {
    assert.throws(() => store.search(search), failure("syntax", /Expected/, { column }), search);
  }
});

test("entailment is chosen per search", async () => {
  const own = await storeOf(
    ":B rdfs:subClassOf :A . :p rdfs:domain :A ; owl:inverseOf :q . :a a :A . :b a :B . :c :p 1 . :d :q :e .",
  );
  assert.deepEqual(
    ["none", undefined, "rdfs", "rdfs-plus"].map((entailment) =>
      found(own.search("ex:A", { entailment }).hits).sort().join(""),
    ),
    ["a", "ab", "abc", "abce"],
  );
});

test("an empty result tells which constraint emptied it", () => {
  const { members, constraints } = store.whyEmpty("Book [author: Bratko, year > 2000, pages]");
  assert.deepEqual(
    [members, constraints.map(({ text, remaining }) => [text, remaining])],
    [
      4,
      [
        ["author: Bratko", 1],
        ["year > 2000", 0],
        ["pages", 0],
      ],
    ],
  );
});

test("completion offers classes, properties that apply and values that occur, at the cursor", () => {
  const offered = (text, cursor) => store.complete(text, cursor).items.map((item) => item.text);
  assert.deepEqual(
    [offered("Te"), offered("Book [au]", 8), offered("Book [author: B"), offered("Person [pag")],
    [["Textbook"], ["author"], ["Bratko"], []],
  );
  const { start, end } = store.complete("Book [title: 𝄞, ye");
  assert.deepEqual([start, end], [17, 19]);
});
