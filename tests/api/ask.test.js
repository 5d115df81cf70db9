import assert from "node:assert/strict";
import { test } from "node:test";
import { FILMS, QUESTIONS } from "../support/films.js";
import { failure, local, seeded, storeOf } from "../support/terms.js";

const store = await storeOf(FILMS);
const found = ({ hits }) => hits.map((hit) => local(hit.resource));

for (const [text, expected] of Object.entries(QUESTIONS)) {
  test(`"${text}" finds ${expected || "nothing"}`, () => {
    const result = store.ask(text);
    assert.deepEqual([found(result).sort().join(" "), result.ignored], [expected, []], result.search);
  });
}

test("a question for a value gives the thing, with that value as its first column", () => {
  for (const [text, thing, value] of [
    ["duration of Salt", "salt", "142"],
    ["how long is Ember", "ember", "88"],
    ["when was Ada Okafor born", "okafor", "1950-04-02"],
    ["where is Northlight", "north", "Harwick"],
    ["the year of the longest film", "salt", "1991"],
  ]) {
    const { hits, columns, search } = store.ask(text);
    assert.deepEqual(
      hits.map((hit) => [local(hit.resource), hit.labels[columns[0]]]),
      [[thing, [value]]],
      search,
    );
  }
});

test("a superlative with a plural gives a sorted list", () => {
  assert.deepEqual(found(store.ask("oldest films")), ["tide", "salt", "ember", "reef"]);
});

test("a name alone finds its bearer, and words that name nothing are text with a snippet", () => {
  assert.equal(found(store.ask("who is Ada Okafor"))[0], "okafor");
  const [{ snippet }] = store.ask("lighthouse keepers").hits;
  assert.deepEqual(
    snippet.matches.map((range) => snippet.text.slice(...range)),
    ["lighthouse", "keeper"],
  );
  assert.deepEqual(found(store.ask('"after a storm"')), ["reef"]);
});

test("each correction is reported", () => {
  for (const [text, expected, typed, used] of [
    ["studios in Harwik", "north", "Harwik", "harwick"],
    ["documentarys by Okafr or Moreau", "reef", "Okafr", "okafor"],
    ["longst film", "salt", "longst", "longest"],
    ["films of Southg", "ember", "Southg", "southgate"],
    ["Lindqvsit", "lindqvist", "Lindqvsit", "lindqvist"],
  ]) {
    const result = store.ask(text);
    const corrections = result.corrections.map((one) => [one.typed, one.used.toLowerCase()]);
    assert.deepEqual([found(result), corrections], [[expected], [[typed, used]]], result.search);
  }
});

test("words that the search does not use are reported", () => {
  for (const [text, expected, ignored] of [
    ["splendid films by Moreau", "reef", ["splendid"]],
    ["the cheapest documentary", "reef", ["cheapest"]],
    ["average duration of Salt", "salt", ["average"]],
    ["lighthouse xylophone", "tide", ["xylophone"]],
  ]) {
    const result = store.ask(text);
    assert.deepEqual([found(result), result.ignored], [[expected], ignored], result.search);
  }
});

test("the reading is given as a search and in words, with other readings that have hits", () => {
  const { search, description, readings } = store.ask("people in Selm");
  assert.deepEqual(
    [{ search, description }, readings[0]].sort((left, right) => left.search.localeCompare(right.search)),
    [
      { search: "Person [bornIn: Selm]", description: "Any Person that is born in Selm" },
      { search: "Person [livesIn: Selm]", description: "Any Person that lives in Selm" },
    ],
  );
  assert.equal(
    store.ask("Film [not studio, year >= 2000] sort duration desc limit 1").description,
    "The Film with no studio and whose year is at least 2000 with the highest duration",
  );
});

test("only a search with brackets that is wrong throws", () => {
  assert.throws(() => store.ask("Flim [year > 2000]"), failure("unknown-name", /Film/));
  assert.throws(() => store.ask("Film [year > "), failure("syntax", /Expected/));
  assert.throws(() => store.ask(7), failure("usage", /text/));
  assert.deepEqual(found(store.ask("Film [year > 2020]")), []);
  assert.equal(found(store.ask("a lighthouse keeper [1] waits"))[0], "tide");
});

test("options apply as they do to a search", () => {
  const page = store.ask("movies by Okafor", { thesaurus: { movie: ["film"] }, offset: 1, limit: 1 });
  assert.deepEqual([page.total, found(page)], [2, ["salt"]]);
  assert.equal(store.ask("Zoé Moreau", { languages: ["zh"] }).hits[0].label, "莫罗");
});

test("the links that an edit adds are followed", async () => {
  const own = await storeOf(FILMS);
  assert.ok(!found(own.ask("films in Dunmore")).includes("reef"));
  own.update("INSERT DATA { ex:reef ex:shotIn ex:dunmore }");
  assert.deepEqual(found(own.ask("films in Dunmore")), ["reef"]);
});

function assertRepeatable(asked, text) {
  const result = asked.ask(text);
  assert.deepEqual(asked.search(result.search).hits, result.hits, text);
  const alone = asked.ask(text, { readings: 0 });
  assert.deepEqual([alone.search, alone.readings], [result.search, []], text);
  for (const { search } of result.readings) assert.ok(asked.search(search).hits.length > 0, `${text}: ${search}`);
}

test("text without meaning never throws, also on an empty store", async () => {
  const page = `${Object.keys(QUESTIONS).join(". ")}\n`.repeat(500);
  const odd = [
    "",
    "  ",
    "the of and",
    "?!…",
    "[[[",
    "]",
    '"',
    "\\",
    "🙂🙂",
    "\0",
    "\ud800",
    "مرحبا بالعالم",
    "東京タワー",
    "a|b, c*",
  ];
  for (const asked of [store, await storeOf()])
    for (const text of [...odd, page, "x".repeat(1e6), "not ".repeat(27), "1e999 million films"])
      assertRepeatable(asked, text);
  assert.equal(store.ask("").total, 0);
});

test("the search of any text gives the same hits in the same order", () => {
  const pieces = [
    ...Object.keys(QUESTIONS).flatMap((text) => text.split(/[ [\]]/)),
    ...`" , | * ~ < -5 0 show limit`.split(" "),
  ];
  const random = seeded(16);
  const slip = (word, at = random(word.length + 1)) =>
    random(8) === 0 ? word.slice(0, at) + word.slice(at + 1) : word;
  for (let round = 0; round < 1000; round++)
    assertRepeatable(store, Array.from({ length: 1 + random(9) }, () => slip(pieces[random(pieces.length)])).join(" "));
});
