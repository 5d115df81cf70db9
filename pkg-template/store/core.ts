// The first layer of a store: its engine and its prefixes. Each file of this folder adds one
// topic's methods by extending the layer before it, and `store.ts` ends the chain.
import { text } from "../engine/argument.js";
import { TrefoilError } from "../error.js";
import type { Term } from "../terms.js";
import { Engine, namespaceOf } from "../wasm/trefoil.js";

/** @internal The engine of a store, for the layers and for a store that reads another. */
export let engineOf: (store: StoreCore) => Engine;
/** @internal Frees the engine. Every later call on the store is a `usage` error. */
export let releaseEngine: (store: StoreCore) => void;

export class StoreCore {
  #engine: Engine | undefined = new Engine();

  static {
    engineOf = (store) => {
      if (!store.#engine) throw new TrefoilError("usage", "The store is closed");
      return store.#engine;
    };
    releaseEngine = (store) => {
      store.#engine?.free();
      store.#engine = undefined;
    };
  }

  /** Goes up with every change. */
  get generation(): number {
    return engineOf(this).generation();
  }

  /** Defines a prefix. No document overrides it. */
  registerPrefix(prefix: string, namespace: string): void {
    const [engine, name, iri] = [engineOf(this), text(prefix, "prefix"), text(namespace, "namespace")];
    engine.begin();
    try {
      engine.registerPrefix(name, iri);
    } finally {
      engine.endTransaction("", false);
    }
  }

  /** The namespace of each prefix: built in, met in documents, and registered. */
  prefixes(): Record<string, string> {
    const flat = engineOf(this).prefixes();
    return Object.fromEntries(flat.flatMap((name, at) => (at % 2 ? [] : [[name, flat[at + 1] as string]])));
  }

  /** The IRI of a prefixed name. An IRI stays as it is, and an unknown prefix is an `unknown-name` error. */
  expand(name: string): string {
    return engineOf(this).expand(text(name, "name"));
  }

  /** An IRI as a prefixed name, or in full when no prefix fits. */
  compact(iri: Term): string {
    const full = text(typeof iri === "string" ? iri : iri?.value, "IRI");
    return engineOf(this).compact(full) ?? full;
  }

  /** Splits an IRI or a prefixed name after the IRI's last `#`, `/` or `:`. */
  splitIri(iri: Term): { namespace: string; localName: string } {
    const full = typeof iri === "string" ? this.expand(iri) : text(iri?.value, "IRI");
    const namespace = namespaceOf(full);
    return { namespace, localName: full.slice(namespace.length) };
  }
}
