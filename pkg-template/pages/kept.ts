// The files that are kept for use offline. Storage that is full, broken or forbidden only stops the keeping.
import { reasonOf, TrefoilError } from "../error.js";
import { nodeFiles } from "../input/address.js";
import type { Check, Folder } from "./folder.js";
import { diskShelf, indexedDbShelf, type Shelf } from "./shelves.js";
import { within } from "./waiting.js";

/** Storage that takes longer than this to list its files is not waited for. */
const LISTING_MS = 1500;

export class KeptFiles {
  readonly #shelf: Shelf;
  readonly #listed: Promise<unknown>;
  readonly #writes = new Map<string, Promise<void>>();
  #names = new Set<string>();
  /** A browser keeps all that is fetched. Node keeps nothing of a folder until a download of it has been started. */
  #keepsAll = !nodeFiles;

  constructor(folder: Folder) {
    this.#shelf = (nodeFiles ? diskShelf : indexedDbShelf)(folder.urlOf());
    this.#listed = within(
      LISTING_MS,
      this.names().then((names) => {
        this.#keepsAll ||= names.size > 0;
      }),
    );
  }

  /** What is kept now. Other tabs add to it, and the browser may clear it. */
  async names(): Promise<ReadonlySet<string>> {
    await this.flush();
    this.#names = new Set(await this.#shelf.names().catch(() => []));
    return this.#names;
  }

  /** A file that cannot be read, or that fails its check, counts as not kept. */
  async get(name: string, check: Check): Promise<Uint8Array | undefined> {
    await this.#listed;
    try {
      const file = this.#names.has(name) ? await this.#shelf.get(name) : undefined;
      if (file) await check(file);
      return file;
    } catch {
      return undefined;
    }
  }

  /** Keeps a file in the background, if files are being kept. */
  offer(name: string, file: Uint8Array): void {
    if (this.#keepsAll) this.#write(name, file).catch(() => {});
  }

  /** Keeps a file unless it is kept, or fails with a `storage` error. */
  async keep(name: string, file: Uint8Array): Promise<void> {
    try {
      await (this.#writes.get(name) ?? (this.#names.has(name) || this.#write(name, file)));
    } catch (cause) {
      throw new TrefoilError("storage", `The pages cannot be kept for use offline: ${reasonOf(cause)}`, { cause });
    }
  }

  /** Drops the files of other versions. */
  async keepOnly(wanted: Set<string>): Promise<void> {
    const unwanted = [...(await this.names())].filter((name) => !wanted.has(name));
    for (const name of unwanted) this.#names.delete(name);
    if (unwanted.length > 0) await this.#shelf.remove(unwanted).catch(() => {});
  }

  /** Waits for the writes in the background. */
  async flush(): Promise<void> {
    await Promise.allSettled(this.#writes.values());
  }

  #write(name: string, file: Uint8Array): Promise<void> {
    const write = this.#shelf.put(name, file).then(
      () => {
        this.#names.add(name);
        this.#keepsAll = true;
      },
      (error: unknown) => {
        this.#keepsAll = false;
        throw error;
      },
    );
    this.#writes.set(name, write);
    return write.finally(() => this.#writes.delete(name));
  }
}
