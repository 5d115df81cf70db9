// The entry "trefoil/worker": the same store, off the main thread.
import { TrefoilError } from "../error.js";
import type { Hit, StoreOptions } from "../index.js";
import { Connection, tokens } from "./connection.js";
import { isPlain, type Token } from "./protocol.js";
import type { AsyncStore } from "./types.js";

export { TrefoilError } from "../error.js";
export { formatSearch, quoteName } from "../search-text.js";
export { factory } from "../terms.js";
export type { AsyncQueryResult, AsyncSearchResult, AsyncSolutions, AsyncStore } from "./types.js";

const PROPERTIES = new Set(["size", "generation", "canUndo", "canRedo", "damage"]);
const TAKE_ADDRESSES = new Set(["load", "sourcesFrom"]);

let shared: Connection | undefined;

type Invoke = <T>(token: Token, member: string, ...args: unknown[]) => Promise<T>;
type Held = { handle?: Token; type?: string };

async function* stream(connection: Connection, invoke: Invoke, opening: () => Promise<Token>): AsyncGenerator<unknown> {
  const iterator = await opening();
  try {
    for (
      let batch = await invoke<unknown[]>(iterator, "take");
      batch.length > 0;
      batch = await invoke(iterator, "take")
    )
      yield* batch;
  } finally {
    await connection.call(iterator.id, "close", []);
    connection.release(iterator.id);
  }
}

/** Gives a result that stayed in the worker its methods. */
function dress(connection: Connection, invoke: Invoke, member: string, value: unknown): unknown {
  if (member === "subscribe") return () => invoke(value as Token, "call");
  if (member === "serializeStream") {
    const reader = connection.own(value as Token);
    return new ReadableStream({
      async pull(controller) {
        const read = await invoke<ReadableStreamReadResult<Uint8Array>>(reader, "read");
        if (read.done) controller.close();
        else controller.enqueue(read.value);
      },
      cancel: () => invoke<void>(reader, "cancel"),
    });
  }
  if (member !== "search" && member !== "query") return value;
  const { handle: token, ...plain } = value as Held;
  if (!token) return plain;
  const handle = connection.own(token);
  if (member === "search") {
    let related: Promise<{ total: number; hits: Hit[] }> | undefined;
    const read = (): NonNullable<typeof related> => {
      related ??= invoke(handle, "related");
      return related;
    };
    return Object.defineProperties(plain, {
      related: { get: async () => (await read()).hits },
      relatedTotal: { get: async () => (await read()).total },
    });
  }
  const rows = { [Symbol.asyncIterator]: () => stream(connection, invoke, () => invoke(handle, "rows")) };
  if (plain.type === "quads") return { type: "quads", ...rows };
  return {
    ...plain,
    ...rows,
    count: () => invoke(handle, "count"),
    serialize: (format: string) => invoke(handle, "serialize", format),
    chunks: (format: string) => stream(connection, invoke, () => invoke(handle, "chunks", format)),
    factors: async () =>
      (await invoke<Held[]>(handle, "factors")).map((factor) => dress(connection, invoke, "query", factor)),
  };
}

/** Makes the arguments of a call fit for a message, and takes the signal out of them. */
function prepare(member: string, given: unknown[]): [unknown[], AbortSignal | undefined] {
  let [first, second, ...rest] = given;
  // A relative address is the page's, and not the worker script's.
  if (TAKE_ADDRESSES.has(member) && typeof first === "string" && globalThis.document && !/^\s*[<@{[]|\n|^$/.test(first))
    first = new URL(first, document.baseURI);
  if (member === "apply" && isPlain(first))
    first = Object.fromEntries(
      Object.entries(first).map(([key, quads]) => [key, [...((quads as Iterable<unknown>) ?? [])]]),
    );
  if (first instanceof Response) {
    if (!first.ok)
      throw new TrefoilError("network", `The server answered with HTTP ${first.status}`, { source: first.url });
    [first, second] = [
      first.body ?? new Uint8Array(),
      { source: first.url || undefined, base: first.url || undefined, ...(second as object) },
    ];
  }
  if (!isPlain(second) || "termType" in second) return [[first, second, ...rest], undefined];
  const { signal, headers, ...options } = second;
  if (options.fetch)
    throw new TrefoilError("usage", "A worker cannot use your fetch. Fetch the document, and load the Response");
  return [
    [first, headers ? { ...options, headers: [...new Headers(headers as HeadersInit)] } : options, ...rest],
    signal as AbortSignal | undefined,
  ];
}

/** Makes a store in a worker. All the stores of a page share one worker. */
export async function createStore(options: StoreOptions = {}): Promise<AsyncStore> {
  if (!shared || shared.hasFailed) shared = new Connection();
  const connection = shared;
  const token = connection.own(await connection.call<Token>(0, "createStore", [options]));
  const method =
    (member: string) =>
    async (...given: unknown[]): Promise<unknown> => {
      if (member === "transaction")
        throw new TrefoilError("usage", "A function cannot cross to a worker. Use apply() or update()");
      const [args, signal] = prepare(member, given);
      const invoke: Invoke = (target, name, ...own) => connection.call(target.id, name, own, signal);
      return dress(connection, invoke, member, await invoke(token, member, ...args));
    };
  const store = new Proxy(Object.create(null), {
    get(_, member) {
      if (typeof member === "symbol" || member === "then" || member === "termType" || member === "toJSON")
        return undefined;
      return PROPERTIES.has(member) ? method(member)() : method(member);
    },
  });
  tokens.set(store, token);
  return store;
}
