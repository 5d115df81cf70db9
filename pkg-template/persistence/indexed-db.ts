// A store in IndexedDB: the snapshot in one object store, and the pieces of the journal in another.
import type { Storage, Stored } from "./storage.js";
import { acquireWebLock, type Release } from "./web-lock.js";

export function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export function openDatabase(name: string, stores: string[]): Promise<IDBDatabase> {
  const request = indexedDB.open(name, 1);
  request.onupgradeneeded = () => {
    for (const store of stores) request.result.createObjectStore(store, { autoIncrement: true });
  };
  return resultOf(request);
}

/** Resolves once the changes are on disk. */
export function write(database: IDBDatabase, work: (transaction: IDBTransaction) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    const transaction = database.transaction([...database.objectStoreNames], "readwrite", { durability: "strict" });
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error);
    work(transaction);
  });
}

const STORES = ["snapshot", "journal"];

interface Connection {
  database: IDBDatabase;
  release: Release | undefined;
}

/**
 * The browser can take the connection away: when the user clears the site's data, or another tab deletes or upgrades
 * the database. The lock is then released too. The next write connects again and stores everything anew, unless another
 * writer has stored something meanwhile.
 */
class IndexedDbStorage implements Storage {
  needsRewrite = false;
  readonly #name: string;
  readonly #readOnly: boolean;
  #connection: Connection | undefined;
  /** Each write stores this id under the key "writer". */
  readonly #id = Math.random();
  /** The id that was stored when the store was opened. */
  #earlierWriter: unknown;

  constructor(name: string, readOnly: boolean) {
    this.#name = name;
    this.#readOnly = readOnly;
  }

  async read(): Promise<Stored> {
    const transaction = (await this.#database()).transaction(STORES);
    const [snapshot, pieces] = await Promise.all([
      resultOf(transaction.objectStore("snapshot").get("current")),
      resultOf(transaction.objectStore("journal").getAll()),
    ]);
    return { snapshot, journal: new Uint8Array(await new Blob(pieces).arrayBuffer()) };
  }

  append(frames: Uint8Array): Promise<void> {
    return this.#write((transaction) => {
      if (this.needsRewrite) throw new Error("the browser has closed the database");
      transaction.objectStore("journal").add(frames);
    });
  }

  async replace(snapshot: Uint8Array, journal: Uint8Array, keepOld: boolean): Promise<void> {
    const old = keepOld ? await this.read() : undefined;
    await this.#write((transaction) => {
      if (old) transaction.objectStore("snapshot").put(old, `damaged ${Date.now()}`);
      transaction.objectStore("snapshot").put(snapshot, "current");
      transaction.objectStore("journal").clear();
      transaction.objectStore("journal").add(journal);
    });
    this.needsRewrite = this.#connection === undefined;
  }

  async close(): Promise<void> {
    const connection = this.#connection;
    this.#connection = undefined;
    connection?.database.close();
    await connection?.release?.();
  }

  #onLost(): Promise<void> {
    this.needsRewrite = true;
    return this.close();
  }

  async #write(work: (transaction: IDBTransaction) => void): Promise<void> {
    try {
      await write(await this.#database(), (transaction) => {
        work(transaction);
        transaction.objectStore("snapshot").put(this.#id, "writer");
      });
    } catch (error) {
      // A connection can be closed before its event arrives, or without one.
      if ((error as Error | null)?.name === "InvalidStateError") await this.#onLost();
      throw error;
    }
  }

  async #database(): Promise<IDBDatabase> {
    if (this.#connection) return this.#connection.database;
    const release = this.#readOnly ? undefined : await acquireWebLock(this.#name);
    let database: IDBDatabase | undefined;
    try {
      database = await openDatabase(this.#name, STORES);
      this.#connection = { database, release };
      database.onversionchange = () => this.#onLost();
      database.onclose = () => this.#onLost();
      await this.#checkWriter(database);
      return database;
    } catch (error) {
      await (database ? this.close() : release?.());
      throw error;
    }
  }

  /** After a lost connection, the database must be empty or hold only what this store has seen. */
  async #checkWriter(database: IDBDatabase): Promise<void> {
    const snapshots = database.transaction("snapshot").objectStore("snapshot");
    const [count, writer] = await Promise.all([resultOf(snapshots.count()), resultOf(snapshots.get("writer"))]);
    if (!this.needsRewrite || this.#readOnly) this.#earlierWriter = writer;
    else if (count > 0 && writer !== this.#id && writer !== this.#earlierWriter)
      throw new Error("the browser closed the database, and another tab has written to it since");
  }
}

export function openIndexedDb(name: string, readOnly: boolean): Storage {
  return new IndexedDbStorage(name, readOnly);
}
