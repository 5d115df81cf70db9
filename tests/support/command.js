import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { after } from "node:test";
import { inRoot } from "./scratch.js";

export const MAIN = inRoot("dist/cli/main.js");

/** Runs the command line to its end. */
export function trefoil(args, options) {
  return spawnSync(process.execPath, [MAIN, ...args], { encoding: "utf8", ...options });
}

/** Starts `trefoil serve` until the tests end, and gives its origin. */
export async function served(...args) {
  const server = spawn(process.execPath, [MAIN, "serve", ...args, "--port", "0", "--json"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  after(() => server.kill());
  return new URL(JSON.parse((await once(server.stdout, "data"))[0]).endpoint).origin;
}
