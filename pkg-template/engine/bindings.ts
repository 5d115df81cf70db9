// The wasm module that runs in this thread. Code that only reads a store reaches the module through here and imports
// no glue code, so that it runs on the small search module as well as on the full one.
import { TrefoilError } from "../error.js";

export type Bindings = typeof import("../wasm/trefoil.js");

/** It is set once a module has been started. The search module lacks what parses, writes, edits and queries. */
export let bindings: Bindings;
let memory: WebAssembly.Memory | undefined;

export function setRunningModule(glue: Bindings, itsMemory: WebAssembly.Memory): void {
  bindings = glue;
  memory = itsMemory;
}

/** The module's memory. It is a `usage` error to ask before a store has been made. */
export function engineMemory(): WebAssembly.Memory {
  if (!memory) throw new TrefoilError("usage", "The wasm module is not running yet: await createStore() first");
  return memory;
}
