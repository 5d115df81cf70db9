// Starting the wasm module, once for all the stores of a page, worker or process.
import { reasonOf, TrefoilError } from "../error.js";
import { locate, nodeFiles } from "../input/address.js";
import init, { initSync } from "../wasm/trefoil.js";
import { besideScript, inViteServer, NO_SCRIPT_URL, WASM_ADVICE } from "./bundlers.js";

/** Where the wasm module comes from, when it is not beside the package's scripts. A string is a URL, or in Node a path. */
export type WasmSource = URL | string | BufferSource | WebAssembly.Module;

let starting: Promise<void> | undefined;
let memory: WebAssembly.Memory | undefined;

async function read(place: URL | string): Promise<BufferSource | Response> {
  if (nodeFiles && (typeof place === "string" || place.protocol === "file:")) return nodeFiles.promises.readFile(place);
  const response = await fetch(place);
  if (response.status !== 200) throw new Error(`HTTP ${response.status}`);
  if (response.headers.get("content-type") === "application/wasm") return response;
  const bytes = await response.arrayBuffer();
  // Many hosts answer for a missing file with their index page.
  if (new TextDecoder().decode(bytes.slice(0, 4)) !== "\0asm") throw new Error("the server sent something else");
  return bytes;
}

/** Reads the module from the first place that has it. */
async function find(places: (URL | string)[]): Promise<BufferSource | Response> {
  const failures: unknown[] = [];
  for (const place of places) {
    try {
      return await read(place);
    } catch (error) {
      failures.push(error);
    }
  }
  const cause = failures[0] ?? new Error(NO_SCRIPT_URL);
  const reason = `The wasm module could not be started: ${reasonOf(cause)}. ${WASM_ADVICE}`;
  throw new TrefoilError("network", reason, { cause, source: places[0]?.toString() });
}

function usualPlaces(): URL[] {
  const beside = besideScript("trefoil_bg.wasm");
  if (!beside) return [];
  // Vite and webpack recognise this very expression, and put in the URL of their copy.
  const inPackage = new URL("../wasm/trefoil_bg.wasm", import.meta.url);
  return [inPackage, inViteServer("wasm/trefoil_bg.wasm") ?? beside];
}

async function instantiate(source: WasmSource | undefined): Promise<void> {
  const place = typeof source === "string" || source instanceof URL ? locate(source) : undefined;
  const isGiven = source != null && !place;
  const module = isGiven ? source : await find(place ? [place] : usualPlaces());
  try {
    // The asynchronous start looks at `Response`, which makes Node load its whole HTTP client.
    const isInNode = nodeFiles !== undefined && ArrayBuffer.isView(module);
    ({ memory } = isInNode ? initSync({ module }) : await init({ module_or_path: module }));
  } catch (cause) {
    const reason = `The wasm module could not be started: ${reasonOf(cause)}`;
    throw new TrefoilError(isGiven ? "usage" : "network", reason, { cause, source: place?.toString() });
  }
}

/** Starts the module unless it is running. After a failure, the next call tries again. */
export function startEngine(source?: WasmSource): Promise<void> {
  starting ??= instantiate(source).catch((error: unknown) => {
    starting = undefined;
    throw error;
  });
  return starting;
}

/** The module's memory. It is a `usage` error to ask before a store has been made. */
export function engineMemory(): WebAssembly.Memory {
  if (!memory) throw new TrefoilError("usage", "The wasm module is not running yet: await createStore() first");
  return memory;
}
