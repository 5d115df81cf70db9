// What `match` returns: a dataset of its own, which neither follows the store nor changes it.
import type * as RDF from "@rdfjs/types";
import type { Pattern } from "../terms.js";
import type { Selection } from "../wasm/trefoil.js";
import { encodePattern, encodeTerm } from "./argument.js";
import { PacketIterator, plainQuads } from "./selection.js";

/** Turns the strings in a pattern into terms. */
export interface Expander {
  expand(name: string): string;
}

/** In place of a term that no store holds, such as a triple term with a variable in it. It is a blank node's label that is never given. */
const ABSENT = "_\0";

/** Like `encodePattern`, except that any RDF/JS term may stand anywhere, as libraries expect of `match`. */
export function encodeLeniently(pattern: Pattern, name: string): string | undefined {
  try {
    return encodePattern(pattern, name);
  } catch (error) {
    const term = pattern as RDF.Literal | RDF.BaseQuad;
    if (term.termType === "Quad" || term.direction) return ABSENT;
    throw error;
  }
}

function encodeQuad({ subject, predicate, object, graph }: RDF.Quad): string[] {
  const encodedGraph = graph.termType === "DefaultGraph" ? "" : encodeTerm(graph, "graph");
  return [
    encodeTerm(subject, "subject"),
    encodeTerm(predicate, "predicate"),
    encodeTerm(object, "object"),
    encodedGraph,
  ];
}

function keyOf(quad: RDF.Quad): string {
  return JSON.stringify(encodeQuad(quad));
}

/** A few quads are held as they are. Many stay in the engine until the dataset is changed. */
export class Matches implements RDF.DatasetCore {
  readonly #names: Expander;
  #quads: RDF.Quad[] | Selection | Map<string, RDF.Quad>;

  constructor(names: Expander, quads: RDF.Quad[] | Selection) {
    this.#names = names;
    this.#quads = quads;
  }

  get size(): number {
    const quads = this.#quads;
    return Array.isArray(quads) ? quads.length : quads instanceof Map ? quads.size : quads.count();
  }

  add(quad: RDF.Quad): this {
    this.#editable().set(keyOf(quad), quad);
    return this;
  }

  delete(quad: RDF.Quad): this {
    this.#editable().delete(keyOf(quad));
    return this;
  }

  has(quad: RDF.Quad): boolean {
    if (this.#quads instanceof Map) return this.#quads.has(keyOf(quad));
    return this.match(quad.subject, quad.predicate, quad.object, quad.graph).size > 0;
  }

  match(subject?: Pattern, predicate?: Pattern, object?: Pattern, graph?: Pattern): RDF.DatasetCore {
    const wanted = [subject, predicate, object, graph].map((pattern) =>
      typeof pattern === "string" ? `<${this.#names.expand(pattern)}` : encodeLeniently(pattern, "pattern"),
    );
    const quads = this.#quads;
    if (!Array.isArray(quads) && !(quads instanceof Map)) {
      return new Matches(this.#names, quads.narrow(wanted[0], wanted[1], wanted[2], wanted[3]));
    }
    const fits = (quad: RDF.Quad): boolean => encodeQuad(quad).every((term, at) => (wanted[at] ?? term) === term);
    return new Matches(this.#names, [...this].filter(fits));
  }

  [Symbol.iterator](): Iterator<RDF.Quad> {
    const quads = this.#quads;
    if (Array.isArray(quads)) return quads.values();
    if (quads instanceof Map) return [...quads.values()].values();
    return new PacketIterator(quads.cursor(false, 0, Number.POSITIVE_INFINITY), plainQuads);
  }

  #editable(): Map<string, RDF.Quad> {
    if (!(this.#quads instanceof Map)) this.#quads = new Map(Array.from(this, (quad) => [keyOf(quad), quad]));
    return this.#quads;
  }
}
