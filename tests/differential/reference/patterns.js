// The reference evaluator: section 18 of SPARQL 1.1, bottom up, with no optimisation. A row maps variables to terms.
import { columnsOf, isGrouped } from "../syntax.js";
import { isLiteral, isVariable, partsOf, unique } from "../terms.js";
import { compare, evaluate, rowKey, truthOf } from "./expressions.js";
import { nodesOf, pairsOf } from "./paths.js";
import { Budget, undecided } from "./undecided.js";

/** What EXISTS does to BIND, VALUES, MINUS, subqueries and empty paths is disputed. */
export const SUBSTITUTION = "substitution";

/** What a pattern is evaluated in: the active graph, the named graphs, and the variables that EXISTS has substituted. */
export function contextOf(quads, { union, from = [""], named }) {
  const merge = (accepts) =>
    unique(
      quads.filter((quad) => accepts(quad[3])),
      (quad) => String(quad.slice(0, 3)),
    );
  const names = named ?? unique(quads.map((quad) => quad[3]).filter(Boolean));
  return {
    graph: merge((name) => union || from.includes(name)),
    namedGraphs: new Map(names.map((name) => [name, merge((other) => other === name)])),
    substituted: {},
    budget: new Budget(),
  };
}

const areCompatible = (a, b) => Object.keys(b).every((name) => a[name] === undefined || a[name] === b[name]);
const project = (row, names) =>
  Object.fromEntries(names.filter((name) => name in row).map((name) => [name, row[name]]));
const extend = (row, name, term) => (term === undefined ? row : { ...row, [name]: term });

function join(left, right, context) {
  context.budget.spend(left.length * right.length + 1);
  const rows = left.flatMap((a) => right.filter((b) => areCompatible(a, b)).map((b) => ({ ...a, ...b })));
  return rows.length > 1500 ? undecided("too large") : rows;
}

function valueOn(expression, { row, members }, context) {
  const { substituted } = context;
  const exists = (group, outer) => solve(group, { ...context, substituted: { ...substituted, ...outer } }).length > 0;
  return evaluate(expression, { row, members, substituted, exists });
}

function requireNoSubstitution(tree, context) {
  const isMentioned = (name) => JSON.stringify(tree).includes(`"${name}"`);
  if (Object.keys(context.substituted).some(isMentioned)) undecided(SUBSTITUTION);
}

const usesOperator = (path, operators) =>
  operators.includes(path.op) || (path.args ?? []).some((inner) => usesOperator(inner, operators));

function solveTriple(triple, context) {
  const [s, p, o] = [triple.s, triple.p, triple.o].map(
    (slot) => (isVariable(slot) && context.substituted[slot]) || slot,
  );
  const constant = (slot) => (isVariable(slot) || slot === "[]" ? undefined : slot);
  if (usesOperator(p, ["*", "?"])) {
    for (const [written, term] of [
      [triple.s, constant(s)],
      [triple.o, constant(o)],
    ]) {
      if (!term || nodesOf(context.graph).includes(term)) continue;
      if (isVariable(written)) undecided(SUBSTITUTION);
      if (usesOperator(p, ["/"])) undecided("an empty path from a term that is not in the graph");
    }
  }
  const candidates = isVariable(p)
    ? context.graph
    : pairsOf(p, constant(s), constant(o), context).map(([start, end]) => [start, p, end]);
  return candidates.flatMap((terms) => {
    const row = {};
    const matches = (slot, index) => {
      if (!isVariable(slot)) return slot === "[]" || slot === terms[index];
      row[slot] ??= terms[index];
      return row[slot] === terms[index];
    };
    return [s, p, o].every(matches) ? [row] : [];
  });
}

function solveGraph(pattern, context) {
  const name = context.substituted[pattern.name] ?? pattern.name;
  return [...context.namedGraphs].flatMap(([graphName, graph]) => {
    if (!isVariable(name) && name !== graphName) return [];
    const rows = join(
      solve(pattern.group, { ...context, graph }),
      [isVariable(name) ? { [name]: graphName } : {}],
      context,
    );
    return rows.length && !graph.length ? undecided("whether an empty graph exists") : rows;
  });
}

function solveGroup(group, context) {
  const isFilter = (part) => part.type === "filter";
  const passes = ({ parts }, row) =>
    parts.filter(isFilter).every(({ expression }) => truthOf(valueOn(expression, { row }, context)));
  let rows = [{}];
  for (const part of group.parts) {
    if (part.type === "OPTIONAL") {
      const right = solveGroup({ parts: part.group.parts.filter((inner) => !isFilter(inner)) }, context);
      rows = rows.flatMap((row) => {
        const extended = join([row], right, context).filter((joined) => passes(part.group, joined));
        return extended.length ? extended : [row];
      });
    } else if (part.type === "MINUS") {
      requireNoSubstitution(part.group, context);
      const right = solve(part.group, context);
      const removes = (other, row) => areCompatible(row, other) && Object.keys(other).some((name) => name in row);
      rows = rows.filter((row) => !right.some((other) => removes(other, row)));
    } else if (part.type === "bind") {
      requireNoSubstitution(part.variable, context);
      rows = rows.map((row) => extend(row, part.variable, valueOn(part.expression, { row }, context)));
    } else if (!isFilter(part)) {
      rows = join(rows, solve(part, context), context);
    }
  }
  return rows.filter((row) => passes(group, row));
}

/** The rows of a pattern. */
export function solve(pattern, context) {
  switch (pattern.type) {
    case "triple":
      return solveTriple(pattern, context);
    case "group":
      return solveGroup(pattern, context);
    case "graph":
      return solveGraph(pattern, context);
    case "union":
      return pattern.groups.flatMap((group) => solve(group, context));
    case "subquery":
      requireNoSubstitution(pattern.select, context);
      return answer(pattern.select, context);
    case "values":
      requireNoSubstitution(pattern.variables, context);
      return pattern.rows.map((row) =>
        Object.fromEntries(
          pattern.variables.map((name, index) => [name, row[index]]).filter(([, term]) => term !== "UNDEF"),
        ),
      );
  }
}

/** Compares two lists of sort keys. NaN means that their order is unspecified. */
export function compareKeys(order, a, b) {
  for (const [index, { descending }] of order.entries()) {
    const sign = compare(a[index], b[index]);
    if (sign !== 0) return descending ? -sign : sign;
  }
  return 0;
}

function groupRows(rows, keys) {
  const groups = new Map(keys.length ? [] : [[rowKey({}), { row: {}, members: [] }]]);
  for (const member of rows) {
    const row = project(member, keys);
    if (!groups.has(rowKey(row))) groups.set(rowKey(row), { row, members: [] });
    groups.get(rowKey(row)).members.push(member);
  }
  return [...groups.values()];
}

/** ORDER BY, DISTINCT, OFFSET and LIMIT. A cut between different rows that tie leaves the answer undecided. */
function slice(solutions, select) {
  const order = (a, b) => compareKeys(select.order, a.keys, b.keys);
  if (solutions.length > 150) undecided("too large");
  if (solutions.some((a) => solutions.some((b) => Number.isNaN(order(a, b))))) undecided("order");
  const sorted = solutions.toSorted(order);
  const list = select.distinct ? unique(sorted, ({ row }) => rowKey(row)) : sorted;
  const start = select.offset ?? 0;
  const end = start + (select.limit ?? list.length);
  for (const cut of [start, end]) {
    if (!list[cut] || !list[cut - 1] || order(list[cut], list[cut - 1]) !== 0) continue;
    const tied = list.filter((other) => order(other, list[cut]) === 0);
    if (unique(tied, ({ row }) => rowKey(row)).length > 1) undecided("order");
  }
  return list.slice(start, end).map(({ row }) => row);
}

/** The rows of a SELECT, in no particular order. */
export function answer(select, context) {
  const matches = solve(select.group, context);
  let solutions = isGrouped(select) ? groupRows(matches, select.groupBy) : matches.map((row) => ({ row }));
  solutions = solutions.filter((solution) =>
    select.having.every((condition) => truthOf(valueOn(condition, solution, context))),
  );
  if (select.values) {
    const table = solve(select.values, context);
    solutions = solutions.flatMap(({ row, members }) =>
      join([row], table, context).map((joined) => ({ row: joined, members })),
    );
  }
  solutions = solutions.map(({ row, members }) => {
    for (const { variable, expression } of select.projection)
      if (expression) row = extend(row, variable, valueOn(expression, { row, members }, context));
    const keys = select.order.map(({ expression }) => valueOn(expression, { row, members }, context));
    return { row: project(row, columnsOf(select)), keys };
  });
  if (select.limit !== undefined || select.offset > 0) return slice(solutions, select);
  const rows = solutions.map(({ row }) => row);
  return select.distinct ? unique(rows, rowKey) : rows;
}

/** The quads after a DELETE/INSERT. */
export function applyUpdate(update, quads) {
  const rows = solve(update.where, contextOf(quads, update.with ? { from: [update.with] } : {}));
  const isLegal = ([s, p, o, graph]) =>
    s && p && o && graph !== undefined && !isLiteral(s) && partsOf(p).kind === "iri" && !isLiteral(graph);
  const fill = ([s, p, o, graph], row) =>
    [s, p, o, graph || update.with || ""].map((slot) => (isVariable(slot) ? row[slot] : slot));
  const instances = (template) => rows.flatMap((row) => template.map((quad) => fill(quad, row))).filter(isLegal);
  const removed = new Set(instances(update.remove).map(String));
  return unique([...quads.filter((quad) => !removed.has(String(quad))), ...instances(update.insert)], String);
}
