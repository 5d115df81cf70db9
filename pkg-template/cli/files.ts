// Reading a command's input into a store, and writing its output files.
import { TrefoilError } from "../error.js";
import { createStore, type Progress, type Store } from "../index.js";
import { reasonOf } from "../input/open.js";
import { writeWhole } from "../persistence/folder.js";
import { type Invocation, misuse } from "./command.js";
import { placed, printable } from "./terminal.js";

const CLEAR_LINE = "\r\x1b[K";

function showProgress(name: string, { bytes, totalBytes, triples }: Progress): void {
  const done = totalBytes ? `${Math.floor((100 * bytes) / totalBytes)}%` : `${(bytes / 1e6).toFixed(1)} MB`;
  process.stderr.write(`${CLEAR_LINE}${printable(name).slice(-40)}  ${done}  ${triples.toLocaleString("en")} triples`);
}

/** A store of all the files. `rename` gives the source name of each that is no snapshot. */
export async function loadFiles(files: string[], given: Invocation, rename?: (file: string) => string): Promise<Store> {
  if (files.length === 0) throw misuse("An input file is missing");
  const [store, quiet] = [await createStore(), given.flag("quiet")];
  const isWatched = process.stderr.isTTY && !quiet;
  for (const file of files) {
    const name = file === "-" ? "stdin" : file;
    const report = await store
      .load(file === "-" ? process.stdin : file, {
        source: /\.trefoil(\.gz)?$/.test(file) ? undefined : file === "-" ? name : rename?.(file),
        format: given.text("from"),
        base: given.text("base"),
        strict: given.flag("strict"),
        onProgress: isWatched ? (progress) => showProgress(name, progress) : undefined,
      })
      .finally(() => isWatched && process.stderr.write(CLEAR_LINE));
    store.clearHistory();
    if (quiet) continue;
    for (const { line, message } of report.warnings)
      console.error(placed({ source: name, line }, `warning: ${message}`));
    const more = report.warningCount - report.warnings.length;
    if (more > 0) console.error(placed({ source: name }, `${more} more warnings`));
  }
  return store;
}

/** Writes a file whole or not at all, also when the command is interrupted. */
export async function writeOutput(
  path: string,
  chunks: Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
): Promise<void> {
  let interruption: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => {
    interruption = signal;
  };
  async function* untilInterrupted(): AsyncGenerator<string | Uint8Array> {
    for await (const chunk of chunks) {
      if (interruption) throw new Error("interrupted");
      yield chunk;
    }
  }
  process.on("SIGINT", note).on("SIGTERM", note);
  try {
    await writeWhole(path, untilInterrupted());
  } catch (cause) {
    if (cause instanceof TrefoilError) throw cause;
    throw new TrefoilError("storage", `The file cannot be written: ${reasonOf(cause).replace(/, \w+ '.*/, "")}`, {
      source: path,
      cause,
    });
  } finally {
    process.off("SIGINT", note).off("SIGTERM", note);
    if (interruption) process.kill(process.pid, interruption);
  }
}
