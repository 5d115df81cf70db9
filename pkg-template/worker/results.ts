// Results that are not simply copied from a worker. A lazy result stays there, and the page gets a handle to it.
import type * as RDF from "@rdfjs/types";
import type { Hit, QueryResult, ResultFormat, Row, SearchResult, Solutions } from "../index.js";
import type { Handle } from "./protocol.js";

const ROWS_PER_MESSAGE = 1000;

/** What the worker offers for sending a result. */
export interface Sender {
  /** Keeps an object of functions in the worker. */
  hold<T extends object>(object: T): Handle<T>;
  /** Moves a buffer to the page instead of copying it. */
  transfer(buffer: ArrayBufferLike): void;
}

/** An object that is held in the worker, as the page sees it. */
export type Remote<T> = {
  [Name in keyof T]: T[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** What the page offers for receiving a result. */
export interface Receiver {
  /** The worker lets go of the object when the page has dropped all that this returns. */
  open<T>(handle: Handle<T>): Remote<T>;
  /** Makes the worker let go of the object now. */
  release(handle: Handle<unknown>): void;
}

/** The two halves of a result's crossing: `send` runs in the worker, and `receive` on the page. */
export interface Codec<Value, Message, Received> {
  send(value: Value, sender: Sender): Message;
  receive(message: Message, receiver: Receiver): Received;
}

/** A result that has no codec. A lazy list is read into an array. */
export function copyOf(value: unknown): unknown {
  const isList = typeof value === "object" && value !== null && Symbol.iterator in value && !ArrayBuffer.isView(value);
  return isList ? [...(value as Iterable<unknown>)] : value;
}

export type AsyncSearch<Result> = Omit<Result, "related" | "relatedTotal"> & {
  /** Computed when first read. */
  readonly related: Promise<Hit[]>;
  readonly relatedTotal: Promise<number>;
};

export interface AsyncSearchResult extends AsyncSearch<SearchResult> {}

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

/** An iterator in the worker. An empty batch is its end. */
type Batches<Item> = Handle<{ take(): Item[] }>;

function sendBatches<Item>(items: Iterable<Item>, size: number, sender: Sender): Batches<Item> {
  const iterator = items[Symbol.iterator]();
  const take = (): Item[] => {
    const batch: Item[] = [];
    while (batch.length < size) {
      const next = iterator.next();
      if (next.done) break;
      batch.push(next.value);
    }
    return batch;
  };
  return sender.hold({ take, onRelease: () => iterator.return?.() });
}

async function* receiveBatches<Item>(start: () => Promise<Batches<Item>>, receiver: Receiver): AsyncGenerator<Item> {
  const handle = await start();
  const batches = receiver.open(handle);
  try {
    for (let batch = await batches.take(); batch.length > 0; batch = await batches.take()) yield* batch;
  } finally {
    receiver.release(handle);
  }
}

export interface SolutionsMessage {
  type: "solutions";
  variables: string[];
  handle: Handle<{
    rows(): Batches<Row>;
    count(): number;
    factors(): SolutionsMessage[];
    serialize(format: ResultFormat): string;
    chunks(format: ResultFormat): Batches<string>;
  }>;
}

function sendSolutions(solutions: Solutions, sender: Sender): SolutionsMessage {
  const handle = sender.hold({
    rows: () => sendBatches(solutions, ROWS_PER_MESSAGE, sender),
    count: () => solutions.count(),
    factors: () => solutions.factors().map((factor) => sendSolutions(factor, sender)),
    serialize: (format: ResultFormat) => solutions.serialize(format),
    chunks: (format: ResultFormat) => sendBatches(solutions.chunks(format), 1, sender),
  });
  return { type: "solutions", variables: solutions.variables, handle };
}

function receiveSolutions({ type, variables, handle }: SolutionsMessage, receiver: Receiver): AsyncSolutions {
  const solutions = receiver.open(handle);
  return {
    type,
    variables,
    [Symbol.asyncIterator]: () => receiveBatches(solutions.rows, receiver),
    count: () => solutions.count(),
    factors: async () => (await solutions.factors()).map((factor) => receiveSolutions(factor, receiver)),
    serialize: (format) => solutions.serialize(format),
    chunks: (format) => receiveBatches(() => solutions.chunks(format), receiver),
  };
}

type QueryMessage =
  | SolutionsMessage
  | { type: "quads"; handle: Handle<{ quads(): Batches<RDF.Quad> }> }
  | { type: "boolean"; value: boolean };

export const queryResult: Codec<QueryResult, QueryMessage, AsyncQueryResult> = {
  send(result, sender) {
    if (result.type === "solutions") return sendSolutions(result, sender);
    if (result.type === "boolean") return { type: "boolean", value: result.value };
    return { type: "quads", handle: sender.hold({ quads: () => sendBatches(result, ROWS_PER_MESSAGE, sender) }) };
  },
  receive(message, receiver) {
    if (message.type === "solutions") return receiveSolutions(message, receiver);
    if (message.type === "boolean") return message;
    const { quads } = receiver.open(message.handle);
    return { type: "quads", [Symbol.asyncIterator]: () => receiveBatches(quads, receiver) };
  },
};

export interface RelatedHits {
  total: number;
  hits: Hit[];
}

export interface SearchMessage {
  fields: object;
  handle: Handle<{ related(): RelatedHits }>;
}

/** The fields of a search's result, without touching the related hits. */
export function withoutRelated(result: SearchResult): object {
  const names = Object.keys(result).filter((name) => name !== "related" && name !== "relatedTotal");
  return Object.fromEntries(names.map((name) => [name, result[name as keyof SearchResult]]));
}

/** Adds the related hits to those fields. `compute` is called when they are first read, and again if that failed. */
export function withRelated<Result>(fields: object, compute: () => Promise<RelatedHits>): AsyncSearch<Result> {
  let related: Promise<RelatedHits> | undefined;
  const read = (): Promise<RelatedHits> => {
    related ??= compute().catch((error: unknown) => {
      related = undefined;
      throw error;
    });
    return related;
  };
  return Object.defineProperties(fields, {
    related: { get: async () => (await read()).hits },
    relatedTotal: { get: async () => (await read()).total },
  }) as AsyncSearch<Result>;
}

/** All is copied but the related hits, which are computed only if the page reads them. */
export function searchResult<Result extends SearchResult>(): Codec<Result, SearchMessage, AsyncSearch<Result>> {
  return {
    send: (result, sender) => ({
      fields: withoutRelated(result),
      handle: sender.hold({ related: () => ({ total: result.relatedTotal, hits: result.related }) }),
    }),
    receive: ({ fields, handle }, receiver) => withRelated(fields, receiver.open(handle).related),
  };
}

type Bytes = ReadableStream<Uint8Array>;

export const byteStream: Codec<Bytes, Handle<ReadableStreamDefaultReader<Uint8Array>>, Bytes> = {
  send: (stream, sender) => sender.hold(stream.getReader()),
  receive(handle, receiver) {
    const reader = receiver.open(handle);
    return new ReadableStream({
      async pull(controller) {
        const read = await reader.read();
        if (read.done) controller.close();
        else controller.enqueue(read.value);
      },
      cancel: () => reader.cancel(),
    });
  },
};

export const movedBytes: Codec<Uint8Array, Uint8Array, Uint8Array> = {
  send(bytes, sender) {
    sender.transfer(bytes.buffer);
    return bytes;
  },
  receive: (bytes) => bytes,
};

export const unsubscriber: Codec<() => void, Handle<{ unsubscribe(): void }>, () => Promise<void>> = {
  send: (unsubscribe, sender) => sender.hold({ unsubscribe }),
  receive(handle, receiver) {
    const subscription = receiver.open(handle);
    return () => subscription.unsubscribe();
  },
};
