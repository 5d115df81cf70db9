// What the benchmark needs of each engine.
import type * as RDF from "@rdfjs/types";

export type MediaType = "application/rdf+xml" | "application/n-triples" | "text/turtle" | "snapshot";

export interface Loaded {
  size(): number;
  namedNode(iri: string): RDF.NamedNode;
  match(subject: RDF.NamedNode | null, predicate: RDF.NamedNode): Iterable<RDF.Quad>;
  /** Reads the value of every term of every row, and returns the number of rows. */
  query?(sparql: string): number | Promise<number>;
}

export interface Engine {
  /** Starts the engine and turns the bytes into the form it reads best. Only what it returns is timed. */
  prepare(bytes: Uint8Array, format: MediaType): Promise<() => Promise<Loaded>>;
}
