// Starting the worker: a Web Worker, or in Node a worker thread.
import { besideScript, inViteServer, NO_SCRIPT_URL, WORKER_ADVICE } from "../engine/bundlers.js";
import { reasonOf, TrefoilError } from "../error.js";
import { locate } from "../input/address.js";
import type { Port, Reply } from "./protocol.js";

/** It is named through a constant so that bundlers do not copy the script as an asset. */
const NODE_SCRIPT = "host.js";

/** A worker whose script is running. */
export interface Thread extends Port {
  /** Replaces the handlers of its messages and of its failure. */
  listen(onReply: (reply: Reply) => void, onFailure: (cause: string) => void): void;
  /** In Node, tells the process whether to wait for the worker. */
  setBusy(busy: boolean): void;
}

function nodeThread(worker: import("node:worker_threads").Worker): Thread {
  return {
    postMessage: (message, transfer) => worker.postMessage(message, transfer as never),
    listen(onReply, onFailure) {
      for (const event of ["message", "error", "exit"]) worker.removeAllListeners(event);
      worker.on("message", onReply);
      worker.on("error", (error) => onFailure(error.message));
      worker.on("exit", () => onFailure("it has ended"));
    },
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
  };
}

function webThread(worker: Worker): Thread {
  return {
    postMessage: (message, transfer = []) => worker.postMessage(message, transfer),
    listen(onReply, onFailure) {
      worker.onmessage = (event) => onReply(event.data);
      worker.onerror = (event) => onFailure(event.message ?? "its script could not be loaded");
    },
    setBusy() {},
  };
}

function create(script: URL | string | undefined): Thread {
  if (!script && !besideScript(NODE_SCRIPT)) throw new Error(NO_SCRIPT_URL);
  const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
  if (threads) {
    const place = script ?? new URL(/* webpackIgnore: true */ /* @vite-ignore */ NODE_SCRIPT, import.meta.url);
    return nodeThread(new threads.Worker(place, { execArgv: [] }));
  }
  if (script) return webThread(new Worker(script, { type: "module" }));
  // Vite and webpack recognise this very expression, and bundle the script.
  return webThread(new Worker(new URL("./host.js", import.meta.url), { type: "module" }));
}

/** Resolves on the worker's first message, which says that it is ready. */
function start(script: URL | string | undefined): Promise<Thread> {
  return new Promise((resolve, reject) => {
    const thread = create(script);
    thread.listen(
      () => resolve(thread),
      (cause) => reject(new Error(cause)),
    );
  });
}

/** Starts the given script, or else the package's own. */
export async function spawn(script: URL | string | undefined): Promise<Thread> {
  const place = script ? locate(script) : undefined;
  const fallback = place ? undefined : inViteServer("worker/host.js");
  try {
    return await start(place).catch((error: unknown) => (fallback ? start(fallback) : Promise.reject(error)));
  } catch (cause) {
    const reason = `The store's worker could not be started: ${reasonOf(cause)}. ${WORKER_ADVICE}`;
    throw new TrefoilError("network", reason, { cause, source: place?.toString() });
  }
}
