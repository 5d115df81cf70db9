// What one pass does in the worker. No lazy result outlives a pass, so a task that reads a part of one makes it anew.
import type { QueryResult, ResultFormat, SearchResult, SerializeOptions, Solutions } from "../index.js";
import { StoreReader } from "../store/reader.js";
import { allChunks } from "../store/writing.js";
import type { Engine } from "../wasm/trefoil.js";
import type { READING } from "../worker/methods.js";
import { copyOf, withoutRelated } from "../worker/results.js";
import { isStopped } from "../worker/serve.js";
import { type Stretch, takeStretch } from "./stretch.js";

/** A part of a lazy result. */
export type Part =
  | { read: "related" | "count" | "factors" }
  | { read: "serialize"; format: ResultFormat }
  | { read: "items"; stretch: Stretch }
  | { read: "chunks"; format: ResultFormat; stretch: Stretch };

export interface Task {
  member: keyof typeof READING;
  args: unknown[];
  /** The method takes the option `cancelled`. */
  isStoppable?: boolean;
  part?: Part;
  /** The part is one of a factor: its place among the factors of the result, then among its own, and so on. */
  factor?: number[];
}

/** What is known of a query's result before any of it is read. */
export type QueryHead = Pick<Solutions, "type" | "variables"> | { type: "quads" } | { type: "boolean"; value: boolean };

function headOf(result: QueryResult): QueryHead {
  if (result.type === "solutions") return { type: result.type, variables: result.variables };
  return result.type === "quads" ? { type: result.type } : { type: result.type, value: result.value };
}

function readQuery(result: QueryResult, { part, factor = [] }: Task): unknown {
  const solutions = factor.reduce((whole, at) => whole.factors()[at] as Solutions, result as Solutions);
  switch (part?.read) {
    case "count":
      return solutions.count();
    case "factors":
      return solutions.factors().map(headOf);
    case "serialize":
      return solutions.serialize(part.format);
    case "items":
      return takeStretch(solutions, part.stretch);
    case "chunks":
      return takeStretch(solutions.chunks(part.format), part.stretch);
    default:
      return headOf(result);
  }
}

function readSearch(result: SearchResult, { part }: Task): unknown {
  return part ? { total: result.relatedTotal, hits: result.related } : withoutRelated(result);
}

/** Does a task, and returns what is to be copied to the page. */
export function perform(engine: Engine, task: Task): unknown {
  const { member, isStoppable } = task;
  const args = isStoppable ? [task.args[0], { ...(task.args[1] as object), cancelled: isStopped }] : task.args;
  if (member === "serializeStream") return allChunks(engine, args[0] as SerializeOptions);
  const reader = new StoreReader({ engine });
  if (member === "size") return reader.size;
  const result = Reflect.apply(reader[member], reader, args);
  if (member === "query") return readQuery(result, task);
  return member === "search" || member === "ask" ? readSearch(result, task) : copyOf(result);
}
