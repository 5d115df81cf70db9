// A store in a folder: `snapshot-N.trefoil` and `journal-N.log`, where the greatest generation N with a journal counts.
import type { FileHandle } from "node:fs/promises";
import { absolutePath } from "../input/address.js";
import { type FolderLock, lockFolder } from "./folder-lock.js";
import type { Storage, Stored } from "./storage.js";
import { files, isMissing, writeWhole } from "./write-whole.js";

const JOURNAL = /^journal-(\d+)\.log$/;
const SNAPSHOT = /^snapshot-(\d+)\.trefoil$/;
const EITHER_OR_TEMPORARY = /^(?:snapshot|journal)-(\d+)\.(?:trefoil|log)(\.\d+\.tmp)?$/;

class FolderStorage implements Storage {
  readonly #folder: string;
  readonly #lock: FolderLock | undefined;
  #generation = 0;
  #journal: FileHandle | undefined;
  /**
   * True after a takeover. The earlier writer may be stalled in the middle of one last write, to the current
   * generation or the next. So the store is rewritten two generations on, where that write cannot reach it.
   */
  needsRewrite: boolean;

  constructor(folder: string, lock: FolderLock | undefined) {
    this.#folder = folder;
    this.#lock = lock;
    this.needsRewrite = lock?.tookOver ?? false;
  }

  async read(): Promise<Stored> {
    for (;;) {
      const generation = await this.#latest(JOURNAL);
      this.#generation = generation;
      if (generation === 0) {
        // A first snapshot without a journal is an interrupted creation of an empty store.
        if ((await this.#latest(SNAPSHOT)) > 1) throw new Error("its journal is missing");
        return { journal: new Uint8Array() };
      }
      try {
        return {
          journal: await files().readFile(this.#journalPath(generation)),
          snapshot: await files().readFile(this.#snapshotPath(generation)),
        };
      } catch (error) {
        const wasCompacted = isMissing(error) && (await this.#latest(JOURNAL)) !== generation;
        if (!wasCompacted) throw error;
      }
    }
  }

  async append(frames: Uint8Array): Promise<void> {
    await this.#lock?.check();
    this.#journal ??= await files().open(this.#journalPath(this.#generation), "a");
    await this.#journal.appendFile(frames);
    await this.#journal.datasync();
    await this.#lock?.check();
  }

  async replace(snapshot: Uint8Array, journal: Uint8Array, keepOld: boolean): Promise<void> {
    await this.#lock?.check();
    await this.#journal?.close();
    this.#journal = undefined;
    const old = this.#generation;
    const next = old + (this.needsRewrite ? 2 : 1);
    for (const path of keepOld ? [this.#snapshotPath(old), this.#journalPath(old)] : [])
      await files().copyFile(path, `${path}.damaged`);
    await writeWhole(this.#snapshotPath(next), snapshot);
    await writeWhole(this.#journalPath(next), journal);
    this.#generation = next;
    this.needsRewrite = false;
    await this.#lock?.check();
    await this.#removeOutdated();
  }

  async close(): Promise<void> {
    await this.#journal?.close();
    await this.#lock?.release();
  }

  #snapshotPath(generation: number): string {
    return `${this.#folder}/snapshot-${generation}.trefoil`;
  }

  #journalPath(generation: number): string {
    return `${this.#folder}/journal-${generation}.log`;
  }

  /** The greatest generation among the files of one kind, or 0. */
  async #latest(kind: RegExp): Promise<number> {
    const names = await files().readdir(this.#folder);
    return Math.max(0, ...names.map((name) => Number(kind.exec(name)?.[1] ?? 0)));
  }

  async #removeOutdated(): Promise<void> {
    for (const name of await files().readdir(this.#folder)) {
      const [, generation, temporary] = EITHER_OR_TEMPORARY.exec(name) ?? [];
      const isOutdated =
        Number(generation) < this.#generation || (temporary && Number(generation) === this.#generation);
      if (isOutdated) await files().rm(`${this.#folder}/${name}`, { force: true });
    }
  }
}

export async function openFolder(path: string, readOnly: boolean): Promise<Storage> {
  if (path === "") throw new Error("its name is empty");
  const folder = absolutePath(path);
  if (readOnly) return new FolderStorage(folder, undefined);
  await files().mkdir(folder, { recursive: true });
  return new FolderStorage(folder, await lockFolder(folder));
}
