// The entry "trefoil/remote": the same searches on data that a SPARQL endpoint holds.
import type * as RDF from "@rdfjs/types";
import { amount, text } from "../engine/argument.js";
import {
  createStore,
  factory,
  type Hit,
  type LoadReport,
  type Resolution,
  type Row,
  type Store,
  type StoreOptions,
  TrefoilError,
} from "../index.js";
import { quadText } from "../term-text.js";
import { Endpoint, type EndpointOptions } from "./endpoint.js";
import { among, batches, Mirror } from "./mirror.js";
import { readSchema } from "./schema.js";
import { RemoteSearch, type RemoteSearchOptions } from "./search.js";

export type { RemoteSearchOptions };

export interface ConnectOptions extends EndpointOptions, Pick<StoreOptions, "prefixes" | "profile" | "wasm"> {
  /** Stops the reading of the schema. */
  signal?: AbortSignal;
}

export interface RemoteSearchResult {
  total: number;
  hits: Hit[];
  /** Asked for when first read. */
  readonly related: Promise<Hit[]>;
  resolved: Resolution[];
}

/** Give one of `search`, `subjects` and `where`. */
export interface CopyOptions {
  /** The triples about the hits of this search. */
  search?: string;
  /** The triples about these IRIs or prefixed names. */
  subjects?: string[];
  /** Each `?s ?p ?o` of this SPARQL pattern. */
  where?: string;
  /** With `search` or `subjects`, also about what is this many links away. */
  depth?: number;
  /** The source's name in the store. The endpoint's URL when left out. */
  source?: string;
  signal?: AbortSignal;
}

/** The triples about `?root`, and about the blank nodes up to three links from it. */
const DESCRIPTIONS = [
  "?root ?p ?o BIND(?root AS ?s)",
  "?root ?a ?s . ?s ?p ?o FILTER(isBlank(?s))",
  "?root ?a ?b . ?b ?c ?s . ?s ?p ?o FILTER(isBlank(?b) && isBlank(?s))",
  "?root ?a ?b . ?b ?c ?d . ?d ?e ?s . ?s ?p ?o FILTER(isBlank(?b) && isBlank(?d) && isBlank(?s))",
];

export class RemoteStore {
  readonly #endpoint: Endpoint;

  /** @internal */
  constructor(
    endpoint: Endpoint,
    /** The endpoint's classes and properties with their labels, for hierarchies and completion. */
    readonly schema: Store,
    /** What could not be read of the schema. Searches do without it. */
    readonly warnings: string[],
  ) {
    this.#endpoint = endpoint;
  }

  /** As `store.search`, with the hits found by the endpoint. */
  async search(search: string, options: RemoteSearchOptions = {}): Promise<RemoteSearchResult> {
    const result = await this.#searching(search, options, async (remote) => ({
      ...(await remote.page(false)),
      resolved: remote.resolutions,
    }));
    let related: Promise<Hit[]> | undefined;
    const readRelated = (): Promise<Hit[]> => {
      related ??= this.#searching(search, options, async (remote) => (await remote.page(true)).hits);
      return related;
    };
    return Object.defineProperty(result, "related", { get: readRelated }) as RemoteSearchResult;
  }

  /** The search as standard SPARQL 1.1 for this endpoint. */
  toSparql(search: string, options: RemoteSearchOptions = {}): Promise<string> {
    return this.#searching(search, options, async (remote) => remote.resolved((found) => found.toSparql(false, true)));
  }

  /** Copies a part of the endpoint's data into a store, as one load. */
  async copy(target: Pick<Store, "load">, options: CopyOptions): Promise<LoadReport> {
    const { search, subjects, where, signal } = options;
    if ([search, subjects, where].filter((choice) => choice !== undefined).length !== 1)
      throw new TrefoilError("usage", "copy() needs one of search, subjects and where");
    const hits =
      search === undefined ? [] : await this.#searching(search, { signal }, (remote) => remote.resources(false));
    const roots =
      subjects?.map((name) => this.schema.expand(name)) ??
      hits.flatMap((term) => (term.termType === "NamedNode" ? term.value : []));
    const rows =
      where === undefined
        ? this.#around(roots, amount(options.depth, "depth", 0), signal)
        : this.#endpoint.rows("?s ?p ?o", where, signal);
    const lines: string[] = [];
    for await (const { s, p, o } of rows)
      if (s && p && o)
        lines.push(quadText(factory.quad(s as RDF.Quad_Subject, p as RDF.Quad_Predicate, o as RDF.Quad_Object)));
    return target.load(new Blob(lines), { format: "ntriples", source: options.source ?? this.#endpoint.url, signal });
  }

  /** Frees the schema. */
  close(): Promise<void> {
    return this.schema.close();
  }

  async *#around(roots: string[], depth: number, signal: AbortSignal | undefined): AsyncGenerator<Row> {
    const seen = new Set(roots);
    for (let [level, done] = [0, 0]; level <= depth && done < seen.size; level++) {
      const frontier = [...seen].slice(done);
      done = seen.size;
      for (const some of batches(frontier)) {
        const pattern = DESCRIPTIONS.map((description) => `{ ${among("?root", some)} ${description} }`).join(" UNION ");
        for await (const row of this.#endpoint.rows("?s ?p ?o", pattern, signal)) {
          if (row.o?.termType === "NamedNode") seen.add(row.o.value);
          yield row;
        }
      }
    }
  }

  /** Each search works on a copy of the schema, so that it neither sees nor leaves another's data. */
  async #searching<T>(
    search: string,
    options: RemoteSearchOptions,
    work: (remote: RemoteSearch) => Promise<T>,
  ): Promise<T> {
    const store = await createStore({ prefixes: this.schema.prefixes(), profile: this.schema.profile() });
    try {
      await store.load(this.schema.snapshot());
      const remote = new RemoteSearch(new Mirror(store, this.#endpoint, options.signal), search, options);
      await remote.prepare();
      return await work(remote);
    } finally {
      await store.close();
    }
  }
}

/** Reads the schema of a SPARQL 1.1 endpoint, and gives what searches there. */
export async function connect(url: string | URL, options: ConnectOptions = {}): Promise<RemoteStore> {
  const endpoint = new Endpoint(url instanceof URL ? url.href : text(url, "endpoint"), options);
  const schema = await createStore({ prefixes: options.prefixes, profile: options.profile, wasm: options.wasm });
  try {
    return new RemoteStore(endpoint, schema, await readSchema(new Mirror(schema, endpoint, options.signal)));
  } catch (error) {
    await schema.close();
    throw error;
  }
}
