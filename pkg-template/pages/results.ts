// The page's side of the lazy results of pages. Each part that is read is a task of its own.
import type * as RDF from "@rdfjs/types";
import type { Row } from "../index.js";
import { type AsyncQueryResult, type AsyncSolutions, withRelated } from "../worker/results.js";
import { inStretches } from "./stretch.js";
import type { Part, QueryHead, Task } from "./tasks.js";

/** Reads a part of a result, on the version of the pages that gave the result. */
export type ReadPart = <T>(part: Part, factor?: number[]) => Promise<T>;

const FIRST_ROWS = 1000;
/** What makes two runs of a query differ. To find it in a string or a name only costs the laziness. */
const VOLATILE = /\b(RAND|NOW|(STR)?UUID|BNODE)\s*[(#]/i;

function queryResult(head: QueryHead, query: string, read: ReadPart): AsyncQueryResult {
  // A result that would differ in the next run is read in one stretch. Each run of a CONSTRUCT makes new blank nodes.
  const isRepeatable = head.type === "solutions" && !VOLATILE.test(query);
  const first = (length: number): number => (isRepeatable ? length : Number.POSITIVE_INFINITY);
  const items = <Item>(factor?: number[]): AsyncGenerator<Item> =>
    inStretches<Item>(first(FIRST_ROWS), (stretch) => read({ read: "items", stretch }, factor));
  const solutions = (variables: string[], factor: number[]): AsyncSolutions => ({
    type: "solutions",
    variables,
    [Symbol.asyncIterator]: () => items<Row>(factor),
    count: () => read({ read: "count" }, factor),
    async factors() {
      const heads = await read<{ variables: string[] }[]>({ read: "factors" }, factor);
      return heads.map(({ variables }, at) => solutions(variables, [...factor, at]));
    },
    serialize: (format) => read({ read: "serialize", format }, factor),
    chunks: (format) => inStretches<string>(first(4), (stretch) => read({ read: "chunks", format, stretch }, factor)),
  });
  if (head.type === "solutions") return solutions(head.variables, []);
  return head.type === "quads" ? { type: "quads", [Symbol.asyncIterator]: () => items<RDF.Quad>() } : head;
}

function streamOf(chunks: Uint8Array[]): ReadableStream<Uint8Array> {
  return new ReadableStream({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
      controller.close();
    },
  });
}

/** What a method returns, given what its task did. */
export function resultOf({ member, args }: Task, value: unknown, read: ReadPart): unknown {
  if (member === "query") return queryResult(value as QueryHead, args[0] as string, read);
  if (member === "serializeStream") return streamOf(value as Uint8Array[]);
  if (member === "search" || member === "ask") return withRelated(value as object, () => read({ read: "related" }));
  return value;
}
