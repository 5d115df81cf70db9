// A local store that holds as much of an endpoint's data as the work at hand needs.
import type * as RDF from "@rdfjs/types";
import type { QuadLike, Store } from "../index.js";
import { termText } from "../term-text.js";
import type { Endpoint } from "./endpoint.js";

/** The most terms to name in one request. */
const BATCH = 400;
const LABELS = ["rdfs:label", "skos:prefLabel", "skos:altLabel", "skos:hiddenLabel"];

/** One step of a path, as the engine gives it. */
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

  get labelling(): string[] {
    return this.family(...LABELS);
  }

  /** Copies the `?s ?p ?o` of a pattern in which `?p` is one of some predicates. */
  async copy(predicates: string[], pattern: string): Promise<QuadLike[]> {
    const quads: QuadLike[] = [];
    for (const some of batches(predicates)) {
      for await (const { s, p, o } of this.endpoint.rows("?s ?p ?o", `${among("?p", some)} ${pattern}`, this.signal)) {
        if (s && p && o) quads.push({ subject: s, predicate: p, object: o });
      }
    }
    this.store.apply({ add: quads });
    this.store.clearHistory();
    return quads;
  }

  /** Copies the triples along a path, and returns the IRIs at its end. */
  async follow(starts: string[], path: Leg[]): Promise<string[]> {
    let reached = starts;
    for (const { predicates, backwards, repeated } of path) {
      const ends = new Set<string>();
      for (let frontier = reached; frontier.length > 0; ) {
        const known = ends.size;
        for (const some of batches(frontier)) {
          for (const quad of await this.copy(predicates, `${among(backwards ? "?o" : "?s", some)} ?s ?p ?o`)) {
            const end = (backwards ? quad.subject : quad.object) as RDF.Term;
            if (end.termType === "NamedNode") ends.add(end.value);
          }
        }
        frontier = repeated ? [...ends].slice(known) : [];
      }
      reached = [...ends];
    }
    return reached;
  }

  async describe(resources: string[], predicates: string[]): Promise<void> {
    await this.follow(resources, [{ predicates, backwards: false, repeated: false }]);
  }
}
