// Loading from an address in a way that can be repeated: refresh and the cache.
import { TrefoilError } from "../error.js";
import { type Input, locate, type Opened, open, type RequestOptions, reasonOf, type Version } from "../input/open.js";
import { readCache, writeCache } from "../persistence/cache.js";
import { engineOf } from "./core.js";
import { DocumentLayer, type LoadOptions, type LoadReport, loadOpened } from "./documents.js";

/** How a source was loaded. It is stored with the source, so it holds no header, which may be a secret. */
interface Provenance {
  address: string;
  version: Version;
  options: Pick<LoadOptions, "format" | "base" | "source" | "graph" | "strict" | "contexts" | "maxBytes" | "cache">;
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
}: LoadOptions): Provenance["options"] {
  const plain = typeof graph === "object" && graph ? { termType: graph.termType, value: graph.value } : graph;
  return { format, base, source, graph: plain as LoadOptions["graph"], strict, contexts, maxBytes, cache };
}

export class SourceLayer extends DocumentLayer {
  /** The headers and the `fetch` of each address, for as long as the store is open. */
  readonly #requests = new Map<string, RequestOptions>();

  /** Reads a document or a snapshot as it arrives. It is all or nothing: after a failure the store is as it was. */
  async load(input: Input, options: LoadOptions = {}): Promise<LoadReport> {
    engineOf(this);
    options.signal?.throwIfAborted();
    if (typeof input !== "string" && !(input instanceof URL))
      return loadOpened(this, await open(input, options), options);
    const address = String(locate(input));
    this.#requests.set(address, { headers: options.headers, fetch: options.fetch });
    return options.cache
      ? this.#loadCached(address, options)
      : this.#loadFrom(address, await open(input, options), options);
  }

  /**
   * Loads again the sources that have changed, or just one. A source whose new document is broken
   * keeps its triples; the first such error is thrown once the others are done.
   */
  async refresh(
    source?: string,
    { signal, onProgress }: Pick<LoadOptions, "signal" | "onProgress"> = {},
  ): Promise<LoadReport[]> {
    const notes = this.sources().flatMap(
      (entry) =>
        (source === undefined || entry.source === source ? engineOf(this).note(entry.source) : undefined) ?? [],
    );
    const [reports, failures]: [LoadReport[], unknown[]] = [[], []];
    for (const note of new Set(notes)) {
      const { address, version, options: kept } = JSON.parse(note) as Provenance;
      const options = { ...kept, ...this.#requests.get(address), signal, onProgress };
      try {
        const opened = await open(address, options, version);
        if (!opened.unchanged) reports.push(await this.#loadFrom(address, opened, options));
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
    return reports;
  }

  /** The sources that were loaded from an address. For a snapshot, those are the ones that it was saved with. */
  sourcesFrom(address: string | URL): string[] {
    const wanted = String(locate(address));
    const addressOf = (source: string): unknown => JSON.parse(engineOf(this).note(source) ?? "{}").address;
    return this.sources().flatMap(({ source }) => (addressOf(source) === wanted ? source : []));
  }

  /** Removes a source, or all that came from a snapshot's address, and returns how many quads that was. */
  override unload(source: string): number {
    const isSource = typeof source !== "string" || this.sources().some((entry) => entry.source === source);
    const names = isSource ? [source] : this.#sourcesFromAny(source);
    return this.transaction(() => names.reduce((sum, name) => sum + super.unload(name), 0), {
      description: `Unload ${source}`,
    });
  }

  #sourcesFromAny(address: string): string[] {
    try {
      return this.sourcesFrom(address);
    } catch (error) {
      if (error instanceof TrefoilError && error.code === "usage") return [];
      throw error;
    }
  }

  #loadFrom(address: string, opened: Opened, options: LoadOptions, kept = options): Promise<LoadReport> {
    const note = JSON.stringify({
      address,
      version: opened.version ?? {},
      options: keptOptions(kept),
    } satisfies Provenance);
    return loadOpened(this, opened, options, (commit) => {
      const earlier =
        kept.source === undefined
          ? this.sourcesFrom(address).filter(
              (name) => JSON.parse(engineOf(this).note(name) ?? "{}").options?.source === undefined,
            )
          : [];
      const report = commit();
      for (const name of earlier) if (!report.sources.includes(name)) super.unload(name);
      for (const name of report.sources) if (name !== "user") engineOf(this).setNote(name, note);
      return report;
    });
  }

  async #loadCached(address: string, options: LoadOptions): Promise<LoadReport> {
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
        const loaded = await this.#loadFrom(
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
    const report = await this.#loadFrom(address, opened, options);
    try {
      if (report.sources.length === 1)
        await writeCache(key, {
          facts: { version: opened.version ?? {}, report },
          snapshot: this.snapshot({ source: report.source }),
        });
    } catch (error) {
      report.warnings.push({ message: `The document could not be cached: ${reasonOf(error)}` });
      report.warningCount++;
    }
    return report;
  }
}
