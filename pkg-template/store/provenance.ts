// How a source was loaded from its address. That is stored with the source, as JSON, so that it can be refreshed.
import { type Address, addressOf } from "../input/address.js";
import type { Version } from "../input/http.js";
import type { Engine } from "../wasm/trefoil.js";
import type { LoadOptions } from "./documents.js";

export interface Provenance extends Address {
  version: Version;
  options: ReturnType<typeof storedOptions>;
  /** The content negotiation headers. */
  headers?: Record<string, string> | undefined;
  /** The names of the other headers that the document depends on. Their values may be secret, and are not stored. */
  needs?: string[] | undefined;
}

/** The options that a refresh uses again. */
export function storedOptions(options: LoadOptions) {
  const { format, base, source, strict, contexts, maxBytes, cache, fetchContexts, imports } = options;
  const { graph: term } = options;
  const graph = (
    typeof term === "object" && term ? { termType: term.termType, value: term.value } : term
  ) as typeof term;
  return { format, base, source, graph, strict, contexts, maxBytes, cache, fetchContexts, imports };
}

export function sourceNames(engine: Engine): string[] {
  return engine.sources().map((entry: { source: string }) => entry.source);
}

export function provenanceOf(engine: Engine, source: string): Provenance | undefined {
  const note = engine.note(source);
  return note === undefined ? undefined : JSON.parse(note);
}

/** The sources that were loaded from an address. */
export function loadedFrom(engine: Engine, address: string | URL): string[] {
  const wanted = addressOf(address).address;
  return sourceNames(engine).filter((source) => {
    const provenance = provenanceOf(engine, source);
    return provenance !== undefined && addressOf(provenance.address).address === wanted;
  });
}
