// Starting the full wasm module, once for all the stores of a page, worker or process.
import * as glue from "../wasm/trefoil.js";
import { besideScript, inViteServer, WASM_ADVICE } from "./bundlers.js";
import { findModule, instantiate, type WasmSource } from "./module.js";

export type { WasmSource };

let starting: Promise<void> | undefined;

function usualPlaces(): URL[] {
  const beside = besideScript("trefoil_bg.wasm");
  if (!beside) return [];
  // Vite and webpack recognise this very expression, and put in the URL of their copy.
  const inPackage = new URL("../wasm/trefoil_bg.wasm", import.meta.url);
  return [inPackage, inViteServer("wasm/trefoil_bg.wasm") ?? beside];
}

/** Starts the module unless it is running. After a failure, the next call tries again. */
export function startEngine(source?: WasmSource): Promise<void> {
  starting ??= findModule(source, usualPlaces, WASM_ADVICE)
    .then((found) => instantiate(glue, found))
    .catch((error: unknown) => {
      starting = undefined;
      throw error;
    });
  return starting;
}
