// Loading and writing documents.
import { encodeResource, list, optionalText, text } from "../engine/argument.js";
import { inSource, TrefoilError } from "../error.js";
import type { Input, Opened, RequestOptions } from "../input/open.js";
import { checkSize, type Progress, type PumpOptions, pump, SLICE } from "../input/pump.js";
import type { Term } from "../terms.js";
import { type DocumentWriter, formatNamed, type Loader } from "../wasm/trefoil.js";
import { engineOf, type StoreCore } from "./core.js";
import { EditLayer } from "./edit.js";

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

export interface SerializeOptions {
  format: FormatName;
  /** Only what this source states. */
  source?: string;
  /** Only the triples about these. */
  subjects?: Term[];
}

function contextDocument(context: object | string): string {
  if (typeof context === "string") return context;
  return JSON.stringify("@context" in context ? context : { "@context": context });
}

function startLoader(store: StoreCore, options: LoadOptions, opened: Partial<Opened>, legacy: boolean): Loader {
  const extension = /\.(\w+)(\.gz)?$/i.exec(opened.name?.split(/[?#]/)[0] ?? "")?.[1];
  return engineOf(store).loader({
    format: options.format,
    hints: [opened.mediaType, extension].filter(Boolean),
    base: options.base ?? (opened.base?.startsWith("data:") ? undefined : opened.base?.replace(/#.*/s, "")),
    strict: Boolean(options.strict),
    legacy,
    contexts: Object.entries(options.contexts ?? {}).flatMap(([url, context]) => [url, contextDocument(context)]),
  });
}

/** Checks the options that are needed only at the end, and returns what finishes the load. */
function committer(store: EditLayer, options: LoadOptions): (loader: Loader, origin?: string) => LoadReport {
  const source = optionalText(options.source, "source");
  const isDefault =
    options.graph == null || (typeof options.graph === "object" && options.graph.termType === "DefaultGraph");
  const graph = isDefault ? undefined : encodeResource(options.graph as Term, "graph");
  return (loader, origin) => engineOf(store).commit(loader, source, origin, graph);
}

/** @internal Reads an opened input into a store. `around` can add to the transaction that commits it. */
export async function loadOpened(
  store: EditLayer,
  opened: Opened,
  options: LoadOptions,
  around = (commit: () => LoadReport): LoadReport => commit(),
): Promise<LoadReport> {
  const name = options.source ?? opened.name;
  try {
    const commit = committer(store, options);
    const loader = await pump(opened, options, (legacy) => startLoader(store, options, opened, legacy));
    return store.transaction(() => around(() => commit(loader, opened.name)), {
      description: `Load ${name ?? "a document"}`,
    });
  } catch (error) {
    throw name === undefined ? error : inSource(error, name);
  }
}

function writerFor(store: StoreCore, { format, source, subjects }: SerializeOptions): DocumentWriter {
  const encoded = subjects && list(subjects, "subjects").map((subject) => encodeResource(subject, "subject"));
  return engineOf(store).writer(text(format, "format"), optionalText(source, "source"), encoded);
}

export class DocumentLayer extends EditLayer {
  /** Reads a document from a string. */
  parse(document: string, options: LoadOptions = {}): LoadReport {
    let loader: Loader | undefined;
    try {
      const commit = committer(this, options);
      const bytes = new TextEncoder().encode(text(document, "document"));
      checkSize(bytes.length, options);
      options.signal?.throwIfAborted();
      loader = startLoader(this, options, {}, false);
      if (!document.isWellFormed()) loader.repair("The text has a lone surrogate", "it is replaced by U+FFFD");
      for (let at = 0; at < bytes.length; at += SLICE) loader.push(bytes.subarray(at, at + SLICE));
      options.onProgress?.({ bytes: bytes.length, totalBytes: bytes.length, triples: loader.triples() });
      const full = loader;
      loader = undefined;
      return this.transaction(() => commit(full), { description: `Load ${options.source ?? "a document"}` });
    } catch (error) {
      loader?.free();
      throw typeof options.source === "string" ? inSource(error, options.source) : error;
    }
  }

  /** Writes a document. What the format cannot express is a `format` error that names the triple. */
  serialize(options: SerializeOptions): string {
    if (formatNamed(text(options?.format, "format")) === "snapshot") {
      throw new TrefoilError("usage", "A snapshot is not text. Use snapshot() or serializeStream()");
    }
    const [writer, decoder] = [writerFor(this, options), new TextDecoder("utf-8", { ignoreBOM: true })];
    try {
      let document = "";
      for (let chunk = writer.nextChunk(); chunk; chunk = writer.nextChunk()) document += decoder.decode(chunk);
      return document;
    } catch (cause) {
      if (!(cause instanceof RangeError)) throw cause;
      throw new TrefoilError("limit", "The document is too long for one string. Use serializeStream()", { cause });
    } finally {
      writer.free();
    }
  }

  /** Writes a document or a snapshot of any size, of the store as it is now. */
  serializeStream(options: SerializeOptions): ReadableStream<Uint8Array> {
    const writer = writerFor(this, options ?? {});
    return new ReadableStream(
      {
        pull(controller) {
          const chunk = writer.nextChunk();
          if (chunk) return controller.enqueue(chunk);
          writer.free();
          controller.close();
        },
        cancel: () => writer.free(),
      },
      { highWaterMark: 0 },
    );
  }

  /** The store, or one source, in the binary format that `load` opens fastest. */
  snapshot(options: { source?: string } = {}): Uint8Array {
    return engineOf(this).snapshot(optionalText(options.source, "source"));
  }
}
