// The options that queries, updates and searches share, on their way into the engine.
import type { Term } from "../terms.js";
import { amount, encodeGraph, encodeTerm, list, optionalText, texts, wrongArgument } from "./argument.js";

export type Entailment = "none" | "rdf" | "rdfs" | "rdfs-plus";

export interface GuardOptions {
  /** Stops the work with a `timeout` error. Each way through a lazy result is timed from its own start. */
  timeoutMs?: number;
  /** Asked every few milliseconds. True stops the work with a `timeout` error. It must not use the store. */
  cancelled?: () => boolean;
}

export interface QueryOptions extends GuardOptions {
  language?: "sparql" | "serql";
  /** "none" for SPARQL and "rdfs" for SeRQL when left out. */
  entailment?: Entailment;
  base?: string;
  unionDefaultGraph?: boolean;
  /** False runs the patterns as written. */
  optimize?: boolean;
  /** The IRIs of graphs, in place of the query's `FROM`. */
  defaultGraphs?: string[];
  /** The IRIs of graphs, in place of the query's `FROM NAMED`. */
  namedGraphs?: string[];
  /** Values for variables, by their names without the `?`. */
  bindings?: Record<string, Term>;
  /** Drops repeats from the result. Like `offset` and `limit`, it applies after the query's own modifiers. */
  distinct?: boolean;
  /** How many rows or triples of the result to skip. */
  offset?: number;
  limit?: number;
}

/** `defaultGraphs` and `namedGraphs` stand for `USING` and `USING NAMED`, which the update must then not have. */
export interface UpdateOptions extends QueryOptions {
  /** Where the triples go that are inserted without a graph. */
  insertGraph?: Term;
  /** Where the triples are removed that are deleted without a graph. */
  deleteGraphs?: Term[];
}

/** One operator of a plan. The children of a "join" run as nested loops, in their order. */
export interface PlanNode {
  operation: string;
  detail: string;
  estimatedRows: number;
  /** Only with `analyze`. */
  actualRows?: number;
  /** With its children's. Only with `analyze`. */
  milliseconds?: number;
  children: PlanNode[];
}

export function checkGuard({ timeoutMs, cancelled }: GuardOptions): void {
  if (timeoutMs != null && !(typeof timeoutMs === "number" && timeoutMs >= 0))
    throw wrongArgument("option timeoutMs", "a number that is not negative", timeoutMs);
  if (cancelled != null && typeof cancelled !== "function")
    throw wrongArgument("option cancelled", "a function", cancelled);
}

export function encodeSettings(options: QueryOptions): object {
  const { timeoutMs, defaultGraphs, namedGraphs } = options;
  checkGuard(options);
  return {
    language: optionalText(options.language, "language"),
    entailment: optionalText(options.entailment, "entailment"),
    base: optionalText(options.base, "base"),
    unionDefaultGraph: Boolean(options.unionDefaultGraph),
    optimize: options.optimize !== false,
    timeoutMs,
    defaultGraphs: defaultGraphs && texts(defaultGraphs, "defaultGraphs"),
    namedGraphs: namedGraphs && texts(namedGraphs, "namedGraphs"),
  };
}

/** The options that only queries and updates have. */
export function encodeParameters(options: UpdateOptions): object {
  const { insertGraph, deleteGraphs } = options;
  const bindings = options.bindings ?? {};
  // To take a Map for no bindings would make a bound update delete too much.
  if (typeof bindings !== "object" || Symbol.iterator in bindings)
    throw wrongArgument("option bindings", "a plain object of terms by name", bindings);
  return {
    bindings: Object.entries(bindings).flatMap(([name, term]) => [name, encodeTerm(term, `binding of ${name}`)]),
    distinct: Boolean(options.distinct),
    offset: amount(options.offset, "offset", 0),
    limit: amount(options.limit, "limit"),
    insertGraph: encodeGraph(insertGraph),
    deleteGraphs: deleteGraphs && list(deleteGraphs, "deleteGraphs").map((graph) => encodeGraph(graph) ?? ""),
  };
}
