// Finding or installing what the build and the tests need beyond Node and Rust.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildIfStale, cacheHome, fail, output, prependPath, root, run } from "./commands.js";

const TARGET = "wasm32-unknown-unknown";
const WASM_PACK = "0.15";
const isRoot = process.getuid?.() === 0;

export async function ensureNodeModules() {
  prependPath(join(root, "node_modules", ".bin"));
  // The `prepare` script runs within `npm install`, which has just installed them.
  if (process.env.npm_lifecycle_event === "prepare") return;
  await buildIfStale("node_modules", ["package-lock.json"], () =>
    run("npm", "ci", "--ignore-scripts", "--include=dev"),
  );
}

function hasTarget() {
  const folder = output("rustc", "--print", "target-libdir", "--target", TARGET);
  return folder !== undefined && existsSync(folder);
}

/**
 * Makes sure that Rust can compile to wasm. It tries in turn the toolchain on PATH, a Debian toolchain that an earlier
 * run set up, adding the target with rustup, and setting up the Debian toolchain.
 */
export function ensureToolchain() {
  if (hasTarget()) return;
  const fallback = join(cacheHome, "debian-wasm-toolchain", "bin");
  const originalPath = process.env.PATH;
  prependPath(fallback);
  if (hasTarget()) return;
  process.env.PATH = originalPath;
  if (output("rustup", "target", "add", TARGET) !== undefined && hasTarget()) return;
  const script = join(root, "scripts", "setup", "debian-wasm-toolchain.sh");
  if (!isRoot || !existsSync("/etc/debian_version")) {
    fail(
      `Rust's ${TARGET} target is missing. Install it with\n  rustup target add ${TARGET}\nor, on Debian 12 where that cannot download,\n  sudo --preserve-env=HOME ${script}`,
    );
  }
  run("bash", script);
  prependPath(fallback);
}

/** Installs wasm-bindgen and wasm-pack outside the checkout, so that a fresh clone reuses them. */
export function ensureCargoTools() {
  const folder = join(cacheHome, "trefoil", "tools");
  const bindgen =
    /name = "wasm-bindgen"\s+version = "(.+)"/.exec(readFileSync(join(root, "Cargo.lock"), "utf8"))?.[1] ?? "";
  const isInstalled = {
    bindgen: () => output("wasm-bindgen", "--version")?.split(" ")[1] === bindgen,
    pack: () => output("wasm-pack", "--version")?.includes(` ${WASM_PACK}.`),
  };
  if (isInstalled.bindgen() && isInstalled.pack()) return;
  prependPath(join(folder, "bin"));
  const install = ["install", "--debug", "--force", "--root", folder];
  if (!isInstalled.bindgen())
    run("cargo", ...install, "wasm-bindgen-cli", "--bin", "wasm-bindgen", "--version", bindgen);
  if (!isInstalled.pack()) run("cargo", ...install, "--locked", "wasm-pack", "--version", `^${WASM_PACK}`);
}

/**
 * Installs Debian packages when run as root. Otherwise it ends the script with the command to run.
 * @param {string} what
 * @param {string[]} packages
 */
export function installSystemPackages(what, ...packages) {
  if (!isRoot || output("apt-get", "--version") === undefined)
    fail(`${what} is missing. On Debian, install it with\n  sudo apt-get install ${packages.join(" ")}`);
  process.env.DEBIAN_FRONTEND = "noninteractive";
  run("apt-get", "update", "-qq");
  run("apt-get", "install", "-y", "-qq", "--no-install-recommends", ...packages);
}

/** @param {string[]} names */
function findOnPath(...names) {
  return names.map((name) => output("sh", "-c", 'command -v "$0"', name)).find(Boolean);
}

/** The browser for tests and benchmarks: the one that CHROMIUM names, or one on PATH. */
export function findChromium() {
  return process.env.CHROMIUM ?? findOnPath("chromium", "chromium-browser", "google-chrome");
}

export function ensureChromium() {
  if (!findChromium()) installSystemPackages("Chromium (set CHROMIUM to use another)", "chromium", "fonts-dejavu-core");
}

/** The second browser for tests: the one that FIREFOX names, or one on PATH. */
export function findFirefox() {
  return process.env.FIREFOX ?? findOnPath("firefox-esr", "firefox");
}

export function ensureFirefox() {
  if (!findFirefox()) installSystemPackages("Firefox (set FIREFOX to use another)", "firefox-esr");
}
