// Sources: loading one from an address, loading it again when it has changed, caching it, and unloading it.
import { text } from "../engine/argument.js";
import { TrefoilError } from "../error.js";
import { pathOrUrl, urlOf } from "../input/links.js";
import { type Input, locate, type Opened, open, reasonOf, type Version } from "../input/open.js";
import { readCache, writeCache } from "../persistence/cache.js";
import type { Engine } from "../wasm/trefoil.js";
import { addWarning, type LoadOptions, type LoadReport, parse as parseDocument } from "./documents.js";
import { ImportResolver, type LoadedDocument } from "./imports.js";
import { loadOpened } from "./inputs.js";
import type { StoreState } from "./state.js";
import { transaction } from "./transactions.js";

/** How a source was loaded. It is stored with the source, so it holds no header, which may be a secret. */
interface Provenance {
  address: string;
  version: Version;
  options: Pick<
    LoadOptions,
    "format" | "base" | "source" | "graph" | "strict" | "contexts" | "maxBytes" | "cache" | "fetchContexts" | "imports"
  >;
}

interface CacheFacts {
  version: Version;
  report: LoadReport;
}

function keptOptions({
  format,
  base,
  source,
  graph,
  strict,
  contexts,
  maxBytes,
  cache,
  fetchContexts,
  imports,
}: LoadOptions): Provenance["options"] {
  const plain = typeof graph === "object" && graph ? { termType: graph.termType, value: graph.value } : graph;
  return {
    format,
    base,
    source,
    graph: plain as LoadOptions["graph"],
    strict,
    contexts,
    maxBytes,
    cache,
    fetchContexts,
    imports,
  };
}

export type RefreshOptions = Pick<LoadOptions, "signal" | "onProgress">;

function sourceNames(engine: Engine): string[] {
  return engine.sources().map((entry: { source: string }) => entry.source);
}

function provenanceOf(engine: Engine, source: string): Provenance | undefined {
  const note = engine.note(source);
  return note === undefined ? undefined : JSON.parse(note);
}

/** The URLs that the store's sources were loaded from, and the sources' names, which may be URLs too. */
function loadedAddresses(engine: Engine): string[] {
  return sourceNames(engine).flatMap((source) => {
    const address = provenanceOf(engine, source)?.address;
    return address === undefined ? [source] : [source, urlOf(locate(address)).href];
  });
}

const importResolver = ({ engine }: StoreState): ImportResolver =>
  new ImportResolver(engine, () => loadedAddresses(engine));

/** Follows or reports the imports of documents that have been loaded. */
export async function resolveImports(state: StoreState, documents: LoadedDocument[]): Promise<void> {
  const resolver = importResolver(state);
  const loadImport = async (url: URL, options: LoadOptions): Promise<LoadReport> =>
    (await loadWithoutImports(state, pathOrUrl(url), options)).report;
  for (const document of documents) {
    if (document.options.imports) await resolver.follow(document, loadImport);
    else resolver.report(document);
  }
}

export function parse(state: StoreState, document: string, options: LoadOptions): LoadReport {
  if (options.imports || options.fetchContexts)
    throw new TrefoilError("usage", "parse() cannot fetch imports or contexts. Use load(new Blob([text]), options)");
  const report = parseDocument(state, document, options);
  importResolver(state).report({ report, address: undefined, options });
  return report;
}

export async function load(state: StoreState, input: Input, options: LoadOptions): Promise<LoadReport> {
  const document = await loadWithoutImports(state, input, options);
  await resolveImports(state, [document]);
  return document.report;
}

export async function loadWithoutImports(
  state: StoreState,
  input: Input,
  options: LoadOptions,
): Promise<LoadedDocument> {
  const address = typeof input === "string" || input instanceof URL ? urlOf(locate(input)) : undefined;
  const source = options.source ?? (address && options.publicNames?.source(address));
  return { report: await loadInput(state, input, { ...options, source }), address, options };
}

async function loadInput(state: StoreState, input: Input, options: LoadOptions): Promise<LoadReport> {
  state.checkOpen();
  options.signal?.throwIfAborted();
  if (typeof input !== "string" && !(input instanceof URL))
    return loadOpened(state, await open(input, options), options);
  const address = String(locate(input));
  state.requests.set(address, { headers: options.headers, fetch: options.fetch });
  return options.cache
    ? loadCached(state, address, options)
    : loadFrom(state, address, await open(input, options), options);
}

export async function refresh(
  state: StoreState,
  source: string | undefined,
  { signal, onProgress }: RefreshOptions,
): Promise<LoadReport[]> {
  const wanted = sourceNames(state.engine).filter((name) => source === undefined || name === source);
  // The sources of one snapshot share a note, and the snapshot is loaded once.
  const notes = new Set(wanted.flatMap((name) => state.engine.note(name) ?? []));
  const reports: LoadReport[] = [];
  const failures: unknown[] = [];
  for (const note of notes) {
    const { address, version, options: kept } = JSON.parse(note) as Provenance;
    const options = { ...kept, ...state.requests.get(address), signal, onProgress };
    try {
      const opened = await open(address, options, version);
      if (opened.unchanged) continue;
      const report = await loadFrom(state, address, opened, options);
      await resolveImports(state, [{ report, address: urlOf(locate(address)), options }]);
      reports.push(report);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
  return reports;
}

export function loadedFrom(engine: Engine, address: string | URL): string[] {
  const wanted = String(locate(address));
  return sourceNames(engine).filter((source) => provenanceOf(engine, source)?.address === wanted);
}

/** The source of this name, or else those that were loaded from this address. */
function sourcesMeant(engine: Engine, nameOrAddress: string): string[] {
  if (sourceNames(engine).includes(nameOrAddress)) return [nameOrAddress];
  try {
    return loadedFrom(engine, nameOrAddress);
  } catch (error) {
    const isNoAddress = error instanceof TrefoilError && error.code === "usage";
    if (isNoAddress) return [];
    throw error;
  }
}

export function unload(state: StoreState, source: string): number {
  const names = sourcesMeant(state.engine, text(source, "source"));
  const work = (): number => names.reduce((sum, name) => sum + state.engine.unload(name), 0);
  return transaction(state, work, { description: `Unload ${source}` });
}

/** Loads a document in place of what its address gave before, and notes how, for `refresh`. */
function loadFrom(
  state: StoreState,
  address: string,
  opened: Opened,
  options: LoadOptions,
  kept = options,
): Promise<LoadReport> {
  const provenance: Provenance = { address, version: opened.version ?? {}, options: keptOptions(kept) };
  const note = JSON.stringify(provenance);
  return loadOpened(state, opened, options, (commit) => {
    const { engine } = state;
    const isUnnamed = (name: string): boolean => provenanceOf(engine, name)?.options?.source === undefined;
    const earlier = kept.source === undefined ? loadedFrom(engine, address).filter(isUnnamed) : [];
    const report = commit();
    for (const name of earlier) if (!report.sources.includes(name)) engine.unload(name);
    for (const name of report.sources) if (name !== "user") engine.setNote(name, note);
    return report;
  });
}

async function loadCached(state: StoreState, address: string, options: LoadOptions): Promise<LoadReport> {
  const key = JSON.stringify([address, keptOptions(options)]);
  const cached = await readCache<CacheFacts>(key);
  let opened = await open(address, options, cached?.facts.version).catch((error: unknown) => {
    // Without an answer from the server, the copy is the best there is.
    if (cached && error instanceof TrefoilError && error.cause !== undefined) return undefined;
    throw error;
  });
  if (cached && (!opened || opened.unchanged)) {
    const { version, report } = cached.facts;
    const copy = { chunks: [cached.snapshot], name: address, version, totalBytes: cached.snapshot.length };
    try {
      const loaded = await loadFrom(
        state,
        address,
        copy,
        { signal: options.signal, onProgress: options.onProgress },
        options,
      );
      return { ...report, source: loaded.source, sources: loaded.sources, cached: true };
    } catch (error) {
      if (!(error instanceof TrefoilError) || error.code === "limit") throw error;
      opened = undefined;
    }
  }
  opened ??= await open(address, options);
  const report = await loadFrom(state, address, opened, options);
  try {
    if (report.sources.length === 1)
      await writeCache(key, {
        facts: { version: opened.version ?? {}, report },
        snapshot: state.engine.snapshot(report.source),
      });
  } catch (error) {
    addWarning(report, `The document could not be cached: ${reasonOf(error)}`);
  }
  return report;
}
