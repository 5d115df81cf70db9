// The asynchronous face of a store.
import type * as RDF from "@rdfjs/types";
import type {
  Change,
  ExplainOptions,
  Hit,
  PlanNode,
  QueryOptions,
  ResultFormat,
  Row,
  SearchOptions,
  SearchResult,
  SerializeOptions,
  Store,
  TransactionOptions,
} from "../index.js";

/** Options with a signal in place of the `cancelled` callback, and a store of the worker as thesaurus. */
export type Stoppable<Options> = Omit<Options, "cancelled" | "thesaurus"> & {
  /** Stops the work, also in the middle of a long query. No data is lost. */
  signal?: AbortSignal;
} & ("thesaurus" extends keyof Options ? { thesaurus?: AsyncStore | Record<string, string[]> } : unknown);

export interface AsyncSearchResult extends Omit<SearchResult, "related" | "relatedTotal"> {
  /** Computed when first read. */
  readonly related: Promise<Hit[]>;
  readonly relatedTotal: Promise<number>;
}

/** Rows cross a batch at a time, as they are asked for. */
export interface AsyncSolutions extends AsyncIterable<Row> {
  type: "solutions";
  variables: string[];
  count(): Promise<number>;
  factors(): Promise<AsyncSolutions[]>;
  serialize(format: ResultFormat): Promise<string>;
  chunks(format: ResultFormat): AsyncIterable<string>;
}

export type AsyncQueryResult =
  AsyncSolutions | ({ type: "quads" } & AsyncIterable<RDF.Quad>) | { type: "boolean"; value: boolean };

/** A lazy list arrives as an array. */
type Arrived<T> = T extends Store
  ? undefined
  : T extends string | Uint8Array
    ? T
    : T extends Iterable<infer Item>
      ? Item[]
      : T;

interface Special {
  search(search: string, options?: Stoppable<SearchOptions>): Promise<AsyncSearchResult>;
  whyEmpty(search: string, options?: Stoppable<SearchOptions>): Promise<ReturnType<Store["whyEmpty"]>>;
  query(query: string, options?: Stoppable<QueryOptions>): Promise<AsyncQueryResult>;
  explain(query: string, options?: Stoppable<ExplainOptions>): Promise<PlanNode>;
  update(update: string, options?: Stoppable<QueryOptions & TransactionOptions>): Promise<void>;
  serializeStream(options: SerializeOptions): Promise<ReadableStream<Uint8Array>>;
  subscribe(listener: (change: Omit<Change, "quads">) => void): Promise<() => Promise<void>>;
}

/** Every method and property of a store, as a promise. In place of `transaction` there are `apply` and `update`. */
export type AsyncStore = Special & {
  readonly [Name in Exclude<keyof Store, keyof Special | "transaction" | symbol>]: Store[Name] extends (
    ...args: infer Args
  ) => infer Result
    ? (...args: Args) => Promise<Arrived<Awaited<Result>>>
    : Promise<Store[Name]>;
};
