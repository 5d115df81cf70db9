// The tasks behind the npm scripts. Each first installs and builds what it needs.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fail, output, root, run, runAlongside } from "./setup/commands.js";
import { ensureChromium, ensureFirefox, ensureToolchain, installSystemPackages } from "./setup/tools.js";
import { serveFolders } from "./static-server.js";
import { buildPackage, buildSite } from "./steps.js";

const [task = "", ...args] = process.argv.slice(2);

/** @param {string[]} nodeArgs */
function node(...nodeArgs) {
  const { status } = spawnSync(process.execPath, nodeArgs, { cwd: root, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

/** @param {string[]} cargoArgs */
function clippy(...cargoArgs) {
  run("cargo", "clippy", "--quiet", ...cargoArgs, "--", "-D", "warnings");
}

/** @type {Record<string, () => Promise<unknown>>} */
const TASKS = {
  package: buildPackage,
  build: buildSite,
  async start() {
    await buildSite();
    const folders = { "/": join(root, "www/dist") };
    const server = await serveFolders(folders, Number(process.env.PORT ?? 8080)).catch((error) => {
      if (error.code !== "EADDRINUSE" || process.env.PORT) throw error;
      return serveFolders(folders);
    });
    console.log(`Trefoil is at ${server.url}`);
  },
  async test() {
    ensureToolchain();
    // The Rust tests run meanwhile, since each wasm module is built on only one core.
    await Promise.all([runAlongside("cargo", "test", "--quiet"), buildSite()]);
    ensureChromium();
    ensureFirefox();
    if (!output("sqlite3", "--version")) installSystemPackages("SQLite", "sqlite3");
    const files = readdirSync(join(root, "tests"), { recursive: true, encoding: "utf8" }).filter((name) =>
      name.endsWith(".test.js"),
    );
    node("--test", "--test-concurrency=2", "--test-reporter=spec", ...files.sort().map((name) => join("tests", name)));
  },
  async lint() {
    await buildPackage();
    ensureToolchain();
    run("cargo", "fmt", "--check", "--all");
    run("cargo", "fmt", "--check", "--manifest-path", "fuzz/Cargo.toml");
    const wasm = ["--target", "wasm32-unknown-unknown"];
    clippy("--workspace", "--all-targets");
    clippy("--workspace", "--all-targets", ...wasm);
    clippy("--workspace", "--no-default-features", ...wasm);
    clippy("--manifest-path", "fuzz/Cargo.toml", "--no-default-features", "--target-dir", "target");
    process.env.RUSTDOCFLAGS = "-D warnings";
    run("cargo", "doc", "--quiet", "--no-deps");
    run("cargo", "package", "--quiet", "--allow-dirty");
    run("biome", "ci", "--error-on-warnings");
    for (const project of [".", "www", "scripts"]) run("tsc", "-p", project, "--noEmit");
  },
  async bench() {
    await buildSite();
    if (!args.includes("--quick")) ensureChromium();
    node("bench/run.js", ...args);
  },
  async scale() {
    await buildPackage();
    node("bench/scale.js", ...args);
  },
  async pages() {
    await buildPackage();
    ensureChromium();
    node("bench/pages/run.js", ...args);
  },
};

await (TASKS[task] ?? (() => fail(`Unknown task "${task}". The tasks are ${Object.keys(TASKS).join(", ")}`)))();
