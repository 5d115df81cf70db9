// `trefoil publish`: the data as pages.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { reasonOf, TrefoilError } from "../error.js";
import type { Store } from "../index.js";
import { isManifest, MANIFEST, type Manifest, parseManifest } from "../pages/manifest.js";
import { isMissing } from "../persistence/write-whole.js";
import { stateOf } from "../store/state.js";
import { type Command, usageError } from "./command.js";
import { loadForPublishing } from "./publishing.js";
import { CLEAR_LINE, print, printable, printJson } from "./terminal.js";

/** Progress is shown no more often than this. */
const PROGRESS_MS = 100;
/** Each file is written under this name first. A run that is cut off leaves it for the next one to reuse. */
const TEMPORARY = ".trefoil-publish.tmp";

export interface Published {
  triples: number;
  /** The number of files of this version, and their size. */
  files: number;
  bytes: number;
  /** The files that only the version before has. They stay, for visitors in the middle of a search. */
  keptFiles: number;
  manifest: Manifest;
}

export interface PublishOptions {
  pageSize?: number | undefined;
  quiet?: boolean;
}

interface Progress {
  table: string;
  done: number;
  tables: number;
  files: number;
  bytes: number;
}

const size = (bytes: number): string =>
  bytes < 999_000 ? `${Math.ceil(bytes / 1000)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;

function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

/** A folder as the engine writes to it. A file appears whole or not at all, and one that is right already is left. */
function outputFolder(folder: string) {
  return {
    read: (name: string) => readIfPresent(join(folder, name)),
    write(name: string, content: Uint8Array): void {
      const [path, temporary] = [join(folder, name), join(folder, TEMPORARY)];
      if (readIfPresent(path)?.equals(content)) return;
      writeFileSync(temporary, content);
      renameSync(temporary, path);
    },
    list: () => readdirSync(folder),
    remove: (name: string) => rmSync(join(folder, name), { force: true }),
  };
}

/** Makes the folder, unless publishing there would overwrite another program's manifest. */
function prepareFolder(folder: string): void {
  let present: Buffer | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    present = readIfPresent(join(folder, MANIFEST));
  } catch (cause) {
    throw new TrefoilError("storage", `The folder cannot be written: ${reasonOf(cause)}`, { source: folder, cause });
  }
  if (present?.length && !isManifest(present))
    throw new TrefoilError("usage", `The folder holds another ${MANIFEST}, which would be overwritten`, {
      source: folder,
    });
}

function progressLine(): (progress: Progress) => void {
  let nextReport = 0;
  return ({ table, done, tables, files, bytes }) => {
    if (performance.now() < nextReport) return;
    nextReport = performance.now() + PROGRESS_MS;
    process.stderr.write(`${CLEAR_LINE}Writing ${done + 1} of ${tables}: ${table}  ${files} files  ${size(bytes)}`);
  };
}

/** Writes a store as pages. This closes the store, whose memory is needed for the work. */
export async function publishPages(store: Store, folder: string, options: PublishOptions): Promise<Published> {
  prepareFolder(folder);
  const showsProgress = process.stderr.isTTY && !options.quiet;
  const report = showsProgress ? progressLine() : () => {};
  if (showsProgress) process.stderr.write("Preparing the pages");
  try {
    const published = stateOf(store).takeEngine().publish(outputFolder(folder), options.pageSize, report);
    const path = join(folder, MANIFEST);
    return { ...published, manifest: parseManifest(readFileSync(path), path) };
  } finally {
    if (showsProgress) process.stderr.write(CLEAR_LINE);
  }
}

export const publish: Command = {
  synopsis: "FILE… -o DIR",
  summary: "Write the data as pages, which are searched from a static host without downloading them",
  options: {
    output: { short: "o", value: "DIR", help: "the folder, which may hold an earlier version" },
    "page-size": { value: "BYTES", help: "about how large a page is before compression" },
  },
  async run(args) {
    const folder = args.text("output");
    if (!folder) throw usageError("The output is missing: give -o DIR");
    if (args.number("page-size") === 0) throw usageError("--page-size takes a number above 0");
    const options = { pageSize: args.number("page-size"), quiet: args.flag("quiet") };
    const { triples, files, bytes, keptFiles } = await publishPages(await loadForPublishing(args), folder, options);
    if (args.flag("json")) await printJson({ output: folder, triples, files, bytes, keptFiles });
    else if (!args.flag("quiet"))
      await print([`${printable(folder)} holds ${triples} triples in ${files} files of ${size(bytes)} in all\n`]);
  },
};
