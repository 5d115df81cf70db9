// Random queries and updates, as the trees that syntax.js describes.
import { GRAPHS, IRIS, PREDICATES, randomLiteral } from "./data.js";
import { below, chance, pick, times, weighted } from "./random.js";
import { inScope, isGrouped } from "./syntax.js";
import { number, unique } from "./terms.js";

const VARIABLES = ["?x", "?y", "?z", "?w", "?v"];
const ALIASES = times(20, (_, index) => `?k${index}`);
const AGGREGATES = ["COUNT", "COUNT", "COUNT", "SUM", "AVG", "MIN", "MAX", "SAMPLE", "GROUP_CONCAT"];

/** The earlier variables are likelier, so that patterns share them. */
const variable = () => VARIABLES[Math.min(below(5), below(6))];
const call = (op, ...args) => ({ op, args });

/** Writes queries whose constants are the given IRIs and predicates. */
export class Generator {
  constructor(iris = IRIS, predicates = PREDICATES) {
    this.iris = iris;
    this.predicates = predicates;
  }

  constant() {
    if (chance(0.04)) return ":absent";
    return chance(0.6) ? pick(this.iris) : randomLiteral();
  }

  path(depth) {
    if (depth === 0) return pick(this.predicates);
    const inner = () => this.path(depth - 1);
    return weighted(
      [2, () => this.path(0)],
      [4, () => call(pick(["*", "+", "?", "^"]), inner())],
      [3, () => call(pick(["/", "|"]), inner(), inner())],
      [1, () => ({ op: "!", set: unique(times(1 + below(2), () => (chance(0.3) ? "^" : "") + this.path(0))) })],
    );
  }

  triple() {
    return {
      type: "triple",
      s: weighted([85, variable], [3, () => "[]"], [1, () => this.constant()], [11, () => pick(this.iris)]),
      p: weighted([15, variable], [17, () => this.path(1 + below(3))], [68, () => this.path(0)]),
      o: weighted([82, variable], [4, () => "[]"], [14, () => this.constant()]),
    };
  }

  value(depth) {
    if (depth <= 0) return chance(0.7) ? variable() : this.constant();
    const inner = () => this.value(depth - 1);
    return weighted(
      [6, () => this.value(0)],
      [2, () => call(pick(["+", "-", "*"]), inner(), inner())],
      [1.5, () => call(pick(["STR", "LANG", "DATATYPE", "STRLEN", "ABS", "LCASE"]), inner())],
      [1, () => call("COALESCE", inner(), inner())],
      [1, () => call("IF", this.condition(depth - 1), inner(), inner())],
      [1, () => this.condition(depth - 1)],
    );
  }

  condition(depth) {
    const nests = depth > 0 ? 1 : 0;
    const [value, inner] = [() => this.value(depth - 1), () => this.condition(depth - 1)];
    const member = () => (chance(0.8) ? this.constant() : variable());
    const text = () => (chance(0.7) ? variable() : call(pick(["STR", "LCASE"]), variable()));
    return weighted(
      [5, () => call(pick(["=", "=", "!=", "!=", "<", ">", "<=", ">=", "sameTerm"]), value(), value())],
      [2, () => call("BOUND", variable())],
      [1.5, () => call(pick(["isIRI", "isBlank", "isLiteral", "isNumeric"]), value())],
      [1, () => call(pick(["IN", "NOT IN"]), this.value(0), ...times(1 + below(3), member))],
      [0.7, () => call(pick(["CONTAINS", "STRSTARTS", "REGEX"]), text(), pick(['"abc"', '"ABC"', '"x"']))],
      [0.3, () => this.value(0)],
      [2.5 * nests, () => call("!", inner())],
      [2.5 * nests, () => call(pick(["&&", "||"]), inner(), inner())],
      [3.5 * nests, () => ({ op: pick(["EXISTS", "NOT EXISTS"]), group: this.group(depth - 1) })],
    );
  }

  values() {
    const variables = unique(times(1 + below(2), variable));
    const row = () => variables.map(() => (chance(0.2) ? "UNDEF" : this.constant()));
    return { type: "values", variables, rows: times(chance(0.05) ? 0 : 1 + below(3), row) };
  }

  group(depth) {
    const group = { type: "group", parts: [] };
    const nests = depth > 0 ? 1 : 0;
    const inner = () => this.group(depth - 1);
    const graphName = () => pick(chance(0.7) ? [variable(), "?g"] : [...GRAPHS, ":absent"]);
    const bind = () => {
      const free = VARIABLES.filter((name) => !inScope(group).includes(name));
      return free.length ? { type: "bind", variable: pick(free), expression: this.value(1) } : this.triple();
    };
    const length = chance(0.03) ? 0 : 1 + below(Math.min(2 + depth, 4));
    while (group.parts.length < length) {
      const part = weighted(
        [group.parts.length ? 5 : 14, () => this.triple()],
        [2.5 * nests, () => ({ type: "OPTIONAL", group: inner() })],
        [1.3 * nests, () => ({ type: "MINUS", group: inner() })],
        [1.5 * nests, () => ({ type: "union", groups: times(2, inner) })],
        [1.3 * nests, inner],
        [1.3 * nests, () => ({ type: "graph", name: graphName(), group: inner() })],
        [1.3 * nests, () => ({ type: "subquery", select: this.select(depth - 1) })],
        [2, () => ({ type: "filter", expression: this.condition(Math.min(depth + 1, 2) - below(2)) })],
        [1, () => this.values()],
        [1.5, bind],
      );
      group.parts.push(part);
    }
    return group;
  }

  select(depth) {
    const select = {
      group: this.group(depth),
      distinct: chance(0.35),
      projection: [],
      groupBy: [],
      having: [],
      order: [],
    };
    const bound = inScope(select.group);
    const likelyBound = () => (bound.length && chance(0.92) ? pick(bound) : variable());
    const aggregate = () => {
      const name = pick(AGGREGATES);
      const args = name === "COUNT" && chance(0.5) ? [] : [chance(0.8) ? likelyBound() : this.value(1)];
      return { op: "aggregate", name, distinct: chance(0.35), args };
    };
    const freeBesides = (taken) =>
      [...VARIABLES, ...ALIASES].filter((name) => !bound.includes(name) && !taken.includes(name));

    if (chance(0.25)) {
      select.groupBy = unique(times(below(3), likelyBound));
      const aliases = freeBesides(select.groupBy).slice(0, 1 + below(2));
      select.projection = [
        ...select.groupBy.filter(() => chance(0.8)).map((variable) => ({ variable })),
        ...aliases.map((variable) => ({ variable, expression: aggregate() })),
      ];
      if (chance(0.2)) select.having.push(call(pick([">", "=", "<"]), aggregate(), number(below(3))));
    } else if (chance(0.65)) {
      const plain = unique(times(1 + below(3), likelyBound));
      select.projection = plain.map((variable) => ({ variable }));
      if (chance(0.15)) select.projection.push({ variable: freeBesides(plain)[0], expression: this.value(1) });
    }
    if (chance(0.25)) {
      const key = isGrouped(select)
        ? () => (chance(0.8) ? pick(select.projection).variable : aggregate())
        : () => (chance(0.85) ? likelyBound() : this.value(1));
      select.order = times(1 + below(3), () => ({ descending: chance(0.4), expression: key() }));
      if (chance(0.6)) {
        select.limit = chance(0.85) ? below(5) : undefined;
        select.offset = chance(0.35) ? below(3) : 0;
      }
    }
    if (chance(0.06)) {
      const values = this.values();
      const isAssigned = (item) => item.expression && values.variables.includes(item.variable);
      if (!select.projection.some(isAssigned)) select.values = values;
    }
    return select;
  }

  dataset() {
    const graphs = (count) => unique(times(count, () => pick(GRAPHS)));
    return weighted(
      [8, () => ({})],
      [1, () => ({ union: true })],
      [1, () => ({ from: graphs(1 + below(2)), named: graphs(below(3)) })],
    );
  }

  update() {
    const quad = () => [
      chance(0.8) ? variable() : pick(this.iris),
      chance(0.1) ? variable() : pick(this.predicates),
      chance(0.8) ? variable() : this.constant(),
      chance(0.7) ? "" : pick(["?g", variable(), ...GRAPHS]),
    ];
    return {
      with: chance(0.2) ? pick(GRAPHS) : undefined,
      remove: times(below(3), quad),
      insert: times(below(3), quad),
      where: this.group(1 + below(2)),
    };
  }
}
