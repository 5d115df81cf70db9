// Reading a command's input into a store.
import { createStore, type Progress, type Store } from "../index.js";
import { type Arguments, usageError } from "./command.js";
import { printable, withPlace } from "./terminal.js";

const CLEAR_LINE = "\r\x1b[K";

function showProgress(name: string, { bytes, totalBytes, triples }: Progress): void {
  const done = totalBytes ? `${Math.floor((100 * bytes) / totalBytes)}%` : `${(bytes / 1e6).toFixed(1)} MB`;
  process.stderr.write(`${CLEAR_LINE}${printable(name).slice(-40)}  ${done}  ${triples.toLocaleString("en")} triples`);
}

/** A store of all the files. `rename` gives the source name of each that is no snapshot. */
export async function loadFiles(files: string[], args: Arguments, rename?: (file: string) => string): Promise<Store> {
  if (files.length === 0) throw usageError("An input file is missing");
  const [store, quiet] = [await createStore(), args.flag("quiet")];
  const showsProgress = process.stderr.isTTY && !quiet;
  for (const file of files) {
    const name = file === "-" ? "stdin" : file;
    const report = await store
      .load(file === "-" ? process.stdin : file, {
        source: /\.trefoil(\.gz)?$/.test(file) ? undefined : file === "-" ? name : rename?.(file),
        format: args.text("from"),
        base: args.text("base"),
        strict: args.flag("strict"),
        onProgress: showsProgress ? (progress) => showProgress(name, progress) : undefined,
      })
      .finally(() => showsProgress && process.stderr.write(CLEAR_LINE));
    store.clearHistory();
    if (quiet) continue;
    for (const { line, message } of report.warnings)
      console.error(withPlace({ source: name, line }, `warning: ${message}`));
    const more = report.warningCount - report.warnings.length;
    if (more > 0) console.error(withPlace({ source: name }, `${more} more warnings`));
  }
  return store;
}
