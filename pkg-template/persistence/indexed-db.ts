// A store in IndexedDB: the snapshot in one object store, and the pieces of the journal in another.
import { inUse, type Storage } from "./storage.js";

/** A tab that has just been closed or reloaded may take a moment to let go. */
const LOCK_PATIENCE_MS = 1000;

export function settled<T>(request: IDBRequest<T>): Promise<T> {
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
  return settled(request);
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

/** The browser releases a lock when its holder dies. */
function lock(name: string): Promise<() => Promise<void>> {
  return new Promise((resolve, reject) => {
    if (!navigator.locks) throw new Error("it needs a page served over HTTPS or from localhost");
    const held: Promise<unknown> = navigator.locks
      .request(
        `trefoil:${name}`,
        { signal: AbortSignal.timeout(LOCK_PATIENCE_MS) },
        () => new Promise<void>((release) => resolve(async () => void (await Promise.all([release(), held])))),
      )
      .catch(() => reject(inUse(name)));
  });
}

export async function openIndexedDb(name: string, readOnly: boolean): Promise<Storage> {
  const release = readOnly ? undefined : await lock(name);
  const database = await openDatabase(name, ["snapshot", "journal"]).catch(async (error: unknown) => {
    await release?.();
    throw error;
  });
  const read: Storage["read"] = async () => {
    const transaction = database.transaction(["snapshot", "journal"]);
    const [snapshot, pieces] = await Promise.all([
      settled(transaction.objectStore("snapshot").get("current")),
      settled(transaction.objectStore("journal").getAll()),
    ]);
    return { snapshot, journal: new Uint8Array(await new Blob(pieces).arrayBuffer()) };
  };
  return {
    read,
    append: (frames) => write(database, (transaction) => transaction.objectStore("journal").add(frames)),
    async replace(snapshot, journal, keepOld) {
      const old = keepOld ? await read() : undefined;
      await write(database, (transaction) => {
        if (old) transaction.objectStore("snapshot").put(old, `damaged ${Date.now()}`);
        transaction.objectStore("snapshot").put(snapshot, "current");
        transaction.objectStore("journal").clear();
        transaction.objectStore("journal").add(journal);
      });
    },
    async close() {
      database.close();
      await release?.();
    },
  };
}
