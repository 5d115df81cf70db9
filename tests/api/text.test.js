import assert from "node:assert/strict";
import { test } from "node:test";
import { factory, matchesText } from "trefoil";
import { quad, seeded, storeOf } from "../support/terms.js";

const fold = (text) =>
  text
    .toUpperCase()
    .toLowerCase()
    .normalize("NFD")
    .replace(/\p{Mn}/gu, "")
    .replaceAll("ς", "σ");
const words = (text) => fold(text).match(/[\p{L}\p{N}]+/gu) ?? [];
const PLAIN = {
  exact: (text, value) => fold(text) === fold(value),
  prefix: (text, value) => fold(text).startsWith(fold(value)),
  substring: (text, value) => fold(text).includes(fold(value)),
  word: (text, value) => words(value).length > 0 && words(value).every((word) => words(text).includes(word)),
  like: (text, value) => new RegExp(`^${fold(value).replaceAll("*", ".*")}$`, "s").test(fold(text)),
};

test("each method agrees with plain code, between edits", async () => {
  const [store, random, present] = [await storeOf(), seeded(3), new Map()];
  const pieces = ["a", "B", "ab", "é", "E\u0301", "ß", "SS", "İ", "i", "Σ", "ς", " ", " ", "-", "1", "longer word"];
  const text = (most) => Array.from({ length: 1 + random(most) }, () => pieces[random(pieces.length)]).join("");
  for (let step = 0; step < 3000; step++) {
    const literal = factory.literal(text(6), random(2) ? "de" : undefined);
    const gone = [...present.keys()][random(3 * present.size)];
    if (gone) store.delete(quad("s", "p", present.get(gone))) && present.delete(gone);
    store.add(quad("s", "p", literal));
    present.set(`${literal.language} ${literal.value}`, literal);
    const [method, language] = [Object.keys(PLAIN)[random(5)], random(4) ? undefined : "de"];
    const value = method === "like" ? [text(2), "", text(1)].slice(random(2), 2 + random(2)).join("*") : text(2);
    const expected = [...present.values()].filter(
      (other) => PLAIN[method](other.value, value) && (!language || other.language === language),
    );
    const found = Array.from(
      store.triples({ predicate: random(2) ? "ex:p" : null, text: { method, value, language } }),
      (one) => one.object.value,
    );
    assert.deepEqual(found.sort(), expected.map((other) => other.value).sort(), `${method} "${value}"`);
    assert.equal(matchesText(literal.value, method, value), PLAIN[method](literal.value, value));
  }
});

test("case and accents are ignored across Unicode, and words are found in scripts without spaces", async () => {
  const cases = [
    ["Straße", "exact", "STRASSE"],
    ["İstanbul", "prefix", "ist"],
    ["ΟΔΟΣ", "exact", "οδός"],
    ["Cafe\u0301", "exact", "café"],
    ["Łódź", "like", "l*dz"],
    ["東京都の人口", "word", "東京"],
    ["ภาษาไทยง่าย", "word", "ไทย"],
  ];
  const store = await storeOf(cases.map(([text]) => `:s :p "${text}" .`).join("\n"));
  for (const [text, method, value] of cases)
    assert.deepEqual(
      Array.from(store.triples({ text: { method, value } }), (one) => one.object.value),
      [text],
    );
  assert.equal(store.count({ text: { method: "word", value: "東人" } }), 0);
});
