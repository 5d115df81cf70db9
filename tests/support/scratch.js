import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A file of the checkout. */
export const inRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const BIBLIOGRAPHY = inRoot("docs/examples/bibliography.rdf");

const folders = [];
process.on("exit", () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A new folder outside the checkout, which goes when the tests end. */
export function scratch() {
  folders.push(mkdtempSync(join(tmpdir(), "trefoil-test-")));
  return folders.at(-1);
}
