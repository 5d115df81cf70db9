// Generated data files. They are kept in the ignored folder `data`, under a name that changes with their generator.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { rename, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { root } from "../setup/commands.js";

export const require = createRequire(import.meta.url);

/**
 * The path of a generated file. The file is generated if it does not exist yet.
 * @param {string} name
 * @param {string} generator the URL of the module that makes it
 * @param {() => Iterable<string> | AsyncIterable<Uint8Array>} chunks
 */
export async function dataFile(name, generator, chunks) {
  const code = readFileSync(new URL(generator));
  const folder = join(root, "data", createHash("sha256").update(code).digest("hex").slice(0, 8));
  const path = join(folder, name);
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    await writeFile(`${path}.${process.pid}`, chunks());
    await rename(`${path}.${process.pid}`, path);
  }
  return path;
}
