// Facets, and suggestions for plain words.
import type * as RDF from "@rdfjs/types";
import { amount, text, texts } from "../engine/argument.js";
import { receiveNumbered } from "../engine/packet.js";
import type { Engine } from "../wasm/trefoil.js";
import type { LabelOptions } from "./labels.js";
import { engineArguments, type SearchOptions } from "./search.js";

export interface FacetOptions extends SearchOptions {
  /** IRIs, or properties and paths as a search writes them. When left out, the most useful facets are chosen. */
  properties?: string[];
}

export interface FacetValue {
  label: string;
  count: number;
  /** It narrows to this value, and has exactly `count` hits. */
  search: string;
  /** Values below this one split its hits further. */
  opens?: true;
  /** The ends of a range, as a search writes them. `to` is not part of it, and the first range may have no `from`. */
  from?: string;
  to?: string;
}

export interface Facet {
  kind: "class" | "value" | "range";
  /** The property, or the last of a path of them. */
  property?: RDF.NamedNode;
  /** The property or the path, as a search writes it. */
  path?: string;
  label: string;
  /** Ranges are in ascending order, and other values have the most hits first. */
  values: FacetValue[];
}

export interface Suggestion {
  kind: "thing" | "class" | "search";
  /** The words, finished and corrected. */
  text: string;
  /** What to show: a resource's label, or a search in words. */
  label: string;
  /** It finds the thing, the class's members, or what the words mean. */
  search: string;
  resource?: RDF.NamedNode | RDF.BlankNode;
  /** The class that says most about the resource. */
  class?: RDF.Term;
  classLabel?: string;
}

/** Puts the terms of the latest packet in place of their numbers. */
function withTerms<Item>(items: Record<string, unknown>[], fields: string[]): Item[] {
  const term = receiveNumbered();
  for (const item of items) for (const field of fields) if (field in item) item[field] = term(item[field] as number);
  return items as Item[];
}

export function facets(engine: Engine, search: string, options: FacetOptions): Facet[] {
  const properties = options.properties == null ? undefined : texts(options.properties, "properties");
  const limit = amount(options.limit, "limit", 10);
  return withTerms(engine.facets(text(search, "search"), ...engineArguments(options), properties, limit), ["property"]);
}

export function suggest(engine: Engine, words: string, options: { limit?: number } & LabelOptions): Suggestion[] {
  const [languages, limit] = [texts(options.languages, "languages"), amount(options.limit, "limit", 10)];
  return withTerms(engine.suggest(text(words, "text"), languages, limit), ["resource", "class"]);
}
