// Finds the test suites and data that are other people's work, and so are not in this repository.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const FOLDERS = {
  w3c: { variable: "RDF_TESTS", holds: "a clone of w3c/rdf-tests" },
  collections: { variable: "TREFOIL_COLLECTIONS", holds: "the folder of published collections" },
  questions: { variable: "TREFOIL_QUESTIONS", holds: "the folder of questions and their answers" },
};

/**
 * Finds "w3c", "collections" or "questions": where its environment variable says, or else in `../shared`.
 * `path(...parts)` names a file in it. `skip` is the option of that name for a test: false if the folder is there,
 * and otherwise a message, which is also printed. A variable that names a missing folder is an error.
 * @param {keyof typeof FOLDERS} name
 */
export function sharedFolder(name) {
  const { variable, holds } = FOLDERS[name];
  const given = process.env[variable];
  const root = given ? resolve(given) : fileURLToPath(new URL(`../../../shared/${name}`, import.meta.url));
  const exists = existsSync(root);
  if (given && !exists) throw new Error(`${variable} names ${root}, which does not exist`);
  const skip = !exists && `SKIPPED: set ${variable} to ${holds}`;
  if (skip) console.warn(skip);
  return { path: (/** @type {string[]} */ ...parts) => join(root, ...parts), skip };
}
