// Labels, and finding resources by their text.
import type * as RDF from "@rdfjs/types";
import { amount, encodeResource, encodeTerm, list, optionalText, text, texts } from "../engine/argument.js";
import { bindings, engineMemory } from "../engine/bindings.js";
import { receiveTerms } from "../engine/packet.js";
import { PacketIterator } from "../engine/selection.js";
import type { Term } from "../terms.js";
import type { Engine } from "../wasm/trefoil.js";
import type { TextMethod } from "./triples.js";

export interface LabelOptions {
  /** The best first. After them come text without a language, English, and any other. */
  languages?: string[];
}

export interface FindOptions {
  /** Only members of this class, which may be an `owl:unionOf`, `owl:intersectionOf` or `owl:oneOf`. */
  class?: Term;
  /** Where to look, with their sub-properties. The labels when left out. */
  properties?: Term[];
  /** "substring" when left out. */
  method?: TextMethod;
  language?: string;
  limit?: number;
}

/** The test that `triples({ text })` makes, for two plain strings. It needs a store to have been made. */
export function matchesText(subject: string, method: TextMethod, value: string): boolean {
  engineMemory();
  return bindings.matchesText(text(subject, "text"), text(method, "method"), text(value, "value"));
}

export function of(
  engine: Engine,
  resources: Term[],
  options: LabelOptions | undefined,
  style: "plain" | "prefixed",
): string[] {
  const encoded = list(resources, "resources").map((resource) => encodeTerm(resource, "resource"));
  return engine.labels(encoded, texts(options?.languages, "languages"), style === "prefixed");
}

export function find(engine: Engine, value: string, options: FindOptions): RDF.Term[] {
  const limit = amount(options.limit, "limit");
  const matching = engine.find(
    text(value, "text"),
    text(options.method ?? "substring", "method"),
    optionalText(options.language, "language"),
    options.class == null ? undefined : encodeResource(options.class, "class"),
    options.properties &&
      list(options.properties, "properties").map((property) => encodeResource(property, "property")),
  );
  const found: RDF.Term[] = [];
  for (const resource of new PacketIterator(matching, receiveTerms)) {
    if (found.length >= limit) break;
    found.push(resource);
  }
  return found;
}
