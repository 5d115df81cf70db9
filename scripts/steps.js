// The steps of the build. Each is skipped when its inputs have not changed.
import { chmodSync, cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildIfStale, root, run } from "./setup/commands.js";
import { ensureCargoTools, ensureNodeModules, ensureToolchain } from "./setup/tools.js";
import { buildFullModule, buildSmallModule } from "./wasm/build.js";

const WASM = "pkg-template/wasm";
const RUST = ["src", "module", "build.rs", "Cargo.toml", "Cargo.lock", ".cargo", "scripts/wasm"];

/** @param {string} path */
const remove = (path) => rmSync(join(root, path), { recursive: true, force: true });

export async function buildPackage() {
  await ensureNodeModules();
  await buildIfStale(WASM, RUST, async () => {
    ensureToolchain();
    ensureCargoTools();
    await Promise.all([buildFullModule(join(root, WASM)), buildSmallModule(join(root, WASM, "search"))]);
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
