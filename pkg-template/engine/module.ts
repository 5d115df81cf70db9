// Finding a wasm module and instantiating it.
import { reasonOf, TrefoilError } from "../error.js";
import { locate, nodeFiles } from "../input/address.js";
import { type Bindings, setRunningModule } from "./bindings.js";
import { NO_SCRIPT_URL } from "./bundlers.js";

/** Where the wasm module comes from, when it is not beside the package's scripts. A string is a URL, or in Node a path. */
export type WasmSource = URL | string | BufferSource | WebAssembly.Module;

export interface FoundModule {
  module: BufferSource | WebAssembly.Module | Response;
  /** The caller gave the module itself, so a fault in it is the caller's. */
  isGiven: boolean;
  place?: string | undefined;
}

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

/** The module that the caller gave or named, or else the one in the first of the usual places that has it. */
export async function findModule(
  source: WasmSource | undefined,
  usualPlaces: () => URL[],
  advice: string,
): Promise<FoundModule> {
  const named = typeof source === "string" || source instanceof URL ? locate(source) : undefined;
  if (source != null && !named) return { module: source, isGiven: true };
  const places = named ? [named] : usualPlaces();
  const failures: unknown[] = [];
  for (const place of places) {
    try {
      return { module: await read(place), isGiven: false, place: named?.toString() };
    } catch (error) {
      failures.push(error);
    }
  }
  const cause = failures[0] ?? new Error(NO_SCRIPT_URL);
  const reason = `The wasm module could not be started: ${reasonOf(cause)}. ${advice}`;
  throw new TrefoilError("network", reason, { cause, source: places[0]?.toString() });
}

/** Makes a module the one that runs in this thread. */
export async function instantiate(glue: Bindings, { module, isGiven, place }: FoundModule): Promise<void> {
  try {
    // The asynchronous start looks at `Response`, which makes Node load its whole HTTP client.
    const isInNode = nodeFiles !== undefined && ArrayBuffer.isView(module);
    const { memory } = isInNode ? glue.initSync({ module }) : await glue.default({ module_or_path: module });
    setRunningModule(glue, memory);
  } catch (cause) {
    const reason = `The wasm module could not be started: ${reasonOf(cause)}`;
    throw new TrefoilError(isGiven ? "usage" : "network", reason, { cause, source: place });
  }
}
