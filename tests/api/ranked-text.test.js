import assert from "node:assert/strict";
import { test } from "node:test";
import { factory } from "trefoil";
import { EX, ex, local, quad, seeded, storeOf } from "../support/terms.js";

const LABEL = factory.namedNode("http://www.w3.org/2000/01/rdf-schema#label");
const found = (store, search) => store.search(search).hits.map((hit) => local(hit.resource));
const marked = ({ text, matches }) => matches.map(([start, end]) => text.slice(start, end));

const store = await storeOf(`
:note a :Note ; rdfs:label "Note" ; :remark "a mill" .
:essay a :Book ; rdfs:label "An essay" ; rdfs:comment "Why the mill wheel turns, and who painted it" ; :year 1860 .
:novel a :Book ; rdfs:label "The Mill on the Floss" ; :year 1860 .
:quern skos:prefLabel "Quern" ; skos:altLabel "mill" .
:building rdfs:label "Mill" .
:philosopher rdfs:label "Mill" ; rdfs:comment "Wrote on liberty" . :essay :about :philosopher . :note :about :philosopher .
:plural rdfs:label "Mills" .
:wheel rdfs:label "Wheel" ; rdfs:comment "It turns in a mill" .
:einstein rdfs:label "Albert Einstein" ; rdfs:comment "A physicist who explained how light frees electrons" .
:leaf rdfs:label "Photosynthesis" ; rdfs:comment "Plants do it" ; :code "1998" .
:form rdfs:label "Tax form" . :letter rdfs:label "Letter from home" .
:tokyo rdfs:label "東京タワー"@ja . :kyoto rdfs:label "京都の東"@ja . :saoPaulo rdfs:label "São Paulo" .
:waterClock a :Device .
:concept <http://www.w3.org/2008/05/skos-xl#prefLabel> :xl . :xl <http://www.w3.org/2008/05/skos-xl#literalForm> "Aqueduct" .
`);

test("an exact name comes first, the better known namesake before the other, and names before prose", () => {
  const hits = found(store, "[~ mill]");
  assert.deepEqual(hits.slice(0, 5), ["philosopher", "building", "quern", "plural", "novel"]);
  assert.deepEqual(hits.slice(5).sort(), ["essay", "note", "wheel"]);
});

test("the profile's weight decides between namesakes", async () => {
  const data = `:small rdfs:label "Troy" ; :visits 9 ; :a 1 ; :b 2 . :large rdfs:label "Troy" ; :visits 10 .`;
  assert.deepEqual(found(await storeOf(data), "[~ troy]"), ["small", "large"]);
  assert.deepEqual(found(await storeOf(data, { profile: { weight: [`${EX}visits`] } }), "[~ troy]"), [
    "large",
    "small",
  ]);
});

test("all words must occur, in any form and any text, and a phrase as it stands", () => {
  const expected = {
    "mill wheels": "essay wheel",
    "paints turning": "essay",
    '"mill wheel"': "essay",
    '"wheel mill"': "",
    'essay "mill wheel" "who painted"': "essay",
    "mill liberty": "philosopher",
    "mill electrons": "",
    "SAO PAULO": "saoPaulo",
    "Einstein's light": "einstein",
    "ph*": "einstein leaf",
    "quern | floss": "novel quern",
    東京: "tokyo",
    東: "kyoto tokyo",
    "water clocks": "waterClock",
    aqueduct: "concept",
    "?! 🙂": "",
    199: "",
    1999: "",
  };
  for (const [words, hits] of Object.entries(expected))
    assert.equal(found(store, `[~ ${words}]`).sort().join(" "), hits, words);
});

test("a word that does not occur is corrected or completed, and the result says so", () => {
  const cases = [
    ["Albert Einstien", "einstein", "Einstien", "Einstein"],
    ["photosynth", "leaf", "photosynth", "Photosynthesis"],
    ["fysicist", "einstein", "fysicist", "physicist"],
    ["tax from", "form", "from", "form"],
  ];
  for (const [words, hit, typed, used] of cases) {
    const { hits, corrections } = store.search(`[~ ${words}]`);
    assert.deepEqual([hits.map((one) => local(one.resource)), corrections], [[hit], [{ typed, used }]]);
  }
  assert.deepEqual(store.search("[~ mills]").corrections, []);
  assert.equal(store.search('[~ "einstien"]').total, 0);
});

test("ranked text combines with classes, other constraints, negation, nesting and sort", () => {
  assert.deepEqual(found(store, "Book [~ mill, year = 1860]"), ["novel", "essay"]);
  assert.deepEqual(found(store, "Book [not ~ wheel]"), ["novel"]);
  assert.deepEqual(found(store, "Book [about: [~ liberty]]"), ["essay"]);
  assert.deepEqual(found(store, "Book [~ mill] sort label"), ["essay", "novel"]);
  const paged = [0, 3, 6].flatMap((offset) => store.search("[~ mill]", { offset, limit: 3 }).hits);
  assert.deepEqual(paged, store.search("[~ mill]").hits);
  const asSparql = Array.from(store.query(store.toSparql("Book [~ mills]")), (row) => local(row.hit));
  assert.deepEqual(asSparql.sort(), ["essay", "novel"]);
});

test("a snippet is the part of a text that has the words, marked in UTF-16 units", async () => {
  const filler = "𝄞 la ".repeat(60);
  const long = await storeOf(
    `:a rdfs:label "Song" ; rdfs:comment "An école. ${filler}Two Écoles by the river ${filler}" .`,
  );
  const { snippet } = long.search("[~ ecole rivers]").hits[0];
  assert.deepEqual(marked(snippet), ["Écoles", "river"]);
  assert.match(snippet.text, /^…(𝄞|la) .* (𝄞|la)…$/u);
  assert.ok([...snippet.text].length <= 162);
  assert.deepEqual(store.search("[~ 東京]").hits[0].snippet, { text: "東京タワー", matches: [[0, 2]] });
  assert.equal("snippet" in store.search("Book").hits[0], false);
});

test("after any edits, undo too, the answers are those of a store that was loaded so", async () => {
  const random = seeded(5);
  const words = ["ash", "birch", "birches", "cedar", "elder", "elm", "larch", "maple", "oak", "pine"];
  const text = () =>
    factory.literal(Array.from({ length: 1 + random(3) }, () => words[random(words.length)]).join(" "));
  const XL = "http://www.w3.org/2008/05/skos-xl#";
  const statement = () => {
    const [thing, node] = [ex(`t${random(40)}`), ex(`n${random(6)}`)];
    return [
      () => factory.quad(thing, LABEL, text()),
      () => factory.quad(thing, ex("remark"), text()),
      () => factory.quad(thing, factory.namedNode(`${XL}prefLabel`), node),
      () => factory.quad(thing, ex("inscription"), node),
      () => factory.quad(node, factory.namedNode(`${XL}literalForm`), text()),
    ][random(5)]();
  };
  // So many other texts that the index is amended, and not built anew.
  const others = Array.from({ length: 3000 }, (_, at) => `:other${at} rdfs:label "filler ${at}" .`).join("\n");
  const edited = await storeOf(`${others} :other0 <${XL}prefLabel> :n . :n <${XL}literalForm> "kept" .`);
  const made = [];
  for (let round = 0; round < 60; round++) {
    if (round % 10 === 9) edited.undo();
    else if (made.length > 0 && random(3) === 0) edited.delete(made[random(made.length)]);
    else {
      made.push(statement());
      edited.add(made.at(-1));
    }
    const fresh = await storeOf();
    await fresh.load(edited.snapshot());
    for (const search of [`[~ ${text().value}]`, "[~ el*]", "[~ mapel]", "[~ birch]"]) {
      const [got, wanted] = [edited, fresh].map((one) => found(one, search));
      assert.deepEqual(got.sort(), wanted.sort(), `${search} in round ${round}`);
    }
    await fresh.close();
  }
});

test("a word that was removed is neither found nor offered as a correction", async () => {
  const edited = await storeOf(Array.from({ length: 200 }, (_, at) => `:t${at} rdfs:label "thing ${at}" .`).join(""));
  const zebra = quad("z", "remark", factory.literal("zebra"));
  const totals = () => ["zebra", "zebar"].map((word) => edited.search(`[~ ${word}]`).total);
  assert.deepEqual(totals(), [0, 0]);
  edited.add(zebra);
  assert.deepEqual(totals(), [1, 1]);
  edited.delete(zebra);
  assert.deepEqual(totals(), [0, 0]);
});
