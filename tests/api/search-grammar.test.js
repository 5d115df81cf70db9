import assert from "node:assert/strict";
import { test } from "node:test";
import oxigraph from "oxigraph";
import { formatSearch } from "trefoil";
import { failure, names, seeded, storeOf } from "../support/terms.js";

const store = await storeOf(`
:rhine a :River ; rdfs:label "Rhine" ; :length 1230 ; :crosses :ch, :de, :nl ; rdfs:comment "A busy waterway" .
:elbe a :River ; rdfs:label "Elbe" ; :length 1094 ; :crosses :de, :cz .
:aare a :River ; rdfs:label "Aare" ; :length 295 ; :crosses :ch .
:reuss a :River ; rdfs:label "Reuss" ; :length 295 ; :crosses :ch .
:brook a :River .
:canal rdfs:label "Waterway One" ; :crosses :nl, :de .
:ch a :Land ; :area 41 . :de a :Land ; :area 357 . :nl a :Land ; :area 41 . :cz a :Land ; :area 78 .
:UrbanLimit rdfs:subClassOf :SpeedLimit . :thirty a :UrbanLimit ; :speedLimit 30 . :fifty a :SpeedLimit ; :speedLimit 50 .
:ann a :TalkShowHost . :late a :TalkShow ; :host :ann . :bo a :QuizShowHost . :quiz1 a :Quiz ; :host :bo .
`);
const peer = new oxigraph.Store();
peer.load(store.serialize({ format: "ntriples" }), { format: "application/n-triples" });

const SEARCHES = {
  "[crosses: nl]": "canal rhine",
  "* [crosses: * [area < 50], not length]": "canal",
  "[~ waterway]": "canal rhine",
  "River [not ~ waterway, length > 1000]": "elbe",
  "[~ busy | elbe]": "elbe rhine",
  "[= Rhine | ex:de] show length": "de rhine",
  "River [not = Rhine, crosses: de]": "elbe",
  "River sort count(crosses) desc limit 1": "rhine",
  "River sort count(crosses) limit 1": "brook",
  "Land sort count(^crosses: River) desc limit 1 with ties": "ch",
  "Land sort count(^crosses: [length > 1000]) desc limit 1": "de",
  "River sort length limit 1 with ties": "aare reuss",
  "River sort length desc limit 9 with ties": "aare elbe reuss rhine",
  "River sort length limit 0 with ties": "",
  "River [crosses: Land [] sort area desc limit 1]": "elbe rhine",
  "River [not crosses: [area] sort area limit 1 with ties, length]": "elbe",
  "Land [^crosses: River [crosses: Land [] sort area desc limit 1] sort length limit 1]": "cz de",
  "kinds of speed limit": "UrbanLimit",
  "speed limit [speed limit > 40]": "fifty",
  "speed limit show speed limit sort speed limit limit 1": "thirty",
  "talk show host": "ann",
  "talk show show host": "late",
  "quiz show host": "quiz1",
};

for (const [search, expected] of Object.entries(SEARCHES)) {
  test(`${search} finds ${expected || "nothing"}, also as SPARQL in Oxigraph and when written anew`, () => {
    const { hits } = store.search(search);
    const sorted = (terms) => [...new Set(names(terms))].sort().join(" ");
    assert.equal(sorted(hits.map((hit) => hit.resource)), expected);
    assert.equal(sorted(peer.query(store.toSparql(search)).map((row) => row.get("hit"))), expected);
    assert.deepEqual(store.search(formatSearch(store.parseSearch(search))).hits, hits);
  });
}

test("the total counts what ties keep, and all that a plain limit cuts", () => {
  const totals = ["limit 1 with ties", "limit 1"].map((limit) => store.search(`River sort length ${limit}`).total);
  assert.deepEqual(totals, [2, 5]);
});

test("a wrong sort is refused with its place", () => {
  for (const [search, code, message, column] of [
    ["River [crosses: Land [] sort area]", "syntax", /Expected "limit"/, 34],
    ["River sort count(crosses", "syntax", /Expected "\)"/, 25],
    ["River sort length limit 1 with", "syntax", /Expected "ties"/, 31],
    ["River limit 1 with ties", "syntax", /Expected the end/, 15],
    ["[~ ]", "syntax", /Expected words/, 4],
    ["speed limit [colour]", "unknown-name", /colour/, 14],
    [`River ${"sort count(crosses: [] ".repeat(9)}`, "limit", /at most 8/, 195],
  ]) {
    assert.throws(() => store.search(search), failure(code, message, { column }), search);
  }
});

test("superlatives and comparisons over a large class agree with a plain sort, also after an edit", async () => {
  const random = seeded(7);
  const sizes = Array.from({ length: 3000 }, () => Array.from({ length: random(3) }, () => random(900) - 100));
  const isItem = (at) => at % 3 !== 0;
  const describe = (own, at) =>
    `:n${at} a :${isItem(at) ? "Item" : "Other"} ${own.map((size) => `; :size ${size}`).join(" ")} .`;
  const large = await storeOf(sizes.map(describe).join("\n"));
  const found = (search) => names(large.search(search).hits.map((hit) => hit.resource)).sort();
  const having = (passes) => sizes.flatMap((own, at) => (isItem(at) && own.some(passes) ? [`n${at}`] : [])).sort();
  for (const extreme of [5000, -5000]) {
    const keys = (pick) => sizes.filter((own, at) => isItem(at) && own.length > 0).map((own) => pick(...own));
    const [greatest, least] = [keys(Math.max).sort((a, b) => b - a), keys(Math.min).sort((a, b) => a - b)];
    for (const limit of [1, 7, 30]) {
      assert.deepEqual(
        found(`Item sort size desc limit ${limit} with ties`),
        having((size) => size >= greatest[limit - 1]),
      );
      assert.deepEqual(
        found(`Item sort size limit ${limit} with ties`),
        having((size) => size <= least[limit - 1]),
      );
    }
    assert.deepEqual(
      found("Item [size > 780]"),
      having((size) => size > 780),
    );
    assert.deepEqual(
      found("Item [size <= -90]"),
      having((size) => size <= -90),
    );
    sizes[1].push(extreme);
    large.update(`INSERT DATA { ex:n1 ex:size ${extreme} }`);
  }
});
