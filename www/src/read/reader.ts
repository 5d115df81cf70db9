// The store as articles and hits read it: in the visitor's languages, with one signal, and with labels fetched in batches.
import type * as RDF from "@rdfjs/types";
import type { SourcedQuad, TripleFilter } from "trefoil";
import type { ReadingStore } from "trefoil/pages";
import { isLocalName, nameOf, propertyInWords } from "#display/names";
import { keyOf } from "../route";
import { type Answer, useAnswer, useWorkspace } from "../workspace/context";
import { PLAIN_WORDS } from "./vocabulary";

export interface Named {
  term: RDF.Term;
  label: string;
  /** False if the label is only made from the IRI. */
  hasLabel: boolean;
}

export const isBlank = (term: RDF.Term): boolean => term.termType === "BlankNode";
export const isSame = (one: RDF.Term) => (other: RDF.Term) => one.equals(other);
export const distinct = (terms: RDF.Term[]): RDF.Term[] => [
  ...new Map(terms.map((term) => [term.termType === "Quad" ? term : JSON.stringify(term), term])).values(),
];

export class Reader {
  #batch: { terms: RDF.Term[]; labels: Promise<string[]> } | undefined;

  constructor(
    readonly store: ReadingStore,
    readonly languages: string[],
    readonly signal: AbortSignal,
  ) {}

  triples(filter: TripleFilter, limit: number): Promise<SourcedQuad[]> {
    return this.store.triples({ ...filter, limit, signal: this.signal });
  }

  count(filter: TripleFilter): Promise<number> {
    return this.store.count({ ...filter, signal: this.signal });
  }

  /** The labels that are asked for at one time are fetched in one call. */
  async #label(term: RDF.Term): Promise<string> {
    if (!this.#batch) {
      const terms: RDF.Term[] = [];
      const labels = new Promise((resolve) => setTimeout(resolve)).then(() => {
        this.#batch = undefined;
        return this.store.labels(terms, { languages: this.languages, signal: this.signal });
      });
      this.#batch = { terms, labels };
    }
    const at = this.#batch.terms.push(term) - 1;
    return (await this.#batch.labels)[at] as string;
  }

  async name(term: RDF.Term): Promise<Named> {
    const label = await this.#label(term);
    if (term.termType === "BlankNode" && label === keyOf(term)) return { term, label: "unnamed", hasLabel: false };
    if (!isLocalName(term, label)) return { term, label, hasLabel: true };
    return { term, label: PLAIN_WORDS.get(term.value) ?? nameOf(term, label), hasLabel: false };
  }

  async propertyName(term: RDF.Term): Promise<Named> {
    const label = PLAIN_WORDS.get(term.value) ?? propertyInWords(await this.#label(term));
    return { term, label, hasLabel: true };
  }

  /** Leaves out the texts in any language but the one that suits the visitor best. */
  inBestLanguage<Term extends RDF.Term>(terms: Term[]): Term[] {
    const languageOf = (term: RDF.Term): string => (term.termType === "Literal" ? term.language.toLowerCase() : "");
    const present = terms.map(languageOf);
    const match = (tag: string): string | undefined =>
      [tag.toLowerCase(), primaryTag(tag)].find((exact) => present.includes(exact)) ??
      present.find((other) => primaryTag(other) === primaryTag(tag));
    const best = [...this.languages, "mul", "", "en"].map(match).find((tag) => tag !== undefined) ?? present[0];
    return terms.filter((term) => [best, "", "mul"].includes(languageOf(term)));
  }
}

export const primaryTag = (language: string): string => language.toLowerCase().replace(/-.*/, "");

export function useReader<T>(read: (reader: Reader) => Promise<T>, inputs: unknown[]): Answer<T> {
  const { languages } = useWorkspace();
  return useAnswer((store, signal) => read(new Reader(store, languages, signal)), inputs);
}
