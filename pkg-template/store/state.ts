// What a `Store` holds, and hands to the modules that it delegates to.

import { bindings } from "../engine/bindings.js";
import { TrefoilError } from "../error.js";
import type { RequestOptions } from "../input/http.js";
import type { Persister } from "../persistence/persister.js";
import type { Engine } from "../wasm/trefoil.js";
import { ChangeListeners } from "./changes.js";

const closed = (): TrefoilError => new TrefoilError("usage", "The store is closed");

export class StoreState {
  #engine: Engine | undefined = new bindings.Engine();
  /** Writes each commit to storage. Only a store with `persist` has one. */
  persister: Persister | undefined;
  readOnly = false;
  hasOwnProfile = false;
  /** Set from the moment that `close` is called. */
  closing: Promise<void> | undefined;
  /** How many nested transactions are running. */
  transactionDepth = 0;
  readonly listeners = new ChangeListeners();
  /** The headers and the `fetch` that each source was loaded with. They may be secret, so they are never stored. */
  readonly requests = new Map<string, RequestOptions>();

  /** The store's part in the wasm module. It is a `usage` error to ask once the store is closed. */
  get engine(): Engine {
    if (!this.#engine) throw closed();
    return this.#engine;
  }

  checkOpen(): void {
    if (!this.#engine) throw closed();
  }

  checkWritable(): void {
    if (this.closing) throw closed();
    if (this.readOnly) throw new TrefoilError("usage", "The store is open read-only");
  }

  /** Closes a store that has no storage, and gives its engine to work that uses an engine up. */
  takeEngine(): Engine {
    const { engine } = this;
    this.#engine = undefined;
    this.closing = Promise.resolve();
    return engine;
  }

  /** Closes the storage and frees the engine's memory. */
  async release(): Promise<void> {
    await this.persister?.close();
    this.#engine?.free();
    this.#engine = undefined;
  }
}

/** The state of each `Store`, for code that is given a store and needs its engine. */
export const states = new WeakMap<object, StoreState>();

export const stateOf = (store: object): StoreState => states.get(store) as StoreState;

export function engineOf(store: object): Engine {
  return stateOf(store).engine;
}
