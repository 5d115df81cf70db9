// The entry "trefoil/worker": the same store, off the main thread.
import { TrefoilError } from "../error.js";
import type { StoreOptions } from "../index.js";
import { requestPersistentStorage } from "../persistence/eviction.js";
import { separateSignal } from "./arguments.js";
import { connect } from "./connect.js";
import { type Connection, storeHandles } from "./connection.js";
import { METHODS, type Method } from "./methods.js";
import { type Handle, ROOT } from "./protocol.js";
import type { AsyncStore, ReadingStore } from "./types.js";

export { TrefoilError } from "../error.js";
export { formatSearch, quoteName } from "../search-text.js";
export { factory } from "../terms.js";
export type { AsyncQueryResult, AsyncSearchResult, AsyncSolutions } from "./results.js";
export type { AsyncStore, ReadingStore };

export interface WorkerStoreOptions extends StoreOptions {
  /** The URL of the worker's script, "trefoil/worker/host", if a bundler has moved it. It is ignored once the worker is running. */
  worker?: URL | string;
}

interface RemoteStore {
  connection: Connection;
  handle: Handle<unknown>;
  isPersisted: boolean;
}

/** The page's side of one entry of the table. */
function memberOf({ connection, handle, isPersisted }: RemoteStore, name: string, method: Method): PropertyDescriptor {
  const call = async (...given: unknown[]): Promise<unknown> => {
    const { args, signal } = separateSignal(method.prepare?.(...(given as never[])) ?? given);
    const message = await connection.call(handle, name, args, { signal, keepsCallbacks: method.keepsCallbacks });
    if (method.edits && isPersisted) requestPersistentStorage();
    return method.result ? method.result.receive(message, connection.receiver(signal)) : message;
  };
  return method.property ? { get: call, configurable: true } : { value: call, writable: true, configurable: true };
}

async function transaction(): Promise<never> {
  throw new TrefoilError("usage", "A function cannot cross to a worker. Use apply() or update()");
}

/** Makes a store in a worker. All the stores of a page share one worker. */
export async function createStore({ worker, ...options }: WorkerStoreOptions = {}): Promise<AsyncStore> {
  const connection = await connect(worker);
  const handle = await connection.call<Handle<unknown>>(ROOT, "createStore", [options]);
  connection.releaseWhenCollected(handle);
  const remote = { connection, handle, isPersisted: options.persist != null };
  const store = Object.create(null, { transaction: { value: transaction } });
  for (const [name, method] of Object.entries<Method>(METHODS))
    Object.defineProperty(store, name, memberOf(remote, name, method));
  storeHandles.set(store, handle);
  return store;
}
