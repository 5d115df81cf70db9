// Running the tools of the build, and skipping steps whose inputs have not changed.
import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const cacheHome = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");

/** @param {string} folder */
export function prependPath(folder) {
  process.env.PATH = `${folder}${delimiter}${process.env.PATH}`;
}

/**
 * Ends the script with a message.
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * Runs a command in the checkout, and ends the script if it fails. All that it prints goes to
 * standard error, since npm reads a packing script's standard output.
 * @param {string} command
 * @param {string[]} args
 */
export function run(command, ...args) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2] });
  if (status !== 0) fail(`${[command, ...args].join(" ")} failed${error ? `: ${error.message}` : ""}`);
}

/**
 * Like `run`, but other work can go on meanwhile.
 * @param {string} command
 * @param {string[]} args
 */
export async function runAlongside(command, ...args) {
  const child = spawn(command, args, { cwd: root, stdio: ["ignore", 2, 2] });
  const [status] = await once(child, "close").catch((error) => fail(`${command} failed: ${error.message}`));
  if (status !== 0) fail(`${[command, ...args].join(" ")} failed`);
}

/**
 * What a command prints, or undefined if it fails or is not there.
 * @param {string} command
 * @param {string[]} args
 */
export function output(command, ...args) {
  const { status, stdout } = spawnSync(command, args, { cwd: root, encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * Runs a build step, unless its output exists and was built from inputs with the same hash.
 * @param {string} product a path in the checkout
 * @param {string[]} inputs files and folders in the checkout
 * @param {() => unknown} make
 */
export async function buildIfStale(product, inputs, make) {
  const hash = createHash("sha256");
  for (const input of inputs.map((path) => join(root, path))) {
    const names = statSync(input).isDirectory()
      ? readdirSync(input, { recursive: true, encoding: "utf8" }).sort()
      : [""];
    for (const name of names)
      if (statSync(join(input, name)).isFile()) hash.update(name).update(readFileSync(join(input, name)));
  }
  const stamps = join(root, "target", "stamps");
  const digest = hash.digest("hex");
  const stamp = join(stamps, product.replace(/\W/g, "-"));
  if (existsSync(join(root, product)) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  await make();
  mkdirSync(stamps, { recursive: true });
  writeFileSync(stamp, digest);
}
