// Expressions and aggregates, by SPARQL 1.1, 17 and 18.5. An error is `undefined`.
import { boolean, isVariable, number, partsOf, unique } from "../terms.js";
import { undecided } from "./undecided.js";

export const rowKey = (row) => JSON.stringify(Object.entries(row).sort());
const booleanOrError = (truth) => (truth === undefined ? undefined : boolean(truth));
const not = (truth) => (truth === undefined ? undefined : !truth);

/** The effective boolean value. */
export function truthOf(term) {
  const { kind, value } = term ? partsOf(term) : {};
  return ["boolean", "number", "string", "tagged"].includes(kind) ? Boolean(value) : undefined;
}

/** `||` in the logic of three values. */
function any(truths) {
  if (truths.includes(true)) return true;
  return truths.includes(undefined) ? undefined : false;
}

/** `=`, with the usual extension that values of two known types differ. */
function equal(a, b) {
  if (!a || !b) return undefined;
  const [left, right] = [partsOf(a), partsOf(b)];
  if (!left.isLiteral || !right.isLiteral || left.language || right.language) return a === b;
  if (left.kind === "other" || right.kind === "other") return a === b || undefined;
  return left.kind === right.kind && left.value === right.value;
}

/** The order of ORDER BY, or NaN where it is unspecified. */
export function compare(a, b) {
  if (a === b) return 0;
  const rank = (term) => (term ? ({ blank: 1, iri: 2 }[partsOf(term).kind] ?? 3) : 0);
  if (rank(a) !== rank(b)) return rank(a) - rank(b);
  const [left, right] = [partsOf(a), partsOf(b)];
  if (left.kind !== right.kind || ["blank", "other", "tagged"].includes(left.kind) || left.value === right.value)
    return Number.NaN;
  return left.value < right.value ? -1 : 1;
}

function sumOrAverage(name, terms) {
  if (!terms.every((term) => term && partsOf(term).kind === "number")) return undefined;
  const sum = terms.reduce((total, term) => total + partsOf(term).value, 0);
  const rank = Math.max(0, ...terms.map((term) => partsOf(term).rank));
  if (name === "SUM" || terms.length === 0) return number(sum, rank);
  const average = sum / terms.length;
  return Number.isInteger(average * 64) ? number(average, Math.max(rank, 1)) : undecided("precision");
}

function aggregate({ name, distinct, args: [argument] }, scope) {
  const expression = name === "GROUP_CONCAT" ? { op: "STR", args: [argument] } : argument;
  const all = scope.members.map((row) => (expression ? evaluate(expression, { ...scope, row }) : rowKey(row)));
  const terms = distinct ? unique(all) : all;
  const valid = terms.filter(Boolean);
  if (name === "COUNT") return number(valid.length);
  if (name === "SUM" || name === "AVG") return sumOrAverage(name, terms);
  if (valid.length < terms.length && (valid.length || name === "GROUP_CONCAT")) undecided("an error in an aggregate");
  if (name === "GROUP_CONCAT") return number(valid.map((term) => partsOf(term).text).join(" ").length);
  if (valid.length === 0) return undefined;
  const beats = { MIN: (a, b) => compare(a, b) < 0, MAX: (a, b) => compare(a, b) > 0, SAMPLE: () => false }[name];
  return valid.find((a) => valid.every((b) => a === b || beats(a, b))) ?? undecided("a choice among values");
}

/** Operators that can have a value although an argument is an error. */
const FORMS = {
  BOUND: ([term]) => boolean(term !== undefined),
  COALESCE: (args) => args.find(Boolean),
  IF: ([condition, then, otherwise]) => ({ true: then, false: otherwise })[truthOf(condition)],
  "||": (args) => booleanOrError(any(args.map(truthOf))),
  "&&": (args) => booleanOrError(not(any(args.map(truthOf).map(not)))),
  "!": ([term]) => booleanOrError(not(truthOf(term))),
  IN: ([term, ...list]) => booleanOrError(any(list.map((member) => equal(term, member)))),
  "NOT IN": (args) => FORMS["!"]([FORMS.IN(args)]),
  "=": (args) => FORMS.IN(args),
  "!=": (args) => FORMS["NOT IN"](args),
};

const onText = (compute) => (left, right) =>
  ["string", "tagged"].includes(left.kind) ? compute(left, right) : undefined;
const arithmetic = (compute) => (left, right) =>
  left.kind === "number" && right.kind === "number"
    ? number(compute(left.value, right.value), Math.max(left.rank, right.rank))
    : undefined;
/** With the usual extension that text in one language has an order. */
const comparison = (holds) => (left, right) =>
  left.isLiteral && left.kind === right.kind && left.kind !== "other" && left.language === right.language
    ? boolean(holds(left.value, right.value))
    : undefined;

/** Functions of the parts of their arguments. */
const FUNCTIONS = {
  isIRI: ({ kind }) => boolean(kind === "iri"),
  isBlank: ({ kind }) => boolean(kind === "blank"),
  isNumeric: ({ kind }) => boolean(kind === "number"),
  isLiteral: ({ isLiteral }) => boolean(Boolean(isLiteral)),
  STR({ kind, type, value, text }) {
    if (type === "xsd:double" && value === 0) undecided("the sign of zero");
    return kind === "blank" ? undefined : `"${text}"`;
  },
  LANG: ({ isLiteral, language = "" }) => (isLiteral ? `"${language}"` : undefined),
  DATATYPE: ({ type }) => type,
  ABS: ({ kind, value, rank }) => (kind === "number" ? number(Math.abs(value), rank) : undefined),
  STRLEN: onText(({ text }) => number(text.length)),
  LCASE: onText(({ text, language }) => `"${text.toLowerCase()}"${language ? `@${language}` : ""}`),
  CONTAINS: onText((left, right) => boolean(left.text.includes(right.text))),
  REGEX: onText((left, right) => boolean(new RegExp(right.text).test(left.text))),
  STRSTARTS: onText((left, right) => boolean(left.text.startsWith(right.text))),
  "+": arithmetic((a, b) => a + b),
  "-": arithmetic((a, b) => a - b),
  "*": arithmetic((a, b) => a * b),
  "<": comparison((a, b) => a < b),
  ">": comparison((a, b) => a > b),
  "<=": comparison((a, b) => a <= b),
  ">=": comparison((a, b) => a >= b),
};

/** `scope` has the `row`, the `members` of its group, what EXISTS has `substituted`, and `exists(group, row)`. */
export function evaluate(expression, scope) {
  if (isVariable(expression)) return scope.row[expression] ?? scope.substituted[expression];
  if (typeof expression === "string") return expression;
  const { op, group } = expression;
  if (group) return boolean(scope.exists(group, scope.row) === (op === "EXISTS"));
  if (op === "aggregate") return aggregate(expression, scope);
  const args = expression.args.map((argument) => evaluate(argument, scope));
  if (op in FORMS) return FORMS[op](args);
  if (args.includes(undefined)) return undefined;
  return op === "sameTerm" ? boolean(args[0] === args[1]) : FUNCTIONS[op](...args.map(partsOf));
}
