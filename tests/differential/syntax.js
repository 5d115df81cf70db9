// The syntax tree of a random query: its variables, and its text.
//
// pattern     { type: "triple", s, p, o }, { type: "group", parts }, { type: "OPTIONAL" | "MINUS", group },
//             { type: "union", groups }, { type: "graph", name, group }, { type: "subquery", select },
//             { type: "filter", expression }, { type: "bind", variable, expression }, { type: "values", variables, rows }
// path        a predicate, { op, args }, or { op: "!", set }
// expression  a term, { op, args }, { op: "EXISTS" | "NOT EXISTS", group }, or { op: "aggregate", name, distinct, args }
// select      { group, distinct, projection, groupBy, having, order, limit, offset, values }
// case        { data, dataset, select, entailment }, or { data, update: { remove, insert, where, with } }
import { abbreviate, isVariable, unique } from "./terms.js";

const hasAggregate = (expression) => expression?.op === "aggregate" || (expression?.args ?? []).some(hasAggregate);

export const isGrouped = ({ groupBy, projection, having, order }) =>
  groupBy.length > 0 ||
  having.some(hasAggregate) ||
  [...projection, ...order].some((item) => hasAggregate(item.expression));

export const columnsOf = ({ projection, group, values }) =>
  projection.length
    ? projection.map((item) => item.variable)
    : unique([...inScope(group), ...(values?.variables ?? [])]);

/** The variables that are in scope after a pattern (SPARQL 1.1, 18.2.1). */
export function inScope(pattern) {
  switch (pattern.type) {
    case "triple":
      return unique([pattern.s, pattern.p, pattern.o].filter(isVariable));
    case "group":
      return unique(pattern.parts.flatMap(inScope));
    case "OPTIONAL":
      return inScope(pattern.group);
    case "union":
      return unique(pattern.groups.flatMap(inScope));
    case "graph":
      return unique([pattern.name, ...inScope(pattern.group)].filter(isVariable));
    case "subquery":
      return columnsOf(pattern.select);
    case "values":
      return pattern.variables;
    case "bind":
      return [pattern.variable];
    default:
      return [];
  }
}

/** Whether a tree keeps SPARQL's rules on scope and grouping, which shrinking can break. */
export function isValid(node) {
  if (!node || typeof node !== "object") return true;
  const rebinds = (part, index) =>
    part.type === "bind" && inScope({ type: "group", parts: node.parts.slice(0, index) }).includes(part.variable);
  if (node.parts?.some(rebinds)) return false;
  if (node.projection) {
    const isAllowed = ({ variable, expression }) =>
      expression ? !inScope(node.group).includes(variable) : !isGrouped(node) || node.groupBy.includes(variable);
    if (!node.projection.every(isAllowed) || (isGrouped(node) && node.projection.length === 0)) return false;
  }
  return Object.values(node).every(isValid);
}

function pathText(path) {
  if (typeof path === "string") return path;
  if (path.op === "!") return `!(${path.set.join("|")})`;
  const args = path.args.map(pathText);
  if (path.op === "^") return `(^${args[0]})`;
  return args.length === 1 ? `(${args[0]}${path.op})` : `(${args.join(path.op)})`;
}

function expressionText(expression) {
  if (typeof expression === "string") return abbreviate(expression);
  const { op, group, name } = expression;
  if (group) return `${op} ${patternText(group)}`;
  const args = expression.args.map(expressionText);
  if (op === "aggregate") {
    const distinct = expression.distinct ? "DISTINCT " : "";
    // The order within GROUP_CONCAT is unspecified, but its length is not.
    return name === "GROUP_CONCAT"
      ? `STRLEN(GROUP_CONCAT(${distinct}STR(${args[0]})))`
      : `${name}(${distinct}${args[0] ?? "*"})`;
  }
  if (op === "IN" || op === "NOT IN") return `(${args[0]} ${op} (${args.slice(1).join(", ")}))`;
  if (op === "!") return `(!${args[0]})`;
  return /^\w/.test(op) ? `${op}(${args.join(", ")})` : `(${args[0]} ${op} ${args[1]})`;
}

function patternText(pattern) {
  switch (pattern.type) {
    case "triple":
      return `${abbreviate(pattern.s)} ${pathText(pattern.p)} ${abbreviate(pattern.o)} .`;
    case "group":
      return `{ ${pattern.parts.map(patternText).join(" ")} }`;
    case "OPTIONAL":
    case "MINUS":
      return `${pattern.type} ${patternText(pattern.group)}`;
    case "union":
      return pattern.groups.map(patternText).join(" UNION ");
    case "graph":
      return `GRAPH ${pattern.name} ${patternText(pattern.group)}`;
    case "subquery":
      return `{ ${selectText(pattern.select)} }`;
    case "filter":
      return `FILTER(${expressionText(pattern.expression)})`;
    case "bind":
      return `BIND(${expressionText(pattern.expression)} AS ${pattern.variable})`;
    case "values": {
      const rows = pattern.rows.map((row) => `(${row.map(abbreviate).join(" ")})`);
      return `VALUES (${pattern.variables.join(" ")}) { ${rows.join(" ")} }`;
    }
  }
}

export function selectText(select, { from = [], named = [] } = {}) {
  const column = ({ variable, expression }) =>
    expression ? `(${expressionText(expression)} AS ${variable})` : variable;
  const key = ({ expression, descending }) => `${descending ? "DESC" : "ASC"}(${expressionText(expression)})`;
  const clauses = [
    select.distinct ? "SELECT DISTINCT" : "SELECT",
    select.projection.map(column).join(" ") || "*",
    ...from.map((name) => `FROM ${name}`),
    ...named.map((name) => `FROM NAMED ${name}`),
    patternText(select.group),
    select.groupBy.length && `GROUP BY ${select.groupBy.join(" ")}`,
    ...select.having.map((condition) => `HAVING(${expressionText(condition)})`),
    select.order.length && `ORDER BY ${select.order.map(key).join(" ")}`,
    select.limit !== undefined && `LIMIT ${select.limit}`,
    select.offset && `OFFSET ${select.offset}`,
    select.values && patternText(select.values),
  ];
  return clauses.filter(Boolean).join(" ");
}

export function updateText(update) {
  const quad = ([s, p, o, graph]) =>
    graph ? `GRAPH ${graph} { ${s} ${p} ${abbreviate(o)} }` : `${s} ${p} ${abbreviate(o)} .`;
  const [remove, insert] = [update.remove, update.insert].map((quads) => quads.map(quad).join(" "));
  return `${update.with ? `WITH ${update.with} ` : ""}DELETE { ${remove} } INSERT { ${insert} } WHERE ${patternText(update.where)}`;
}
