// Suggestions for plain words.
import type * as RDF from "@rdfjs/types";
import { amount, text, texts } from "../engine/argument.js";
import { withTerms } from "../engine/packet.js";
import type { Engine } from "../wasm/trefoil.js";
import type { LabelOptions } from "./labels.js";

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

export function suggest(engine: Engine, words: string, options: { limit?: number } & LabelOptions): Suggestion[] {
  const [languages, limit] = [texts(options.languages, "languages"), amount(options.limit, "limit", 10)];
  return withTerms(engine.suggest(text(words, "text"), languages, limit), ["resource", "class"]);
}
