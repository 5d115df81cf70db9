// Persisting a store: restoring it from storage, appending each commit to the journal, and compacting the journal.
import { TrefoilError } from "../error.js";
import { nodeFiles } from "../input/address.js";
import { SLICE } from "../input/content.js";
import type { Engine } from "../wasm/trefoil.js";
import { openFolder } from "./folder.js";
import { openIndexedDb } from "./indexed-db.js";
import { type Storage, storageError } from "./storage.js";

/** The journal is compacted into a new snapshot once it is larger than both this and the current snapshot. */
const MIN_COMPACTION_BYTES = 1 << 20;

export interface PersistOptions {
  /** Opens without the lock, even while another store is writing. Every edit is then a `usage` error. */
  readOnly?: boolean;
  /** Opens a damaged store with the transactions before the damage, and keeps a copy of the damaged data. */
  recover?: boolean;
}

function restoreSnapshot(engine: Engine, snapshot: Uint8Array, journal: Uint8Array): void {
  const loader = engine.startRestore(journal);
  try {
    for (let at = 0; at < snapshot.length; at += SLICE) loader.push(snapshot.subarray(at, at + SLICE));
  } catch (error) {
    loader.free();
    throw error;
  }
  engine.adopt(loader);
}

export class Persister {
  /** What `recover` had to leave out. */
  readonly damage: string[] = [];
  readonly #engine: Engine;
  readonly #storage: Storage;
  #snapshotBytes = 0;
  #journalBytes = 0;
  /** Set after a failed write, when it is unknown where the stored journal ends. The next write then replaces it. */
  #needsRewrite = false;
  /** Operations on the storage run one at a time. */
  #queue: Promise<unknown> = Promise.resolve();
  /** The write that is queued and has not started. */
  #pendingWrite: Promise<void> | undefined;

  private constructor(engine: Engine, storage: Storage) {
    this.#engine = engine;
    this.#storage = storage;
  }

  static async open(engine: Engine, name: string, options: PersistOptions): Promise<Persister> {
    let storage: Storage | undefined;
    try {
      storage = await (nodeFiles ? openFolder : openIndexedDb)(name, Boolean(options.readOnly));
      const persister = new Persister(engine, storage);
      await persister.#restore(options);
      return persister;
    } catch (cause) {
      await storage?.close();
      const isDamage = storage && cause instanceof TrefoilError && cause.reason.includes("damaged");
      if (!isDamage) throw storageError(`The store "${name}" cannot be opened`, cause);
      throw new TrefoilError(
        "storage",
        `${cause.reason}. Nothing has been changed. To get what is whole, open "${name}" with recover: true`,
        { cause },
      );
    }
  }

  async #restore({ readOnly, recover }: PersistOptions): Promise<void> {
    const { snapshot, journal } = await this.#storage.read();
    try {
      if (snapshot) restoreSnapshot(this.#engine, snapshot, journal);
    } catch (error) {
      if (!(error instanceof TrefoilError) || error.code !== "snapshot" || error.reason.includes("newer")) throw error;
      if (!recover) throw new TrefoilError("storage", `The stored snapshot is damaged (${error.reason})`);
      this.damage.push(error.message);
    }
    const { whole, damage } = this.#engine.openJournal(journal, Boolean(recover));
    if (damage) this.damage.push(damage);
    [this.#snapshotBytes, this.#journalBytes] = [snapshot?.length ?? 0, whole];
    if (!readOnly && (whole === 0 || whole < journal.length || this.damage.length > 0 || this.#storage.needsRewrite))
      await this.#rewrite(this.damage.length > 0);
  }

  /** Resolves once the whole store is in storage, even if the browser has dropped what was written before. */
  flush(): Promise<void> {
    this.#needsRewrite ||= this.#storage.needsRewrite;
    return this.writeChanges();
  }

  /** Writes what has been committed since the last write, if anything. Commits made meanwhile share one write. */
  writeChanges(): Promise<void> {
    this.#pendingWrite ??= this.#enqueue(() => {
      this.#pendingWrite = undefined;
      return this.#write();
    });
    return this.#pendingWrite;
  }

  /** Compacts the journal into a new snapshot now. */
  compact(): Promise<void> {
    this.#needsRewrite = true;
    return this.writeChanges();
  }

  journal(): Promise<Uint8Array> {
    return this.#enqueue(async () => (await this.#storage.read()).journal);
  }

  close(): Promise<void> {
    return this.#enqueue(() => this.#storage.close());
  }

  #enqueue<T>(work: () => Promise<T>): Promise<T> {
    const done = this.#queue.then(work);
    // A failure goes to whoever awaits `done`. A later flush tries again, and reports for itself.
    this.#queue = done.catch(() => {});
    return done;
  }

  async #write(): Promise<void> {
    try {
      const frames = this.#engine.takeFrames();
      this.#journalBytes += frames.length;
      this.#needsRewrite ||= frames.length > 0 && this.#storage.needsRewrite;
      if (this.#needsRewrite || this.#journalBytes > Math.max(MIN_COMPACTION_BYTES, this.#snapshotBytes))
        await this.#rewrite(false);
      else if (frames.length > 0) await this.#storage.append(frames);
    } catch (cause) {
      this.#needsRewrite = true;
      throw storageError("The changes could not be stored. They are still in memory, and can be exported", cause);
    }
  }

  async #rewrite(keepOld: boolean): Promise<void> {
    const [snapshot, journal] = this.#engine.compactJournal();
    [this.#snapshotBytes, this.#journalBytes, this.#needsRewrite] = [snapshot.length, journal.length, false];
    await this.#storage.replace(snapshot, journal, keepOld);
  }
}
