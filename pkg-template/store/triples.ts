// Reading triples.
import type * as RDF from "@rdfjs/types";
import {
  amount,
  encodePattern,
  encodeResource,
  isWildcard,
  optionalText,
  text,
  wrongArgument,
} from "../engine/argument.js";
import { retain, withHandle } from "../engine/handles.js";
import { lookUp } from "../engine/lookup.js";
import { type Expander, encodeLeniently, Matches } from "../engine/matches.js";
import { PacketReader, receiveTerms } from "../engine/packet.js";
import { PacketIterator, plainQuads, type SourcedQuad, sourcedPage, sourcedQuads } from "../engine/selection.js";
import { factory, type Pattern, type Term } from "../terms.js";
import type { Engine } from "../wasm/trefoil.js";

export type { SourcedQuad };

/** All methods ignore case and accents. In "like", `*` stands for any text. */
export type TextMethod = "exact" | "prefix" | "word" | "substring" | "like";

/** A triple pattern. A field that is left out matches anything. */
export interface TripleFilter {
  subject?: Pattern;
  predicate?: Pattern;
  object?: Pattern;
  graph?: Pattern;
  /** Only what this source states. */
  source?: string;
  /** Also matches the predicate's sub-properties. Each result carries the stored predicate. */
  subProperties?: boolean;
  /** Only triples whose object is a literal that passes this test, which ignores case and accents. */
  text?: { method: TextMethod; value: string; language?: string };
}

/** A slice of a result. The order of a result is the same for as long as the store does not change. */
export interface Page {
  offset?: number;
  limit?: number;
}

export interface Statistics {
  /** A triple counts once for each graph that holds it. */
  triples: number;
  subjects: number;
  properties: number;
  sources: number;
  /** Named graphs. */
  graphs: number;
  /** The memory that the store holds: the sum of `memory`. */
  bytes: number;
  /** Bytes by part. */
  memory: Record<string, number>;
  /** Index lookups so far, by the fields that were bound: "sp?" has a subject and a predicate. */
  lookups: Record<string, number>;
}

type Encoded = string | undefined;
type EncodedFilter = [
  Encoded,
  Encoded,
  Encoded,
  Encoded,
  subProperties: boolean,
  source: Encoded,
  test: string[] | undefined,
];

function encodeField(pattern: Pattern, name: string): Encoded {
  return isWildcard(pattern) ? undefined : encodeResource(pattern as Term, name);
}

function encodeTest({ method, value, language }: NonNullable<TripleFilter["text"]>): string[] {
  const required = [text(method, "option text.method"), text(value, "option text.value")];
  return language == null ? required : [...required, text(language, "option text.language")];
}

export function encodeFilter(filter: TripleFilter): EncodedFilter {
  if (typeof filter !== "object" || filter === null || ("termType" in filter && !("subject" in filter))) {
    throw wrongArgument("filter", "an object such as { subject, predicate }", filter);
  }
  const { graph, source, text: test } = filter;
  const isDefault = typeof graph === "object" && graph?.termType === "DefaultGraph";
  return [
    encodeField(filter.subject, "subject"),
    encodeField(filter.predicate, "predicate"),
    encodePattern(filter.object, "object"),
    isDefault ? "" : encodeField(graph, "graph"),
    Boolean(filter.subProperties),
    optionalText(source, "source"),
    test == null ? undefined : encodeTest(test),
  ];
}

export function match(
  engine: Engine,
  names: Expander,
  subject: Pattern,
  predicate: Pattern,
  object: Pattern,
  graph: Pattern,
): RDF.DatasetCore {
  const few = graph == null ? lookUp(engine, subject, predicate, object) : undefined;
  if (few) return new Matches(names, few);
  const many = engine.fetch(
    encodeLeniently(subject, "subject"),
    encodeLeniently(predicate, "predicate"),
    encodeLeniently(object, "object"),
    encodeLeniently(graph, "graph"),
    false,
    undefined,
    undefined,
    false,
  );
  return new Matches(names, many ? retain(many) : plainQuads(new PacketReader()));
}

export function has(engine: Engine, quad: RDF.Quad): boolean {
  const fields = [quad?.subject, quad?.predicate, quad?.object];
  if (fields.some((field) => field == null)) throw wrongArgument("argument", "a quad", quad);
  const [s, p, o, g] = [...fields, quad.graph ?? factory.defaultGraph()].map((term) => encodeLeniently(term, "term"));
  return ![s, p, o, g].includes(undefined) && engine.count(s, p, o, g, false, undefined, undefined) > 0;
}

export function allQuads(engine: Engine): Iterator<RDF.Quad> {
  const cursor = withHandle(engine.all(), (all) => all.cursor(false, 0, Number.POSITIVE_INFINITY));
  return new PacketIterator(cursor, plainQuads);
}

export function withSources(engine: Engine, filter: TripleFilter & Page): Iterable<SourcedQuad> {
  const encoded = encodeFilter(filter);
  const offset = amount(filter.offset, "offset", 0);
  const limit = amount(filter.limit, "limit");
  const many = engine.fetch(...encoded, true);
  return many
    ? sourcedPage(retain(many), offset, limit)
    : sourcedQuads(new PacketReader()).slice(offset, offset + limit);
}

export function count(engine: Engine, filter: TripleFilter): number {
  return engine.count(...encodeFilter(filter));
}

export function subjects(engine: Engine): Iterable<RDF.Term> {
  const all = retain(engine.all());
  return { [Symbol.iterator]: () => new PacketIterator(all.subjects(), receiveTerms) };
}

export function describedAt(engine: Engine, subject: Term): { source: string; line?: number } | undefined {
  return engine.describedAt(encodeResource(subject, "subject"));
}
