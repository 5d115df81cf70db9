// Facets: the ways to narrow a search.
import type * as RDF from "@rdfjs/types";
import { amount, text, texts } from "../engine/argument.js";
import { withTerms } from "../engine/packet.js";
import type { Engine } from "../wasm/trefoil.js";
import { type SearchOptions, searchSettings } from "./search.js";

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

export function facets(engine: Engine, search: string, options: FacetOptions): Facet[] {
  const properties = options.properties == null ? undefined : texts(options.properties, "properties");
  const limit = amount(options.limit, "limit", 10);
  return withTerms(engine.facets(text(search, "search"), searchSettings(options), properties, limit), ["property"]);
}
