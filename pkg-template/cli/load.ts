// Reading a command's input into a store.
import { readFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { reasonOf, TrefoilError } from "../error.js";
import { createStore, type LoadOptions, type LoadReport, type Progress, type Store } from "../index.js";
import { decodeText } from "../input/encoding.js";
import type { PublicNames } from "../store/documents.js";
import { loadWithoutImports, resolveImports } from "../store/sources.js";
import { stateOf } from "../store/state.js";
import { type Arguments, usageError } from "./command.js";
import { CLEAR_LINE, printable, withPlace } from "./terminal.js";

/** The text of a file that is not RDF, such as a query. */
export async function readText(path: string): Promise<string> {
  try {
    return decodeText(await readFile(path));
  } catch (cause) {
    throw new TrefoilError("network", `The file cannot be read: ${reasonOf(cause)}`, { source: path, cause });
  }
}

/** An object may leave out the key "@context". Anything else goes to the engine as text, which says what is wrong. */
function parseContext(json: string): object | string {
  try {
    const context: unknown = JSON.parse(json);
    return typeof context === "object" && context !== null ? context : json;
  } catch {
    return json;
  }
}

async function contextsOf(args: Arguments): Promise<LoadOptions["contexts"]> {
  const contexts = args.all("context").map(async (pair) => {
    // A URL is likelier than a path to have "=" in it.
    const [, url, path] = /^(.+)=(.+)$/s.exec(pair) ?? [];
    if (!url || !path) throw usageError(`--context takes URL=FILE, not "${pair}"`);
    return [URL.canParse(url) ? url : pathToFileURL(url).href, parseContext(await readText(path))];
  });
  return Object.fromEntries(await Promise.all(contexts));
}

function showProgress(name: string, { bytes, totalBytes, triples }: Progress): void {
  const done = totalBytes ? `${Math.floor((100 * bytes) / totalBytes)}%` : `${(bytes / 1e6).toFixed(1)} MB`;
  process.stderr.write(`${CLEAR_LINE}${printable(name).slice(-40)}  ${done}  ${triples.toLocaleString("en")} triples`);
}

function printWarnings(source: string, { warnings, warningCount, imported = [] }: LoadReport): void {
  for (const { line, message } of warnings) console.error(withPlace({ source, line }, `warning: ${message}`));
  const more = warningCount - warnings.length;
  if (more > 0) console.error(withPlace({ source }, `${more} more warnings`));
  for (const report of imported) printWarnings(report.source, report);
}

/** A store of all the files. An ontology that one of them imports may be another of them. */
export async function loadFiles(files: string[], args: Arguments, publicNames?: PublicNames): Promise<Store> {
  if (files.length === 0) throw usageError("An input file is missing");
  const store = await createStore();
  const quiet = args.flag("quiet");
  const showsProgress = process.stderr.isTTY && !quiet;
  const options: LoadOptions = {
    format: args.text("from"),
    base: args.text("base"),
    strict: args.flag("strict"),
    contexts: await contextsOf(args),
    fetchContexts: args.flag("fetch-contexts"),
    imports: args.flag("imports"),
    publicNames,
  };
  const nameOf = (file: string): string => (file === "-" ? "stdin" : file);
  const documents = [];
  try {
    for (const file of files) {
      const onProgress = showsProgress ? (progress: Progress) => showProgress(nameOf(file), progress) : undefined;
      const [input, source] = file === "-" ? [process.stdin, "stdin"] : [file];
      documents.push(await loadWithoutImports(stateOf(store), input, { ...options, source, onProgress }));
      store.clearHistory();
    }
    await resolveImports(stateOf(store), documents);
    store.clearHistory();
  } finally {
    if (showsProgress) process.stderr.write(CLEAR_LINE);
  }
  if (!quiet) for (const [at, { report }] of documents.entries()) printWarnings(nameOf(files[at] as string), report);
  // It comes last, so that it can use the prefixes of the files.
  const profile = args.text("profile");
  if (profile !== undefined) await applyProfile(store, profile);
  return store;
}

async function applyProfile(store: Store, file: string): Promise<void> {
  try {
    store.setProfile(JSON.parse(decodeText(await readFile(file))));
  } catch (cause) {
    const reason = cause instanceof TrefoilError ? cause.reason : reasonOf(cause);
    throw new TrefoilError("usage", `The profile cannot be used: ${reason}`, { source: file, cause });
  }
}
