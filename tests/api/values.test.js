import assert from "node:assert/strict";
import { test } from "node:test";
import oxigraph from "oxigraph";
import { failure, local, seeded, storeOf } from "../support/terms.js";

const XSD = "http://www.w3.org/2001/XMLSchema#";
const store = await storeOf(":a :p 1, 2 . :b :p 1 .");
const shown = (term) => (term ? `${term.value} ${local(term.datatype)}` : "error");
const evaluate = (expression) => shown([...store.query(`SELECT (${expression} AS ?value) {}`)][0].value);
const column = (query) => Array.from(store.query(query), (row) => row.v.value);

test("integers and decimals are exact at any length", () => {
  const zeros = "0".repeat(50);
  for (const [expression, expected] of [
    ["9223372036854775807 + 1", "9223372036854775808 integer"],
    ["ABS(-9223372036854775808)", "9223372036854775808 integer"],
    [`1${zeros}1 - 1${zeros}0`, "1 integer"],
    [`1${zeros}1 > 1${zeros}0`, "true boolean"],
    [`0.${zeros}1 * 0.${zeros}1 > 0`, "true boolean"],
    [`0.1${zeros}1 = 0.1`, "false boolean"],
    ["0.0032894736842105263 * 0.5", "0.00164473684210526315 decimal"],
    ["2 / 3", "0.666666666666666666 decimal"],
    [`1 / 3${zeros}`, `0.${zeros}3333333333333333 decimal`],
    [`1${zeros} / 0`, "error"],
    [`IF(0.${zeros.repeat(9)}1, 1, 0)`, "1 integer"],
    [`FLOOR(-1${zeros}.5)`, `-1${zeros.slice(1)}1 decimal`],
    [`CEIL(0.${zeros}1)`, "1 decimal"],
    [`ROUND(-2.5${zeros}1)`, "-3 decimal"],
    ["xsd:integer(1e30)", "1000000000000000000000000000000 integer"],
    ["xsd:byte(300)", "error"],
    ["xsd:string(1e6)", "1.0E6 string"],
    ["xsd:string(-1.5e-7)", "-1.5E-7 string"],
    ["xsd:string(999999.5e0)", "999999.5 string"],
  ])
    assert.equal(evaluate(expression), expected, expression);
  assert.deepEqual(column("SELECT (SUM(?n) AS ?v) { VALUES ?n { 9223372036854775807 9223372036854775807 1 } }"), [
    "18446744073709551615",
  ]);
  assert.throws(() => evaluate(`${"9".repeat(10_001)} + 1`), failure("limit", /digits/));
});

test("numbers that round to the same double still sort by value", () => {
  const random = seeded(1);
  const digits = (count) => Array.from({ length: count }, () => random(2)).join("");
  const scaled = Array.from({ length: 200 }, () => BigInt(`${random(2) ? "-" : ""}1${"0".repeat(30)}${digits(15)}`));
  const written = (number) => String(number).replace(/.{20}$/, ".$&");
  assert.deepEqual(
    column(`SELECT ?v { VALUES ?v { ${scaled.map(written).join(" ")} } } ORDER BY ?v`),
    scaled.toSorted((left, right) => Number(left - right)).map(written),
  );
  const ascending = ["0.09999999999999999999999", "0.1e0", "0.10000000000000000000001"];
  assert.deepEqual(column(`SELECT ?v { VALUES ?v { ${ascending.toReversed().join(" ")} } } ORDER BY ?v`), ascending);
});

/** In ascending order within each type. */
const TEMPORAL = {
  dateTime: ["-0044-03-15T12:00:00Z", "2020-01-31T23:00:00+05:00", "2020-01-31T20:00:00.5Z", "2021-01-01T00:00:00"],
  date: ["1999-12-31", "2020-01-31", "2020-02-29Z"],
  time: ["01:30:00", "09:00:00.25", "23:00:00"],
  gYearMonth: ["1990-02", "1990-11", "12000-01"],
  gYear: ["-0500", "-0044", "1984Z", "2010"],
  gMonthDay: ["--02-29", "--12-01"],
  gMonth: ["--02", "--11"],
  gDay: ["---01", "---30"],
  duration: ["-P1Y", "P30D", "P1M1D", "P1Y2M"],
  yearMonthDuration: ["-P1M", "P1M", "P11M", "P1Y"],
  dayTimeDuration: ["-PT1S", "PT9H", "PT24H", "P2DT5S"],
};
const literals = (type) => TEMPORAL[type].map((text) => `"${text}"^^<${XSD}${type}>`);

test("dates, times and durations sort by value", () => {
  for (const [type, ascending] of Object.entries(TEMPORAL))
    assert.deepEqual(
      column(`SELECT ?v { VALUES ?v { ${literals(type).reverse().join(" ")} } } ORDER BY ?v`),
      ascending,
    );
});

test("whatever Oxigraph computes from dates, times and durations, we compute too", () => {
  const all = Object.keys(TEMPORAL).flatMap(literals);
  const functions = ["-", "YEAR", "MONTH", "DAY", "HOURS", "MINUTES", "SECONDS", "TIMEZONE", "TZ"];
  const casts = Object.keys(TEMPORAL).map((type) => `<${XSD}${type}>`);
  // Oxigraph 0.5.11 is wrong when it counts months back past January, so the next test has those.
  const addsMonths = ({ a, b, v }) => / date/.test(shown(v)) && /P\d+[YM]/.test(a.value + b?.value);
  const peer = new oxigraph.Store();
  const expressions = [
    ...["=", "<", ">=", "+", "-"].map((operator) => `?a ${operator} ?b`),
    ...[...functions, ...casts].map((name) => `${name}(?a)`),
    "ADJUST(?a, ?b)",
  ];
  for (const expression of expressions) {
    const table = (name) => `VALUES (?${name} ?${name}At) { ${all.map((term, at) => `(${term} ${at})`).join(" ")} }`;
    const tables = expression.includes("?b") ? table("a") + table("b") : table("a");
    const query = `SELECT * { ${tables} BIND(${expression} AS ?v) } ORDER BY ?aAt ?bAt`;
    const [ours, theirs] = [[...store.query(query)], peer.query(query)];
    assert.ok(theirs.some((row) => row.has("v")));
    const differing = ours.filter(
      (row, at) => theirs[at].has("v") && !addsMonths(row) && shown(row.v) !== shown(theirs[at].get("v")),
    );
    assert.deepEqual(
      differing.map((row) => `${expression} on ${shown(row.a)}, ${shown(row.b)} gave ${shown(row.v)}`),
      [],
    );
  }
});

test("months are added before days, and a day that the month lacks becomes its last", () => {
  for (const [expression, expected] of [
    ['"2020-01-31"^^xsd:date + "P1M"^^xsd:yearMonthDuration', "2020-02-29 date"],
    ['"2020-01-31"^^xsd:date + "P1M1D"^^xsd:duration', "2020-03-01 date"],
    ['"-P1Y"^^xsd:duration + "1999-12-31Z"^^xsd:date', "1998-12-31Z date"],
    ['"2021-01-01T00:00:00"^^xsd:dateTime - "P1M"^^xsd:yearMonthDuration', "2020-12-01T00:00:00 dateTime"],
  ])
    assert.equal(evaluate(expression), expected, expression);
});

test("what has no answer among dates and durations is an error", () => {
  for (const expression of [
    '"P1M"^^xsd:duration < "P30D"^^xsd:duration',
    '"1990"^^xsd:gYear < "1991-01-01"^^xsd:date',
    'MONTH("1990"^^xsd:gYear)',
    'xsd:date("1990"^^xsd:gYear)',
    '"10:00:00"^^xsd:time + "P1M"^^xsd:yearMonthDuration',
  ])
    assert.equal(evaluate(expression), "error", expression);
  assert.equal(evaluate('"P1M9999999999999D"^^xsd:duration > "P2M"^^xsd:duration'), "true boolean");
});

test("a constant pattern that is invalid is an error of the query, and a computed one of its row", () => {
  assert.throws(() => evaluate('REGEX("a", "a(b")'), failure("syntax", /"a\(b".*not closed/));
  assert.throws(() => evaluate('REPLACE("a", "\\\\p{Klingon}", "")'), failure("syntax", /category/));
  assert.throws(() => evaluate('REGEX("a", "a", "g")'), failure("syntax", /flag 'g'/));
  assert.deepEqual(column('SELECT ?v { VALUES ?v { "(" "a" } FILTER(REGEX("a(", ?v)) }'), ["a"]);
  assert.equal(evaluate(`REGEX("a", "${"(b|c?".repeat(200)}a${")+".repeat(200)}")`), "true boolean");
});

test("a timeout stops a regular expression within one long text", () => {
  const random = seeded(2);
  const text = Array.from({ length: 200_000 }, () => "ab"[random(2)]).join("");
  const query = `ASK { FILTER(REGEX("c${text}", "a[ab]{20000}c")) }`;
  assert.throws(() => store.query(query, { timeoutMs: 30 }), failure("timeout"));
});

test("BNODE gives one node for a label within a solution, and others in equal solutions", () => {
  const rows = [
    ...store.query(`SELECT (BNODE("k") AS ?first) (?o + 1 AS ?n) (BNODE("k") AS ?again) (BNODE("l") AS ?other)
      { VALUES ?o { 1 1 2 } }`),
  ];
  assert.ok(rows.every((row) => row.first.equals(row.again)));
  assert.equal(new Set(rows.flatMap((row) => [row.first.value, row.other.value])).size, 6);
});
