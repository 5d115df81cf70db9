// `load` with the option `cache`.
import { reasonOf, TrefoilError } from "../error.js";
import type { Address } from "../input/address.js";
import type { Vary, Version } from "../input/http.js";
import { type Opened, openAt } from "../input/open.js";
import { negotiationHeaders, privateHeadersHash } from "../input/variant.js";
import { type Cached, readCache, writeCache } from "../persistence/cache.js";
import { addWarning, type LoadOptions, type LoadReport } from "./documents.js";
import { loadFrom } from "./load-from.js";
import { storedOptions } from "./provenance.js";
import type { StoreState } from "./state.js";

interface Facts {
  version: Version;
  report: LoadReport;
  /** The first release did not record it. */
  vary?: Vary | undefined;
  privateHeaders?: string | undefined;
}

/** Each language or format that is asked of an address has an entry of its own. */
function keyOf({ address, name }: Address, options: LoadOptions): string {
  const parts = [address, storedOptions(options), name, negotiationHeaders(options.headers)];
  return JSON.stringify(parts.filter((part) => part !== undefined));
}

/** The cached copy, unless it was the answer to other headers. */
async function findCopy(key: string, options: LoadOptions): Promise<Cached<Facts> | undefined> {
  const copy = await readCache<Facts>(key);
  if (!copy?.facts?.version) return undefined;
  return copy.facts.privateHeaders === (await privateHeadersHash(options.headers, copy.facts.vary)) ? copy : undefined;
}

/** The document from its server, or undefined if the copy is to be used. */
async function revalidate(where: Address, options: LoadOptions, { version, vary }: Facts): Promise<Opened | undefined> {
  try {
    const opened = await openAt(where, options, version);
    if (!opened.unchanged) return opened;
    // An old entry does not say which headers it answered, and the caller's `fetch` may add any.
    const areHeadersUnknown = vary === undefined || options.fetch !== undefined;
    const varies = [vary, opened.vary].some((names) => Array.isArray(names) && names.length > 0);
    return areHeadersUnknown && varies ? await openAt(where, options, {}) : undefined;
  } catch (error) {
    const isUnreachable = error instanceof TrefoilError && error.cause !== undefined;
    if (isUnreachable) return undefined;
    throw error;
  }
}

/** Undefined if the copy is damaged. */
async function loadCopy(
  state: StoreState,
  where: Address,
  options: LoadOptions,
  { facts, snapshot }: Cached<Facts>,
): Promise<LoadReport | undefined> {
  const { version, vary, report } = facts;
  const opened = {
    chunks: [snapshot],
    name: where.name ?? where.address,
    version,
    vary,
    totalBytes: snapshot.length,
  };
  const { signal, onProgress } = options;
  try {
    const { source, sources } = await loadFrom(state, where, opened, options, { signal, onProgress });
    return { ...report, source, sources, cached: true };
  } catch (error) {
    if (!(error instanceof TrefoilError) || error.code === "limit") throw error;
    return undefined;
  }
}

async function loadAndKeep(
  state: StoreState,
  where: Address,
  options: LoadOptions,
  opened: Opened,
): Promise<LoadReport> {
  const { version = {}, vary = [] } = opened;
  const privateHeaders = await privateHeadersHash(options.headers, vary);
  const report = await loadFrom(state, where, opened, options);
  if (report.sources.length !== 1) return report;
  try {
    const facts: Facts = { version, report, vary, privateHeaders };
    await writeCache(keyOf(where, options), { facts, snapshot: state.engine.snapshot(report.source) });
  } catch (error) {
    addWarning(report, `The document could not be cached: ${reasonOf(error)}`);
  }
  return report;
}

export async function loadCached(state: StoreState, where: Address, options: LoadOptions): Promise<LoadReport> {
  const copy = await findCopy(keyOf(where, options), options);
  if (copy) {
    const newer = await revalidate(where, options, copy.facts);
    if (newer) return loadAndKeep(state, where, options, newer);
    const report = await loadCopy(state, where, options, copy);
    if (report) return report;
  }
  return loadAndKeep(state, where, options, await openAt(where, options));
}
