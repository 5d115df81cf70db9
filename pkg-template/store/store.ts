// The whole store, and the function that makes one.
import { startEngine, type WasmSource } from "../engine/start.js";
import { DocumentLayer } from "./documents.js";

export interface StoreOptions {
  prefixes?: Record<string, string>;
  wasm?: WasmSource;
}

export class Store extends DocumentLayer {}

/** Makes an empty store. It starts the wasm module by itself, in a page, a worker, a bundle or Node. */
export async function createStore(options: StoreOptions = {}): Promise<Store> {
  await startEngine(options.wasm);
  const store = new Store();
  for (const [prefix, namespace] of Object.entries(options.prefixes ?? {})) store.registerPrefix(prefix, namespace);
  return store;
}
