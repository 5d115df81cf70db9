// The whole store, with its persistence, and the function that makes one.
import type * as RDF from "@rdfjs/types";
import { text, wrongArgument } from "../engine/argument.js";
import { startEngine, type WasmSource } from "../engine/start.js";
import { TrefoilError } from "../error.js";
import { Keeper, type PersistOptions } from "../persistence/keeper.js";
import { listJournal } from "../wasm/trefoil.js";
import { engineOf, releaseEngine } from "./core.js";
import { guardians, type HistoryEntry } from "./edit.js";
import { SourceLayer } from "./sources.js";

export interface StoreOptions extends PersistOptions {
  prefixes?: Record<string, string>;
  /** Keeps the store across restarts: an IndexedDB name in a browser, a folder in Node. */
  persist?: string;
  /** Where the wasm module is, if not beside the package's scripts. Only the first store's counts. */
  wasm?: WasmSource;
}

export class Store extends SourceLayer implements RDF.DatasetCore {
  #keeper: Keeper | undefined;
  #readOnly = false;
  #closing: Promise<void> | undefined;

  /** @internal */
  static async open(options: StoreOptions): Promise<Store> {
    const store = new Store();
    try {
      if (options.persist != null)
        store.#keeper = await Keeper.open(engineOf(store), text(options.persist, "option persist"), options);
      store.#readOnly = Boolean(options.readOnly);
      for (const [prefix, namespace] of Object.entries(options.prefixes ?? {})) store.registerPrefix(prefix, namespace);
    } catch (error) {
      await store.#keeper?.close();
      releaseEngine(store);
      throw error;
    }
    guardians.set(store, {
      before() {
        if (store.#readOnly || store.#closing)
          throw new TrefoilError("usage", store.#closing ? "The store is closed" : "The store is open read-only");
      },
      after: () => void store.#keeper?.flush(),
    });
    return store;
  }

  /** What was damaged, if the store was opened with `recover`. */
  get damage(): string[] {
    return [...(this.#keeper?.damage ?? [])];
  }

  /** Defines a prefix. No document overrides it. */
  override registerPrefix(prefix: string, namespace: string): void {
    super.registerPrefix(prefix, namespace);
    if (!this.#readOnly) void this.#keeper?.flush();
  }

  /** Resolves once all that is committed would survive a crash. */
  async flush(): Promise<void> {
    if (this.#closing) return this.#closing;
    if (!this.#readOnly) await this.#keeper?.flush();
  }

  /** Folds the journal into a new snapshot now. That also happens by itself. */
  async compactJournal(): Promise<void> {
    guardians.get(this)?.before();
    await this.#keeper?.compact();
  }

  /** The stored transactions since the latest compaction, the oldest first. */
  async journal(): Promise<HistoryEntry[]> {
    return listJournal(await this.exportJournal());
  }

  /** Those transactions as bytes, for `replay`. */
  async exportJournal(): Promise<Uint8Array> {
    if (!this.#keeper) throw new TrefoilError("usage", "Only a store with `persist` has a journal");
    await this.flush();
    return this.#keeper.journal();
  }

  /** Makes the changes of an exported journal, as one transaction, and returns how many it held. */
  replay(journal: Uint8Array): number {
    if (!(journal instanceof Uint8Array)) throw wrongArgument("journal", "a Uint8Array", journal);
    return this.transaction(() => engineOf(this).replay(journal), { description: "Replay a journal" });
  }

  /** Flushes, lets go of the storage and frees the memory. If the flush fails, the store stays open. */
  close(): Promise<void> {
    this.#closing ??= this.flush().then(
      async () => {
        await this.#keeper?.close();
        releaseEngine(this);
      },
      (error: unknown) => {
        this.#closing = undefined;
        throw error;
      },
    );
    return this.#closing;
  }
}

/** Makes a store. It starts the wasm module by itself, in a page, a worker, a bundle or Node. */
export async function createStore(options: StoreOptions = {}): Promise<Store> {
  await startEngine(options.wasm);
  return Store.open(options);
}
