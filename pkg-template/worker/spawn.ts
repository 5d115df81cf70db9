// Starting the worker: a Web Worker, or in Node a worker thread.
import { besideScript, inViteServer, NO_SCRIPT_URL } from "../engine/bundlers.js";
import { reasonOf, TrefoilError } from "../error.js";
import { locate } from "../input/address.js";
import type { Port, Reply } from "./protocol.js";

/** A worker's script in the package. */
export interface Script {
  /** Its path in `dist`. */
  path: string;
  inNode(): URL;
  startInBrowser(): Worker;
  /** What to do if it cannot be started. */
  advice: string;
}

/** A worker whose script is running. */
export interface Thread extends Port {
  /** Replaces the handlers of its messages and of its failure. */
  listen(onReply: (reply: Reply) => void, onFailure: (cause: string) => void): void;
  /** In Node, tells the process whether to wait for the worker. */
  setBusy(busy: boolean): void;
  terminate(): void;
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
    terminate: () => void worker.terminate(),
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
    terminate: () => worker.terminate(),
  };
}

function create(script: Script, place: URL | string | undefined): Thread {
  if (!place && !besideScript(".")) throw new Error(NO_SCRIPT_URL);
  const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
  if (threads) return nodeThread(new threads.Worker(place ?? script.inNode(), { execArgv: [] }));
  return webThread(place ? new Worker(place, { type: "module" }) : script.startInBrowser());
}

/** Resolves on the worker's first message, which says that it is ready. */
function start(script: Script, place: URL | string | undefined): Promise<Thread> {
  return new Promise((resolve, reject) => {
    const thread = create(script, place);
    thread.listen(
      () => resolve(thread),
      (cause) => reject(new Error(cause)),
    );
  });
}

/** Starts a script from the given address, or else from its place in the package. */
export async function spawn(script: Script, address: URL | string | undefined): Promise<Thread> {
  const place = address ? locate(address) : undefined;
  const fallback = place ? undefined : inViteServer(script.path);
  try {
    return await start(script, place).catch((error: unknown) =>
      fallback ? start(script, fallback) : Promise.reject(error),
    );
  } catch (cause) {
    const reason = `The store's worker could not be started: ${reasonOf(cause)}. ${script.advice}`;
    throw new TrefoilError("network", reason, { cause, source: place?.toString() });
  }
}
