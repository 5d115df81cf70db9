// Starting the wasm module, once for all the stores of a page, worker or process.
import { TrefoilError } from "../error.js";
import init, { initSync } from "../wasm/trefoil.js";

/** Where the wasm module comes from, when it is not beside the package's scripts. */
export type WasmSource = URL | BufferSource | WebAssembly.Module;

let starting: Promise<void> | undefined;
let memory: WebAssembly.Memory | undefined;

async function obtain(url: URL): Promise<BufferSource | Response> {
  // Asking for Node's module in this way keeps bundlers from looking for it.
  const files = globalThis.process?.getBuiltinModule?.("node:fs/promises");
  if (files && url.protocol === "file:") return files.readFile(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response.headers.get("content-type") === "application/wasm" ? response : response.arrayBuffer();
}

async function instantiate(source: WasmSource): Promise<void> {
  try {
    const module = source instanceof URL ? await obtain(source) : source;
    // The asynchronous start looks at `Response`, which makes Node load its whole HTTP client.
    const isInNode = globalThis.process?.versions?.node !== undefined && ArrayBuffer.isView(module);
    ({ memory } = isInNode ? initSync({ module }) : await init({ module_or_path: module }));
  } catch (cause) {
    starting = undefined;
    const details = { cause, source: source instanceof URL ? source.href : undefined };
    const reason = `The wasm module could not be started: ${cause instanceof Error ? cause.message : cause}`;
    throw new TrefoilError(source instanceof URL ? "network" : "usage", reason, details);
  }
}

/** Starts the module unless it is running. */
export function startEngine(source?: WasmSource): Promise<void> {
  starting ??= instantiate(source ?? new URL("../wasm/trefoil_bg.wasm", import.meta.url));
  return starting;
}

/** The module's memory. It is a `usage` error to ask before a store has been made. */
export function engineMemory(): WebAssembly.Memory {
  if (!memory) throw new TrefoilError("usage", "The wasm module is not running yet: await createStore() first");
  return memory;
}
