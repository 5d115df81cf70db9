// The steps of the build. Each is skipped when its inputs have not changed.
import { chmodSync, cpSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { orderFunctions } from "./order-functions.js";
import { buildIfStale, root, run, runAlongside } from "./setup/commands.js";
import { ensureCargoTools, ensureNodeModules, ensureToolchain } from "./setup/tools.js";

const WASM = "pkg-template/wasm";
const RUST = ["src", "module", "build.rs", "Cargo.toml", "Cargo.lock", ".cargo", "scripts/order-functions.js"];

/** @param {string} path */
const remove = (path) => rmSync(join(root, path), { recursive: true, force: true });

/** Arguments for cargo that keep the builder's home folder out of the module's panic messages. */
function remapHomeArgs() {
  const flag = `--remap-path-prefix=${process.env.CARGO_HOME ?? join(homedir(), ".cargo")}=cargo`;
  return ["--config", `target.wasm32-unknown-unknown.rustflags=${JSON.stringify([flag])}`];
}

/**
 * Builds a wasm module and its bindings into a folder.
 * @param {string} folder
 * @param {string[]} profile
 * @param {string[]} features
 */
async function buildModule(folder, profile, features) {
  const output = ["--target", "web", "--no-pack", "--out-dir", join(root, folder), "--out-name", "trefoil"];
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
    ...remapHomeArgs(),
  );
  remove(`${folder}/.gitignore`);
  orderFunctions(join(root, folder, "trefoil_bg.wasm"));
}

export async function buildPackage() {
  await ensureNodeModules();
  await buildIfStale(WASM, RUST, async () => {
    ensureToolchain();
    ensureCargoTools();
    await Promise.all([
      buildModule(WASM, ["--release"], []),
      buildModule(`${WASM}/search`, ["--profile", "search"], ["--no-default-features"]),
    ]);
  });
  await buildIfStale("dist", ["pkg-template", "tsconfig.json"], () => {
    remove("dist");
    run("tsc", "-p", ".");
    cpSync(join(root, WASM), join(root, "dist/wasm"), { recursive: true });
    chmodSync(join(root, "dist/cli/main.js"), 0o755);
  });
  // The workbench without data is part of the package, for `trefoil site`.
  await buildIfStale(
    "dist/site",
    ["pkg-template", "www/src", "www/index.html", "www/vite.config.js", "www/service-worker.js"],
    // The tests install Vite 7 too, and the command `vite` may be either.
    () => run(process.execPath, "node_modules/vite/bin/vite.js", "build", "www", "--logLevel", "warn"),
  );
}

export async function buildSite() {
  await buildPackage();
  await buildIfStale(
    "www/dist",
    ["dist", "scripts/data", "www/example", "docs/examples", "package-lock.json"],
    async () => {
      remove("www/dist");
      cpSync(join(root, "dist/site"), join(root, "www/dist"), { recursive: true });
      await (await import("./data/demos.js")).writeDemos(join(root, "www/dist"));
    },
  );
}
