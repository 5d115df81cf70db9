// What the benchmark needs of each engine.
import type * as RDF from "@rdfjs/types";

export type MediaType = "application/rdf+xml" | "application/n-triples" | "text/turtle" | "text/csv" | "snapshot";

export interface Query {
  name: string;
  sparql: string;
  /** The same question for DuckDB, and what its first column numbers, if that holds numbers in place of IRIs. */
  sql?: string;
  numbered?: "resource" | "predicate";
  /** The right number of rows, and the digest of their values. */
  rows?: number;
  digest?: string;
  /** By engine, why its answer is known to be another. */
  differs?: Record<string, string>;
}

export interface Triples {
  namedNode(iri: string): RDF.NamedNode;
  match(subject: RDF.NamedNode | null, predicate: RDF.NamedNode): Iterable<RDF.Quad>;
}

export interface Loaded {
  size(): number;
  /** Only a store of triples has these. */
  triples?: Triples;
  /** Loads one more document. */
  add?(bytes: Uint8Array, format: MediaType): Promise<void>;
  /** Called once after all documents are loaded. It is not timed. */
  arrange?(): Promise<void>;
  /** The value of every term of every row. */
  query?(query: Query): string[][] | Promise<string[][]>;
}

export interface Engine {
  /** Starts the engine and turns the bytes into the form it reads best. Only what it returns is timed. */
  prepare(bytes: Uint8Array, format: MediaType): Promise<() => Promise<Loaded>>;
}
