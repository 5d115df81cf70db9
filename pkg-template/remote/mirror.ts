// A local store that holds as much of an endpoint's data as the work at hand needs.
import type * as RDF from "@rdfjs/types";
import type { QuadLike, Row, Store } from "../index.js";
import { engineOf } from "../store/state.js";
import { termText } from "../term-text.js";
import { factory } from "../terms.js";
import type { Endpoint } from "./endpoint.js";

/** The most terms to name in one request. */
const BATCH = 400;
/** It stands in for the endpoint's data, so that what is in use there is in use here. */
export const PLACEHOLDER = "urn:trefoil:something";

/** The predicates that the endpoint uses for each part of the profile. */
type Vocabulary = Record<"types" | "hierarchy" | "names" | "nodeTexts" | "directClaims" | "expressions", string[]>;

/** One way to take a step of a path, as the engine gives it. */
export interface Leg {
  predicates: string[];
  backwards: boolean;
  repeated: boolean;
}

export const iriText = (value: string): string => termText({ termType: "NamedNode", value } as RDF.Term);
export const among = (variable: string, iris: string[]): string =>
  `VALUES ${variable} { ${iris.map(iriText).join(" ")} }`;

export function* batches<T>(items: T[]): Generator<T[]> {
  for (let at = 0; at < items.length; at += BATCH) yield items.slice(at, at + BATCH);
}

export class Mirror {
  constructor(
    readonly store: Store,
    readonly endpoint: Endpoint,
    readonly signal: AbortSignal | undefined,
  ) {}

  /** Those of some properties and their sub-properties that the endpoint uses. */
  family(...properties: string[]): string[] {
    const all = properties.flatMap((property) => Array.from(this.store.subproperties(property), (term) => term.value));
    return [...new Set(all)].filter(
      (predicate) => this.store.count({ predicate: { termType: "NamedNode", value: predicate } as RDF.Term }) > 0,
    );
  }

  get vocabulary(): Vocabulary {
    return engineOf(this.store).vocabulary();
  }

  /** Adds the `?s ?p ?o` of some rows. */
  add(rows: Partial<Row>[]): QuadLike[] {
    const quads = rows.flatMap(({ s, p, o }) => (s && p && o ? { subject: s, predicate: p, object: o } : []));
    this.store.apply({ add: quads });
    this.store.clearHistory();
    return quads;
  }

  /** Puts each resource in some triple, as it is at the endpoint. Only then can a name mean it. */
  mention(iris: string[], place: "subject" | "object"): void {
    const triple = { subject: PLACEHOLDER, predicate: PLACEHOLDER, object: PLACEHOLDER };
    this.store.apply({ add: iris.map((iri) => ({ ...triple, [place]: factory.namedNode(iri) })) });
  }

  async rows(variables: string, pattern: string): Promise<Row[]> {
    const rows: Row[] = [];
    for await (const row of this.endpoint.rows(variables, pattern, this.signal)) rows.push(row);
    return rows;
  }

  /** The IRIs that a pattern binds to `?name`. */
  async iris(pattern: string): Promise<string[]> {
    const rows = await this.rows("?name", pattern);
    return rows.flatMap(({ name }) => (name?.termType === "NamedNode" ? name.value : []));
  }

  /** Copies the `?s ?p ?o` of a pattern in which `?p` is one of some predicates. */
  async copy(predicates: string[], pattern: string): Promise<QuadLike[]> {
    const rows: Row[][] = [];
    for (const some of batches(predicates)) rows.push(await this.rows("?s ?p ?o", `${among("?p", some)} ${pattern}`));
    return this.add(rows.flat());
  }

  /** Copies the `?s ?p ?o` of a pattern whose triples are joined by blank nodes. */
  async copyConnected(pattern: string): Promise<void> {
    this.add(await this.endpoint.connectedRows("?s ?p ?o", pattern, this.signal));
  }

  /** A pattern for each name `?o` of a resource `?s`. The text of a helper node is taken to be its resource's. */
  get naming(): string {
    const { nodeTexts } = this.vocabulary;
    if (nodeTexts.length === 0) return "?s ?p ?o .";
    return `{ ?s ?p ?o FILTER(isLiteral(?o)) } UNION { ?s ?p ?node . ?node ${nodeTexts.map(iriText).join("|")} ?o }`;
  }

  /** Copies the labels and synonyms of some resources. */
  async name(resources: string[]): Promise<void> {
    const { names } = this.vocabulary;
    for (const some of batches([...new Set(resources)])) await this.copy(names, `${among("?s", some)} ${this.naming}`);
  }

  /** Copies the triples along a path, in which each step is any of some legs, and returns the IRIs at its end. */
  async follow(starts: string[], path: Leg[][]): Promise<string[]> {
    let reached = starts;
    for (const legs of path) {
      const ends = new Set<string>();
      for (let frontier = reached; frontier.length > 0; ) {
        const known = ends.size;
        for (const leg of legs) for (const end of await this.#step(frontier, leg)) ends.add(end);
        frontier = legs.some((leg) => leg.repeated) ? [...ends].slice(known) : [];
      }
      reached = [...ends];
    }
    return reached;
  }

  async #step(starts: string[], { predicates, backwards }: Leg): Promise<string[]> {
    const ends: string[] = [];
    for (const some of batches(starts)) {
      for (const quad of await this.copy(predicates, `${among(backwards ? "?o" : "?s", some)} ?s ?p ?o`)) {
        const end = (backwards ? quad.subject : quad.object) as RDF.Term;
        if (end.termType === "NamedNode") ends.push(end.value);
      }
    }
    return ends;
  }
}
