// Loading the RDF documents in a ZIP archive, as one source.
import { inSource, TrefoilError } from "../error.js";
import { contentOf } from "../input/content.js";
import { missingContext } from "../input/contexts.js";
import type { Opened } from "../input/open.js";
import { filesOf, type ZipFile } from "../input/zip.js";
import { type AroundCommit, addWarning, type LoadOptions, type LoadReport, loadContent } from "./documents.js";
import { StoreState } from "./state.js";

const RDF_FILE = /\.(rdfs?|owl|ttl|n3|trig|nt|nq|jsonld|trefoil)(\.gz)?$/i;
/** These are tried, and left out if they turn out not to be RDF. */
const POSSIBLE_RDF_FILE = /\.(xml|json)(\.gz)?$/i;
const SYSTEM_FILE = /(^|\/)(\.[^./]|__MACOSX\/)/;
const ACCOMPANYING_FILE = /(^|\/)((readme|licen[cs]e|copying|notice|changelog)[^/]*|catalog-v\d+\.xml)$/i;

/** The files that may hold data. */
function candidatesAmong(files: ZipFile[]): ZipFile[] {
  return files.filter(({ name }) => !SYSTEM_FILE.test(name) && (RDF_FILE.test(name) || !ACCOMPANYING_FILE.test(name)));
}

/** Reads the files of one archive, within one bound on their size. */
class ArchiveReader {
  readonly #opened: Opened;
  readonly #options: LoadOptions;
  readonly #archiveBytes: number;
  #bytesRead = 0;
  #triples = 0;

  constructor(archive: Blob, opened: Opened, options: LoadOptions) {
    this.#opened = opened;
    this.#options = options;
    this.#archiveBytes = archive.size;
  }

  /** The archive counts as a folder, so that relative IRIs can lead from one of its files to another. */
  async load(state: StoreState, file: ZipFile, overrides: LoadOptions, around?: AroundCommit): Promise<LoadReport> {
    const { name: archiveName, base: archiveBase } = this.#opened;
    const { signal, onProgress, source } = this.#options;
    const path = file.name.split("/").map(encodeURIComponent).join("/");
    const hasFolderBase = archiveBase !== undefined && !archiveBase.startsWith("data:");
    const base = hasFolderBase ? `${archiveBase.replace(/[?#].*/s, "")}/${path}` : undefined;
    const opened = { chunks: file.chunks(), name: archiveName, base, fileName: file.name };
    const bytes = this.#archiveBytes;
    const options: LoadOptions = {
      ...this.#options,
      ...overrides,
      onProgress: ({ triples }) => onProgress?.({ bytes, totalBytes: bytes, triples: this.#triples + triples }),
    };
    try {
      const content = await contentOf(opened, signal);
      content.size = this.#bytesRead;
      const report = await loadContent(state, content, opened, options, around).finally(() => {
        this.#bytesRead = content.size;
      });
      this.#triples += report.triples;
      return report;
    } catch (error) {
      throw inSource(error, [source ?? archiveName, file.name].filter(Boolean).join("/"));
    }
  }
}

/** What an archive adds to the report of the load that commits it. */
type Summary = Pick<LoadReport, "format" | "warnings" | "warningCount" | "files">;

/** Loads each RDF file as a source of a scratch store. */
async function loadEach(reader: ArchiveReader, files: ZipFile[], scratch: StoreState): Promise<Summary> {
  const read: string[] = [];
  const summary: Summary = { format: "turtle", warnings: [], warningCount: 0, files: read };
  for (const [index, file] of files.entries()) {
    const skip = (reason: string): void => addWarning(summary, `${file.name} is left out. ${reason}`);
    const mustBeRdf = RDF_FILE.test(file.name);
    if (!mustBeRdf && !POSSIBLE_RDF_FILE.test(file.name)) {
      skip("Its name is not that of an RDF file");
      continue;
    }
    try {
      const report = await reader.load(scratch, file, { source: String(index), graph: undefined });
      if (read.push(file.name) === 1) summary.format = report.format;
      for (const { message, line } of report.warnings) addWarning(summary, `${file.name}: ${message}`, line);
      summary.warningCount += report.warningCount - report.warnings.length;
      scratch.engine.clearHistory();
    } catch (error) {
      const isNotRdf = error instanceof TrefoilError && error.code === "format" && !missingContext(error);
      if (mustBeRdf || !isNotRdf) throw error;
      skip(error.reason);
    }
  }
  return summary;
}

/** Numbers are not used twice, so that two loads that run at once get different names. */
let unnamedArchives = 0;

function freshSourceName(state: StoreState): string {
  const taken = new Set(state.engine.sources().map((entry: { source: string }) => entry.source));
  do unnamedArchives++;
  while (taken.has(`archive ${unnamedArchives}`));
  return `archive ${unnamedArchives}`;
}

/**
 * An archive with one document is loaded as that document. Several are gathered in a scratch store, whose snapshot is
 * then loaded, so that the load is still all or nothing and each document keeps its own blank nodes.
 */
export async function loadArchive(
  state: StoreState,
  archive: Blob,
  opened: Opened,
  options: LoadOptions,
  around: AroundCommit,
): Promise<LoadReport> {
  const files = candidatesAmong(await filesOf(archive));
  const reader = new ArchiveReader(archive, opened, options);
  const [first] = files;
  if (first && files.length === 1)
    return reader.load(state, first, {}, (commit) => around(() => ({ ...commit(), files: [first.name] })));
  const scratch = new StoreState();
  let summary: Summary;
  let snapshot: Uint8Array;
  try {
    summary = await loadEach(reader, files, scratch);
    snapshot = scratch.engine.snapshot();
  } finally {
    await scratch.release();
  }
  if (!summary.files?.length) {
    const names = files.slice(0, 5).map(({ name }) => name);
    throw new TrefoilError("format", `The ZIP archive holds no RDF${first ? `. It has ${names.join(", ")}` : ""}`);
  }
  const { graph, signal } = options;
  const merged = { chunks: [snapshot], name: opened.name };
  const content = await contentOf(merged, signal);
  const source = options.source ?? opened.name ?? freshSourceName(state);
  return loadContent(state, content, merged, { source, graph, signal }, (commit) =>
    around(() => ({ ...commit(), ...summary })),
  );
}
