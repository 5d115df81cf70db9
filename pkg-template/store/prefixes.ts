// Prefixes and prefixed names.
import { text } from "../engine/argument.js";
import { bindings } from "../engine/bindings.js";
import type { Term } from "../terms.js";
import type { Engine } from "../wasm/trefoil.js";
import type { StoreState } from "./state.js";

/** A read-only store takes a prefix too, but does not store it. */
export function register(state: StoreState, prefix: string, namespace: string): void {
  state.engine.registerPrefix(text(prefix, "prefix"), text(namespace, "namespace"));
  if (!state.readOnly) void state.persister?.writeChanges();
}

export function all(engine: Engine): Record<string, string> {
  const flat = engine.prefixes();
  return Object.fromEntries(flat.flatMap((name, at) => (at % 2 ? [] : [[name, flat[at + 1] as string]])));
}

export function expand(engine: Engine, name: string): string {
  return engine.expand(text(name, "name"));
}

export function compact(engine: Engine, iri: Term): string {
  const full = text(typeof iri === "string" ? iri : iri?.value, "IRI");
  return engine.compact(full) ?? full;
}

export function splitIri(engine: Engine, iri: Term): { namespace: string; localName: string } {
  const full = typeof iri === "string" ? expand(engine, iri) : text(iri?.value, "IRI");
  const namespace = bindings.namespaceOf(full);
  return { namespace, localName: full.slice(namespace.length) };
}
