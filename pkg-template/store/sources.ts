// Sources: loading one, loading it again when it has changed, and unloading it.
import { text } from "../engine/argument.js";
import { TrefoilError } from "../error.js";
import { addressOf, locate } from "../input/address.js";
import { pathOrUrl, urlOf } from "../input/links.js";
import { type Input, open, openAt } from "../input/open.js";
import type { Engine } from "../wasm/trefoil.js";
import { loadCached } from "./cached-load.js";
import { type LoadOptions, type LoadReport, parse as parseDocument } from "./documents.js";
import { ImportResolver, type LoadedDocument } from "./imports.js";
import { loadOpened } from "./inputs.js";
import { loadFrom, requestKey } from "./load-from.js";
import { openKeptPages } from "./load-pages.js";
import { loadedFrom, type Provenance, provenanceOf, sourceNames } from "./provenance.js";
import type { StoreState } from "./state.js";
import { transaction } from "./transactions.js";

export { loadedFrom };

export type RefreshOptions = Pick<LoadOptions, "signal" | "onProgress">;

/** The URLs that the store's sources were loaded from, and the sources' names, which may be URLs too. */
function loadedAddresses(engine: Engine): string[] {
  return sourceNames(engine).flatMap((source) => {
    const address = provenanceOf(engine, source)?.address;
    return address === undefined ? [source] : [source, urlOf(locate(address)).href];
  });
}

const importResolver = (state: StoreState): ImportResolver =>
  new ImportResolver(state, () => loadedAddresses(state.engine));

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

async function loadInput(state: StoreState, input: Input, given: LoadOptions): Promise<LoadReport> {
  state.checkOpen();
  given.signal?.throwIfAborted();
  if (typeof input !== "string" && !(input instanceof URL)) return loadOpened(state, await open(input, given), given);
  // The headers are copied, since the caller may change its object for another load.
  const options = { ...given, headers: given.headers && new Headers(given.headers) };
  const where = addressOf(input);
  if (options.cache) return loadCached(state, where, options);
  const opened = await openAt(where, options).catch((error: unknown) => openKeptPages(where.address, error));
  return loadFrom(state, where, opened, options);
}

/** The headers and the `fetch` with which to ask for the same variant of a document again. */
function repeatedRequest(
  state: StoreState,
  { address, options, headers: stored, needs = [] }: Provenance,
): LoadOptions {
  const remembered = state.requests.get(requestKey(address, options.source));
  if (!remembered && !stored && needs.length === 0) return {};
  const headers = new Headers(remembered?.headers);
  for (const [name, value] of Object.entries(stored ?? {})) headers.set(name, value);
  const missing = needs.filter((name) => !headers.has(name));
  if (missing.length > 0) {
    const reason = `The document depends on headers that are not stored (${missing.join(", ")}). Load it again with them`;
    throw new TrefoilError("usage", reason, { source: address });
  }
  return { headers, fetch: remembered?.fetch };
}

/** Undefined if the document has not changed. */
async function reload(
  state: StoreState,
  provenance: Provenance,
  { signal, onProgress }: RefreshOptions,
): Promise<LoadReport | undefined> {
  // The first release stored a path as it was given, so the address may be relative.
  const { address, name } = addressOf(provenance.address);
  const where = { address, name: provenance.name ?? name };
  const options = { ...provenance.options, ...repeatedRequest(state, provenance), signal, onProgress };
  const opened = await openAt(where, options, provenance.version);
  if (opened.unchanged) return undefined;
  const report = await loadFrom(state, where, opened, options);
  await resolveImports(state, [{ report, address: urlOf(locate(address)), options }]);
  return report;
}

export async function refresh(
  state: StoreState,
  source: string | undefined,
  options: RefreshOptions,
): Promise<LoadReport[]> {
  const wanted = sourceNames(state.engine).filter((name) => source === undefined || name === source);
  // The sources of one snapshot share a note, and the snapshot is loaded once.
  const notes = new Set(wanted.flatMap((name) => state.engine.note(name) ?? []));
  const reports: LoadReport[] = [];
  const failures: unknown[] = [];
  for (const note of notes) {
    try {
      const report = await reload(state, JSON.parse(note), options);
      if (report) reports.push(report);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
  return reports;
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
