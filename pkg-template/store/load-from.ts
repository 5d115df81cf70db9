// Loading the document at an address, in place of what that address gave before.

import type { Address } from "../input/address.js";
import type { Opened } from "../input/open.js";
import { negotiationHeaders, privateHeaders } from "../input/variant.js";
import type { LoadOptions, LoadReport } from "./documents.js";
import { loadOpened } from "./inputs.js";
import { loadedFrom, type Provenance, provenanceOf, storedOptions } from "./provenance.js";
import type { StoreState } from "./state.js";

/** The key in `state.requests`. One address may be loaded as several sources, each with its own headers. */
export function requestKey(address: string, source: string | undefined): string {
  return JSON.stringify([address, source]);
}

/** `options` are recorded for `refresh`. `reading` are those for this input, and differ for a cached snapshot. */
export async function loadFrom(
  state: StoreState,
  where: Address,
  opened: Opened,
  options: LoadOptions,
  reading = options,
): Promise<LoadReport> {
  const needs = privateHeaders(options.headers, opened.vary).map(([name]) => name);
  const provenance: Provenance = {
    ...where,
    version: opened.version ?? {},
    options: storedOptions(options),
    headers: negotiationHeaders(options.headers),
    needs: needs.length > 0 ? needs : undefined,
  };
  const loaded = await loadOpened(state, opened, reading, (commit) => {
    const { engine } = state;
    const isUnnamed = (source: string): boolean => provenanceOf(engine, source)?.options?.source === undefined;
    const replaced = options.source === undefined ? loadedFrom(engine, where.address).filter(isUnnamed) : [];
    const report = commit();
    for (const source of replaced) if (!report.sources.includes(source)) engine.unload(source);
    for (const source of report.sources) if (source !== "user") engine.setNote(source, JSON.stringify(provenance));
    return report;
  });
  state.requests.set(requestKey(where.address, options.source), { headers: options.headers, fetch: options.fetch });
  return loaded;
}
