// What the commands that evaluate a search or a query share.
import type * as RDF from "@rdfjs/types";
import { inSource } from "../error.js";
import type { Entailment, PlanNode, QueryOptions, Store } from "../index.js";
import { termText } from "../term-text.js";
import type { Arguments, Option } from "./command.js";
import { print, printJson, table } from "./terminal.js";

export const EVALUATION_OPTIONS: Record<string, Option> = {
  entailment: { value: "NAME", help: "none, rdf, rdfs or rdfs-plus" },
  explain: { help: "print the plan, with estimated and actual rows" },
  timeout: { value: "MS", help: "stop after this many milliseconds" },
};

export const evaluationOptions = (args: Arguments): Pick<QueryOptions, "entailment" | "timeoutMs"> => ({
  entailment: args.text("entailment") as Entailment | undefined,
  timeoutMs: args.number("timeout"),
});

/** A term for a table, with a prefix where one fits. */
export const displayTerm = (store: Store, term: RDF.Term): string =>
  term.termType === "NamedNode" ? store.compact(term) : termText(term);

/** Gives the errors of some work this name as their source, so that they print as `name:line:column`. */
export async function withErrorsIn(name: string, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    throw inSource(error, name);
  }
}

function* planRows(node: PlanNode, depth = 0): Generator<string[]> {
  if (depth === 0) yield ["estimated", "actual", "ms", "operation"];
  const figures = [Math.round(node.estimatedRows), node.actualRows ?? "", node.milliseconds?.toFixed(2) ?? ""];
  yield [...figures.map(String), `${"  ".repeat(depth)}${node.operation} ${node.detail}`];
  for (const child of node.children) yield* planRows(child, depth + 1);
}

export const printPlan = (plan: PlanNode, args: Arguments): Promise<void> =>
  args.flag("json") ? printJson(plan) : print(table(planRows(plan)));
