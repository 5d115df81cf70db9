// The lazy results of a query.
import type * as RDF from "@rdfjs/types";
import type { Prepared } from "../wasm/trefoil.js";
import { text } from "./argument.js";
import { bindings } from "./bindings.js";
import { release, retain } from "./handles.js";
import type { PacketReader } from "./packet.js";
import { PacketIterator, plainQuads } from "./selection.js";

/** Their media types are accepted too. */
export type ResultFormat = "json" | "xml" | "csv" | "tsv" | (string & {});

/** Keyed by variable name. It lacks unbound variables. */
export type Row = Record<string, RDF.Term>;

/** Lazy, unaffected by later edits, and can be gone through any number of times. */
export interface Solutions extends Iterable<Row> {
  type: "solutions";
  variables: string[];
  /** Does not expand a product. */
  count(): number;
  /** Results with separate variables, of which this one is every combination. None is expanded. */
  factors(): Solutions[];
  /** The result in one of the SPARQL result formats. */
  serialize(format: ResultFormat): string;
  /** The same text in pieces, for results too large for one string. */
  chunks(format: ResultFormat): Iterable<string>;
}

export interface Answer {
  type: "boolean";
  value: boolean;
  /** The answer in one of the SPARQL result formats. It is not enumerable. */
  serialize(format: ResultFormat): string;
}

export type QueryResult = Solutions | ({ type: "quads" } & Iterable<RDF.Quad>) | Answer;

function rowsOf(variables: string[]): (reader: PacketReader) => Row[] {
  const width = Math.max(variables.length, 1);
  // Assigning to this one name would set the row's prototype.
  const trap = variables.indexOf("__proto__");
  return (reader) => {
    const [cells, rows] = [reader.read(), [] as Row[]];
    const { terms } = reader;
    for (let at = 0; at < cells.length; at += width) {
      const row: Row = {};
      for (let column = 0; column < width; column++) {
        const value = terms[cells[at + column] as number];
        if (value === undefined) continue;
        if (column === trap) Object.defineProperty(row, "__proto__", { value, enumerable: true });
        else row[variables[column] as string] = value;
      }
      rows.push(row);
    }
    return rows;
  };
}

function solutions(query: Prepared): Solutions {
  const variables = query.variables();
  function* chunks(format: ResultFormat): Generator<string> {
    const writer = query.writer(text(format, "format"));
    try {
      for (let chunk = writer.nextChunk(); chunk !== undefined; chunk = writer.nextChunk()) yield chunk;
    } finally {
      writer.free();
    }
  }
  return {
    type: "solutions",
    variables: [...variables],
    count: () => query.count(),
    factors: () => query.factors().map(retain).map(solutions),
    serialize: (format) => [...chunks(format)].join(""),
    chunks,
    [Symbol.iterator]: () => new PacketIterator(query.cursor(), rowsOf(variables)),
  };
}

export function resultOf(query: Prepared): QueryResult {
  const type = retain(query).form();
  if (type === "solutions") return solutions(query);
  if (type === "quads") return { type, [Symbol.iterator]: () => new PacketIterator(query.cursor(), plainQuads) };
  const value = query.ask();
  release(query);
  const serialize = (format: ResultFormat): string => bindings.booleanDocument(value, text(format, "format"));
  return Object.defineProperty({ type: "boolean", value }, "serialize", { value: serialize }) as Answer;
}
