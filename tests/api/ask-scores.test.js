import assert from "node:assert/strict";
import { test } from "node:test";
import { scoreCollections, scoreGeography, scoreVisitors, skip } from "../../bench/ask/scores.js";

const atLeast = ({ right, of, misses }, share) =>
  assert.ok(right >= share * of, `${right} of ${of} are right. Wrong:\n${misses.join("\n")}`);

test("visitors find what they type on WordNet and the cities", { skip }, async () => {
  atLeast(await scoreVisitors(), 0.95);
});

test("published collections answer plain words", { skip }, async () => {
  atLeast(await scoreCollections(), 0.93);
});

test("most geography questions are answered, and a confident answer is seldom wrong", { skip }, async () => {
  const { all, confident } = await scoreGeography();
  atLeast(all, 0.85);
  atLeast(confident, 0.85);
});
