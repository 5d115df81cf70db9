// Building the two wasm modules and their bindings.
import { rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { runAlongside } from "../setup/commands.js";
import { WasmModule } from "./module.js";
import { orderFunctions } from "./order-functions.js";
import { regularise } from "./regularise.js";
import { stripPanics } from "./strip-panics.js";

/** Inlining would undo `src/compact/chunked.rs`. The lowest memory is the far end of the stack. */
const WASM_OPT = ["-ocimfs=0", "-fimfs=0", "--low-memory-unused", "--strip-producers"];

/** These passes of LLVM make loops faster by making them longer. */
const FEWER_PASSES = "-Cllvm-args=-disable-lsr -enable-pre=false -enable-load-pre=false";

/**
 * Compiles the crate and makes its bindings. Resolves to the path of the module.
 * @param {string} folder
 * @param {{ profile: string[], features?: string[], flags?: string[] }} options
 */
async function compile(folder, { profile, features = [], flags = [] }) {
  // This keeps the builder's home folder out of the messages of panics.
  const remap = `--remap-path-prefix=${process.env.CARGO_HOME ?? join(homedir(), ".cargo")}=cargo`;
  const config = ["--config", `target.wasm32-unknown-unknown.rustflags=${JSON.stringify([remap, ...flags])}`];
  const output = ["--target", "web", "--no-pack", "--no-opt", "--out-dir", folder, "--out-name", "trefoil"];
  await runAlongside(
    "wasm-pack",
    "build",
    "--mode",
    "no-install",
    ...profile,
    ...output,
    "module",
    "--",
    ...features,
    ...config,
  );
  rmSync(join(folder, ".gitignore"), { force: true });
  return join(folder, "trefoil_bg.wasm");
}

/** @type {(path: string, ...passes: string[]) => Promise<void>} */
const optimise = (path, ...passes) => runAlongside("wasm-opt", ...WASM_OPT, ...passes, path, "-o", path);

/** @type {(path: string, ...changes: ((module: WasmModule) => void)[]) => void} */
function rewrite(path, ...changes) {
  const module = new WasmModule(path);
  for (const change of changes) change(module);
  module.save();
}

/** @param {string} folder */
export async function buildFullModule(folder) {
  const path = await compile(folder, { profile: ["--release"] });
  await optimise(path, "-O2", "-O2");
  rewrite(path, orderFunctions);
}

/** @param {string} folder */
export async function buildSmallModule(folder) {
  const options = { profile: ["--profile", "search"], features: ["--no-default-features"], flags: [FEWER_PASSES] };
  const path = await compile(folder, options);
  rewrite(path, stripPanics);
  await optimise(path, "--flatten", "--rereloop", "-Oz", "-Oz");
  rewrite(path, regularise, orderFunctions);
}
