// Reading a document into a store.
import { encodeGraph, optionalText, text } from "../engine/argument.js";
import { inSource } from "../error.js";
import type { Input, Opened, RequestOptions } from "../input/open.js";
import { checkSize, type Progress, type PumpOptions, pump, SLICE } from "../input/pump.js";
import type { Term } from "../terms.js";
import type { Engine, Loader } from "../wasm/trefoil.js";
import type { StoreState } from "./state.js";
import { transaction } from "./transactions.js";

export type { Input, Progress };

export type Format = "rdfxml" | "turtle" | "trig" | "ntriples" | "nquads" | "jsonld" | "snapshot";
/** Media types and file extensions are accepted too. */
export type FormatName = Format | (string & {});

export interface LoadOptions extends RequestOptions, PumpOptions {
  /** Found from the content when left out. */
  format?: FormatName;
  /** The final URL after redirects when left out. */
  base?: string;
  /**
   * The URL or file name when left out, else a fresh name. Loading a source again replaces it.
   * A snapshot keeps the sources that it was saved with unless this is given.
   */
  source?: string;
  /** The graph that the document's default graph goes into. */
  graph?: Term;
  /** Makes an error of everything that would be repaired. */
  strict?: boolean;
  /** Keeps a snapshot of a URL and uses it while the server says that the document is unchanged, or cannot be reached. */
  cache?: boolean;
  /** JSON-LD contexts by their URL, as objects or JSON. None is ever fetched. */
  contexts?: Record<string, object | string>;
}

export interface LoadReport {
  source: string;
  /** All the sources that the triples went into. Only a snapshot can have other than one. */
  sources: string[];
  format: Format;
  triples: number;
  /** The first hundred repairs. */
  warnings: { message: string; line?: number }[];
  warningCount: number;
  /** True if the document came from the cache. */
  cached?: boolean;
}

function contextDocument(context: object | string): string {
  if (typeof context === "string") return context;
  return JSON.stringify("@context" in context ? context : { "@context": context });
}

function startLoader(engine: Engine, options: LoadOptions, opened: Partial<Opened>, legacy: boolean): Loader {
  const extension = /\.(\w+)(\.gz)?$/i.exec(opened.name?.split(/[?#]/)[0] ?? "")?.[1];
  return engine.loader({
    format: options.format,
    hints: [opened.mediaType, extension].filter(Boolean),
    base: options.base ?? (opened.base?.startsWith("data:") ? undefined : opened.base?.replace(/#.*/s, "")),
    strict: Boolean(options.strict),
    legacy,
    contexts: Object.entries(options.contexts ?? {}).flatMap(([url, context]) => [url, contextDocument(context)]),
  });
}

/** Checks the options that are needed only at the end, and returns what finishes the load. */
function committer(state: StoreState, options: LoadOptions): (loader: Loader, origin?: string) => LoadReport {
  const source = optionalText(options.source, "source");
  const graph = encodeGraph(options.graph);
  return (loader, origin) => state.engine.commit(loader, source, origin, graph);
}

/** Reads an opened input into a store. `around` can add to the transaction that commits it. */
export async function loadOpened(
  state: StoreState,
  opened: Opened,
  options: LoadOptions,
  around = (commit: () => LoadReport): LoadReport => commit(),
): Promise<LoadReport> {
  const name = options.source ?? opened.name;
  try {
    const commit = committer(state, options);
    const loader = await pump(opened, options, (legacy) => startLoader(state.engine, options, opened, legacy));
    return transaction(state, () => around(() => commit(loader, opened.name)), {
      description: `Load ${name ?? "a document"}`,
    });
  } catch (error) {
    throw name === undefined ? error : inSource(error, name);
  }
}

export function parse(state: StoreState, document: string, options: LoadOptions): LoadReport {
  let loader: Loader | undefined;
  try {
    const commit = committer(state, options);
    const bytes = new TextEncoder().encode(text(document, "document"));
    checkSize(bytes.length, options);
    options.signal?.throwIfAborted();
    loader = startLoader(state.engine, options, {}, false);
    if (!document.isWellFormed()) loader.repair("The text has a lone surrogate", "it is replaced by U+FFFD");
    for (let at = 0; at < bytes.length; at += SLICE) loader.push(bytes.subarray(at, at + SLICE));
    options.onProgress?.({ bytes: bytes.length, totalBytes: bytes.length, triples: loader.triples() });
    const full = loader;
    loader = undefined;
    return transaction(state, () => commit(full), { description: `Load ${options.source ?? "a document"}` });
  } catch (error) {
    loader?.free();
    throw typeof options.source === "string" ? inSource(error, options.source) : error;
  }
}
