// Reading a document into a store.
import { encodeGraph, optionalText, text } from "../engine/argument.js";
import { inSource } from "../error.js";
import { type Content, SLICE } from "../input/content.js";
import type { RequestOptions } from "../input/http.js";
import type { Input, Opened } from "../input/open.js";
import { checkSize, type Progress, type PumpOptions, pump } from "../input/pump.js";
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
  /** JSON-LD contexts by their URL, as objects or JSON. That of schema.org is built in. */
  contexts?: Record<string, object | string>;
  /** Lets `load` fetch the JSON-LD contexts that are not given. */
  fetchContexts?: boolean;
  /** Makes `load` follow `owl:imports`, and load each imported ontology as a source of its own. */
  imports?: boolean;
  /** @internal */
  publicNames?: PublicNames;
}

/** What stands in for the real addresses of documents in data that is to be published. */
export interface PublicNames {
  /** Undefined leaves the name as it would be. */
  source(address: URL): string | undefined;
  base(address: URL): string;
  /** The real URL for an IRI that was resolved against the public base of a file. */
  locate(iri: string): string;
}

/** What is known about a document apart from its bytes. */
type Origin = Omit<Opened, "chunks"> & {
  /** Its name in an archive. */
  fileName?: string;
};

export interface LoadReport {
  source: string;
  /** All the sources that the triples went into. Only a snapshot can have other than one. */
  sources: string[];
  format: Format;
  triples: number;
  /** The first hundred repairs and omissions. */
  warnings: { message: string; line?: number }[];
  warningCount: number;
  /** True if the document came from the cache. */
  cached?: boolean;
  /** For a ZIP archive, the files that were read. `format` is that of the first. */
  files?: string[];
  /** With `imports`, the reports of the ontologies that were loaded for it. */
  imported?: LoadReport[];
  /** The ontologies that it imports and the store does not have. Each also has a warning. */
  missingImports?: string[];
}

const WARNINGS_KEPT = 100;

export function addWarning(
  report: Pick<LoadReport, "warnings" | "warningCount">,
  message: string,
  line?: number,
): void {
  report.warningCount++;
  if (report.warnings.length < WARNINGS_KEPT) report.warnings.push(line ? { message, line } : { message });
}

/** Where an IRI in a document really points, if the document was given a public base. */
export function realIri(iri: string, address: URL | undefined, options: LoadOptions): string {
  const { publicNames } = options;
  return publicNames && address?.protocol === "file:" ? publicNames.locate(iri) : iri;
}

function contextDocument(context: object | string): string {
  if (typeof context === "string") return context;
  return JSON.stringify("@context" in context ? context : { "@context": context });
}

function baseOf({ base }: Origin, { publicNames }: LoadOptions): string | undefined {
  if (base === undefined || base.startsWith("data:")) return undefined;
  return publicNames ? publicNames.base(new URL(base)) : base.replace(/#.*/s, "");
}

function startLoader(engine: Engine, options: LoadOptions, origin: Origin, isWindows1252: boolean): Loader {
  const extension = /\.(\w+)(\.gz)?$/i.exec(origin.fileName ?? origin.name?.split(/[?#]/)[0] ?? "")?.[1];
  return engine.loader({
    format: options.format,
    // With a hint of any RDF format, the engine refuses an HTML page and does not look for JSON-LD in it.
    hints: [origin.mediaType, extension, origin.becamePage && "rdfxml"].filter(Boolean),
    base: options.base ?? baseOf(origin, options),
    strict: Boolean(options.strict),
    isWindows1252,
    contexts: Object.entries(options.contexts ?? {}).flatMap(([url, context]) => [url, contextDocument(context)]),
  });
}

/** Checks the options that are needed only at the end, and returns what finishes the load. */
function committer(state: StoreState, options: LoadOptions): (loader: Loader, origin?: string) => LoadReport {
  const source = optionalText(options.source, "source");
  const graph = encodeGraph(options.graph);
  return (loader, origin) => state.engine.commit(loader, source, origin, graph);
}

/** Does more within the transaction that commits a document, before or after it calls `commit`. */
export type AroundCommit = (commit: () => LoadReport) => LoadReport;

/** Reads one document or snapshot into a store. */
export async function loadContent(
  state: StoreState,
  content: Content,
  origin: Origin,
  options: LoadOptions,
  around: AroundCommit = (commit) => commit(),
): Promise<LoadReport> {
  const commit = committer(state, options);
  const loader = await pump(content, origin, options, (isWindows1252) =>
    startLoader(state.engine, options, origin, isWindows1252),
  );
  return transaction(state, () => around(() => commit(loader, origin.name)), {
    description: `Load ${options.source ?? origin.name ?? "a document"}`,
  });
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
