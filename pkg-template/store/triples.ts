// Reading triples.
import type * as RDF from "@rdfjs/types";
import { amount, encodePattern, encodeResource, isWildcard, text, wrongArgument } from "../engine/argument.js";
import { lookUp } from "../engine/lookup.js";
import { encodeLeniently, Matches } from "../engine/matches.js";
import { PacketReader, receiveTerms } from "../engine/packet.js";
import { PacketIterator, plainQuads, type SourcedQuad, sourcedPage, sourcedQuads } from "../engine/selection.js";
import { factory, type Pattern, type Term } from "../terms.js";
import type { Selection } from "../wasm/trefoil.js";
import { engineOf, StoreCore } from "./core.js";

export type { SourcedQuad };

/** All of them ignore case and accents. In "like", `*` stands for any text. */
export type TextMethod = "exact" | "prefix" | "word" | "substring" | "like";

/** Which triples are meant. What is left out matches all. */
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

/** A stretch of a result. Its order is the same for as long as the store does not change. */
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
type EncodedFilter = [Encoded, Encoded, Encoded, Encoded, subProperties: boolean, rest: unknown];

function encodeField(pattern: Pattern, name: string): Encoded {
  return isWildcard(pattern) ? undefined : encodeResource(pattern as Term, name);
}

function encodeFilter(filter: TripleFilter): EncodedFilter {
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
    source == null && test == null
      ? undefined
      : { source: source == null ? source : text(source, "source"), text: test },
  ];
}

/** @internal The quads that match a filter now. Whoever asks for it frees it. */
export function select(store: StoreCore, filter: TripleFilter): Selection {
  return engineOf(store).select(...encodeFilter(filter));
}

export class TripleLayer extends StoreCore {
  /** The number of quads. */
  get size(): number {
    return engineOf(this).size();
  }

  /**
   * The quads that match, as an RDF/JS dataset of its own: later edits of the store do not change it,
   * and editing it does not change the store.
   */
  match(subject?: Pattern, predicate?: Pattern, object?: Pattern, graph?: Pattern): RDF.DatasetCore {
    const few = graph == null ? lookUp(engineOf(this), subject, predicate, object) : undefined;
    if (few) return new Matches(this, few);
    const many = engineOf(this).fetch(
      encodeLeniently(subject, "subject"),
      encodeLeniently(predicate, "predicate"),
      encodeLeniently(object, "object"),
      encodeLeniently(graph, "graph"),
      false,
      undefined,
      false,
    );
    return new Matches(this, many ?? plainQuads(new PacketReader()));
  }

  /** Whether the store holds a quad. */
  has(quad: RDF.Quad): boolean {
    const fields = [quad?.subject, quad?.predicate, quad?.object];
    if (fields.some((field) => field == null)) throw wrongArgument("argument", "a quad", quad);
    const [s, p, o, g] = [...fields, quad.graph ?? factory.defaultGraph()].map((term) => encodeLeniently(term, "term"));
    return ![s, p, o, g].includes(undefined) && engineOf(this).count(s, p, o, g, false, undefined) > 0;
  }

  /** Every quad, lazily and as the store was at the start. */
  [Symbol.iterator](): Iterator<RDF.Quad> {
    const all = select(this, {});
    const cursor = all.cursor(false, 0, Number.POSITIVE_INFINITY);
    all.free();
    return new PacketIterator(cursor, plainQuads);
  }

  /** The quads that match, each with its source and line. It is lazy, and unaffected by later edits. */
  triples(filter: TripleFilter & Page = {}): Iterable<SourcedQuad> {
    const encoded = encodeFilter(filter);
    const offset = amount(filter.offset, "offset", 0);
    const limit = amount(filter.limit, "limit");
    const many = engineOf(this).fetch(...encoded, true);
    return many ? sourcedPage(many, offset, limit) : sourcedQuads(new PacketReader()).slice(offset, offset + limit);
  }

  /** The number of quads that match. For a plain pattern it comes straight from an index. */
  count(filter: TripleFilter = {}): number {
    return engineOf(this).count(...encodeFilter(filter));
  }

  /** Every subject, once. It is lazy, and unaffected by later edits. */
  subjects(): Iterable<RDF.Term> {
    const all = select(this, {});
    return { [Symbol.iterator]: () => new PacketIterator(all.subjects(), receiveTerms) };
  }

  /** Where a subject was first described: the first line about it in the first document that has one. */
  describedAt(subject: Term): { source: string; line?: number } | undefined {
    return engineOf(this).describedAt(encodeResource(subject, "subject"));
  }

  /** A blank node that is in no store yet. */
  blankNode(): RDF.BlankNode {
    return factory.blankNode();
  }

  /** Sizes, memory by part, and lookups by pattern. */
  statistics(): Statistics {
    return engineOf(this).statistics();
  }
}
