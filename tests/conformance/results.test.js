import assert from "node:assert/strict";
import { test } from "node:test";
import { DataFactory } from "n3";
import { assertSameRows } from "./results.js";

const { blankNode, literal, namedNode } = DataFactory;
const rows = (...terms) => terms.map((x) => ({ x }));
const number = (text, type) => literal(text, namedNode(`http://www.w3.org/2001/XMLSchema#${type}`));

test("the runner compares numbers by their exact value and type", () => {
  const compare = (a, b) => assertSameRows(rows(number(...a.split(" "))), rows(number(...b.split(" "))), {});
  compare("+01 integer", "1 integer");
  compare("2.50 decimal", "2.5 decimal");
  compare("1.0E2 double", "100 double");
  for (const [a, b] of [
    ["123456789 integer", "123456780 integer"],
    ["9007199254740993 integer", "9007199254740992 integer"],
    ["10 integer", "1 integer"],
    ["0.100000000000000001 decimal", "0.1 decimal"],
    ["1.00000001 double", "1 double"],
    ["1 integer", "1 decimal"],
  ])
    assert.throws(() => compare(a, b), assert.AssertionError, `${a} and ${b}`);
});

test("the runner tells apart orders, repeats, and blank nodes that are shared", () => {
  const [a, b] = [blankNode("a"), blankNode("b")];
  const [one, two] = [literal("one"), literal("two")];
  assertSameRows(rows(one, two, a, a), rows(b, b, two, one), {});
  assert.throws(() => assertSameRows(rows(one, two), rows(two, one), { ordered: true }), assert.AssertionError);
  assert.throws(() => assertSameRows(rows(one, one), rows(one), {}), assert.AssertionError);
  assert.throws(() => assertSameRows(rows(a, a), rows(a, b), {}), /blank nodes differ/);
});
