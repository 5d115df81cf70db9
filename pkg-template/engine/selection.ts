// Asking the engine for the quads that match a filter, and reading them a packet at a time.
import type * as RDF from "@rdfjs/types";
import { DEFAULT_GRAPH, Quad } from "../terms.js";
import type { QuadCursor, Selection } from "../wasm/trefoil.js";
import { release, retain } from "./handles.js";
import { PacketReader } from "./packet.js";

/** A quad with the place that states it. When several sources do, it is the first of them. */
export type SourcedQuad = RDF.Quad & { source: string; line?: number };

function quadAt(terms: (RDF.Term | undefined)[], cells: Uint32Array, at: number): Quad {
  return new Quad(
    terms[cells[at] as number] as RDF.Quad_Subject,
    terms[cells[at + 1] as number] as RDF.Quad_Predicate,
    terms[cells[at + 2] as number] as RDF.Quad_Object,
    (terms[cells[at + 3] as number] as RDF.Quad_Graph | undefined) ?? DEFAULT_GRAPH,
  );
}

/** Four cells a quad. */
export function plainQuads(reader: PacketReader): RDF.Quad[] {
  const cells = reader.read();
  const quads: RDF.Quad[] = [];
  for (let at = 0; at < cells.length; at += 4) quads.push(quadAt(reader.terms, cells, at));
  return quads;
}

/** Six cells a quad: the last two are the source's name as a term, and the line or 0. */
export function sourcedQuads(reader: PacketReader): SourcedQuad[] {
  const cells = reader.read();
  const quads: SourcedQuad[] = [];
  for (let at = 0; at < cells.length; at += 6) {
    const quad = quadAt(reader.terms, cells, at) as unknown as SourcedQuad;
    quad.source = (reader.terms[cells[at + 4] as number] as RDF.Term).value;
    if (cells[at + 5]) quad.line = cells[at + 5];
    quads.push(quad);
  }
  return quads;
}

/** What the engine hands out for a long list. It sends one packet a call, and says if more may follow. */
export type PacketSource = Pick<QuadCursor, "advance" | "free">;

/** Iterates over packets, and frees their source at the end or on leaving a loop early. */
export class PacketIterator<T> implements IterableIterator<T> {
  readonly #reader = new PacketReader();
  readonly #decode: (reader: PacketReader) => T[];
  #source: PacketSource | undefined;
  #items: T[] = [];
  #at = 0;

  constructor(source: PacketSource, decode: (reader: PacketReader) => T[]) {
    this.#source = retain(source);
    this.#decode = decode;
  }

  next(): IteratorResult<T, undefined> {
    while (this.#at === this.#items.length) {
      if (!this.#source) return { done: true, value: undefined };
      const more = this.#source.advance();
      this.#items = this.#decode(this.#reader);
      this.#at = 0;
      if (!more) this.#release();
    }
    return { done: false, value: this.#items[this.#at++] as T };
  }

  return(): IteratorResult<T, undefined> {
    this.#release();
    this.#at = this.#items.length;
    return { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }

  #release(): void {
    if (this.#source) release(this.#source);
    this.#source = undefined;
  }
}

/** A stretch of a selection with sources, which can be iterated any number of times. */
export function sourcedPage(selection: Selection, offset: number, limit: number): Iterable<SourcedQuad> {
  return { [Symbol.iterator]: () => new PacketIterator(selection.cursor(true, offset, limit), sourcedQuads) };
}
