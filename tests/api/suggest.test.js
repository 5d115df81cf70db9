import assert from "node:assert/strict";
import { test } from "node:test";
import { factory } from "trefoil";
import { local, quad, seeded, storeOf } from "../support/terms.js";

const store = await storeOf(`
:rhine a :River ; rdfs:label "Rhine", "Rhein"@de ; :flowsThrough :germany, :netherlands .
:loire a :River ; rdfs:label "Loire" ; :flowsThrough :france .
:germany a :Country ; rdfs:label "Germany" . :france a :Country ; rdfs:label "France" ; rdfs:comment "Larger than Rhodes" .
:netherlands a :Country ; rdfs:label "Netherlands" ; skos:altLabel "Holland" .
:rivera a :Painter ; rdfs:label "Diego Rivera" .
:paris1 a :Town ; rdfs:label "Paris" ; :people 25000 . :paris2 a :Town ; rdfs:label "Paris" ; :people 2000000 .
:parisot a :Town ; rdfs:label "Parisot" ; :people 9000000000 .
`);
const texts = (typed, options) => store.suggest(typed, options).map((item) => item.text);

test("things are offered by any word of a name with their class, and classes before them", () => {
  const [river, painter, ...rest] = store.suggest("riv");
  assert.deepEqual([river.kind, river.search, rest], ["class", "River", []]);
  assert.deepEqual(
    [painter.kind, painter.label, painter.classLabel, local(painter.resource), painter.search],
    ["thing", "Diego Rivera", "Painter", "rivera", "[= Diego Rivera]"],
  );
  assert.deepEqual(texts("rivera di"), ["Diego Rivera"]);
  assert.deepEqual(texts("rho"), ["Rhine"], "a description is no name, and the start may have a slip");
  assert.deepEqual(texts("flows"), []);
});

test("a synonym or a language decides the text, and the label is the one that is shown", () => {
  assert.deepEqual(
    store.suggest("holl").map(({ text, label }) => [text, label]),
    [["Holland", "Netherlands"]],
  );
  assert.deepEqual([texts("rh"), texts("rh", { languages: ["de"] })], [["Rhine"], ["Rhein"]]);
});

test("a name that is typed in full comes first, and each namesake has a search of its own", () => {
  const found = store.suggest("paris").map(({ search }) => store.search(search).hits.map((hit) => local(hit.resource)));
  assert.deepEqual(found, [["paris2"], ["paris1"], ["parisot"]]);
  assert.equal(store.suggest("paris", { limit: 1 }).length, 1);
});

test("a typing error is allowed, in a finished word and in an unfinished one", () => {
  assert.deepEqual(
    ["Deigo riv", "nethre", "germnay"].map((typed) => texts(typed)),
    [["Diego Rivera"], ["Netherlands"], ["Germany"]],
  );
});

test("several words are offered as a whole search", () => {
  const [{ kind, text, search }] = store.suggest("rivers in germ");
  assert.deepEqual([kind, text.toLowerCase()], ["search", "rivers in germany"]);
  assert.deepEqual(
    store.search(search).hits.map((hit) => hit.label),
    ["Rhine"],
  );
});

test("complete falls back on plain words only where no class fits", () => {
  const offered = (typed) => store.complete(typed).items.map(({ text, classLabel }) => [text, classLabel]);
  assert.deepEqual(offered("Riv"), [["River", undefined]]);
  assert.deepEqual(offered("loi"), [["[= Loire]", "River"]]);
  assert.deepEqual([offered("River [loi"), offered("River show loi")], [[], []]);
});

test("suggestions follow edits", async () => {
  const edited = await storeOf(":a rdfs:label 'Ash' .");
  assert.equal(edited.suggest("eld").length, 0);
  edited.add(quad("b", "name", factory.literal("Elder")));
  assert.equal(edited.suggest("eld")[0].label, "Elder");
});

test("whatever is typed, each suggestion's search has hits", () => {
  const random = seeded(8);
  const pieces = [
    "r",
    "riv",
    "rivers",
    "in",
    "paris",
    "ger",
    "the",
    " ",
    " ",
    " ",
    '"',
    "*",
    "'s",
    "🙂",
    "東",
    "]",
    "1",
    "é",
    "\u0301",
    "not",
  ];
  let offered = 0;
  for (let round = 0; round < 1500; round++) {
    const typed = Array.from({ length: random(6) }, () => pieces[random(pieces.length)]).join("");
    for (const { search } of store.suggest(typed)) {
      assert.ok(store.search(search).total > 0, `${typed} gave ${search}`);
      offered++;
    }
  }
  assert.ok(offered > 200, `only ${offered}`);
});
