// The one worker that runs the full module for all the stores of a page.
import { WORKER_ADVICE } from "../engine/bundlers.js";
import { Connection } from "./connection.js";
import { type Script, spawn } from "./spawn.js";

/** It is named through a constant so that bundlers do not copy the script as an asset. */
const NODE_SCRIPT = "host.js";

const HOST: Script = {
  path: "worker/host.js",
  inNode: () => new URL(/* webpackIgnore: true */ /* @vite-ignore */ NODE_SCRIPT, import.meta.url),
  // Vite and webpack recognise this very expression, and bundle the script.
  startInBrowser: () => new Worker(new URL("./host.js", import.meta.url), { type: "module" }),
  advice: WORKER_ADVICE,
};

let shared: Connection | undefined;
let starting: Promise<Connection> | undefined;

/** A worker that has failed is replaced. */
export async function connect(script: URL | string | undefined): Promise<Connection> {
  if (shared && !shared.hasFailed) return shared;
  starting ??= spawn(HOST, script).then((thread) => new Connection(thread));
  try {
    shared = await starting;
    return shared;
  } finally {
    starting = undefined;
  }
}
