// The two workers that can read pages: one of their own with the small module, and the stores' with the full one.
//
// One worker could import the full module's glue code on demand, but Vite 7 by default refuses to bundle such a worker.
import { besideScript, inViteServer, PAGES_WORKER_ADVICE, SEARCH_WASM_ADVICE } from "../engine/bundlers.js";
import { type FoundModule, findModule, type WasmSource } from "../engine/module.js";
import { reasonOf, TrefoilError } from "../error.js";
import { connect } from "../worker/connect.js";
import { Connection } from "../worker/connection.js";
import { ROOT } from "../worker/protocol.js";
import { type Script, spawn } from "../worker/spawn.js";

/** Where a module and its worker's script are, if a bundler has moved the package's scripts and left them behind. */
export interface ModuleOptions {
  wasm?: WasmSource;
  worker?: URL | string;
}

/** A worker whose module is running. */
export interface PagesWorker {
  connection: Connection;
  isFull: boolean;
}

/** It is named through a constant so that bundlers do not copy the script as an asset. */
const NODE_SCRIPT = "pages-host.js";

const SEARCH_HOST: Script = {
  path: "pages/pages-host.js",
  inNode: () => new URL(/* webpackIgnore: true */ /* @vite-ignore */ NODE_SCRIPT, import.meta.url),
  // Vite and webpack recognise this very expression, and bundle the script.
  startInBrowser: () => new Worker(new URL("./pages-host.js", import.meta.url), { type: "module" }),
  advice: PAGES_WORKER_ADVICE,
};

function usualPlaces(): URL[] {
  const beside = besideScript("trefoil_search_bg.wasm");
  if (!beside) return [];
  // Vite and webpack recognise this very expression, and put in the URL of their copy.
  const inPackage = new URL("../wasm/search/trefoil_bg.wasm", import.meta.url);
  return [inPackage, inViteServer("wasm/search/trefoil_bg.wasm") ?? beside];
}

/** The page fetches the module, so that it need not wait for the worker, and so that a preload in the head is used. */
async function fetchSearchModule(source: WasmSource | undefined): Promise<FoundModule> {
  const found = await findModule(source, usualPlaces, SEARCH_WASM_ADVICE);
  if (!("arrayBuffer" in found.module)) return found;
  try {
    return { ...found, module: await found.module.arrayBuffer() };
  } catch (cause) {
    throw new TrefoilError("network", `The wasm module was cut off: ${reasonOf(cause)}`, { cause });
  }
}

export async function startSearchWorker({ wasm, worker }: ModuleOptions): Promise<PagesWorker> {
  const connecting = spawn(SEARCH_HOST, worker).then((thread) => new Connection(thread));
  try {
    const [connection, module] = await Promise.all([connecting, fetchSearchModule(wasm)]);
    await connection.call(ROOT, "start", [module]);
    return { connection, isFull: false };
  } catch (error) {
    connecting.then(
      (connection) => connection.end(),
      () => {},
    );
    throw error;
  }
}

export async function startFullWorker({ wasm, worker }: ModuleOptions = {}): Promise<PagesWorker> {
  const connection = await connect(worker);
  await connection.call(ROOT, "start", [wasm]);
  return { connection, isFull: true };
}

/** Ends the small module's worker. The full one is shared with stores, and stays. */
export function leave({ connection, isFull }: PagesWorker): void {
  if (!isFull) connection.end();
}
