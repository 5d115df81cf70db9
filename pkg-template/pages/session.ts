// Open pages: which version of them is being read, and in which worker. Both can change during a visit.
import { inSource, TrefoilError } from "../error.js";
import { type Handle, ROOT } from "../worker/protocol.js";
import { type ManifestFile, PageFiles } from "./files.js";
import type { Folder } from "./folder.js";
import { MANIFEST } from "./manifest.js";
import type { FileSizes } from "./passes.js";
import { inParallel, Mutex, unlessAborted, withAborter, withRetries } from "./waiting.js";
import { leave, type ModuleOptions, type PagesWorker, startFullWorker, startSearchWorker } from "./workers.js";

export interface SessionOptions extends ModuleOptions {
  maxMemory: number;
  full?: ModuleOptions;
  onUpdate?: () => void;
}

/** One version of the pages, open in a worker. */
export interface OpenVersion {
  manifest: ManifestFile;
  rootFile: Uint8Array;
  worker: PagesWorker;
  engine: Handle<unknown>;
}

/** Far more requests than this at once exhaust a browser's or a process's resources. */
export const MAX_REQUESTS = 48;
/** The share of `maxMemory` that is spent, on top of it, on the latest files as they were fetched. */
const RECENT_SHARE = 1 / 8;

export class Session {
  readonly files: PageFiles;
  readonly #folder: Folder;
  readonly #options: SessionOptions;
  /** Aborts when the pages are closed. */
  readonly #closer = new AbortController();
  readonly #aborters = new Set<AbortController>();
  readonly #changes = new Mutex();
  #worker: Promise<PagesWorker>;
  #version: OpenVersion | undefined;
  #tidying: Promise<void> | undefined;

  constructor(folder: Folder, options: SessionOptions) {
    this.#folder = folder;
    this.#options = options;
    this.#worker = withRetries(() => startSearchWorker(options), this.#closer.signal);
    const check = async (name: string, file: Uint8Array): Promise<unknown> =>
      (await this.#worker).connection.call(ROOT, "checkPage", [name, file]);
    this.files = new PageFiles(folder, check, options.maxMemory * RECENT_SHARE);
  }

  get version(): OpenVersion {
    this.#closer.signal.throwIfAborted();
    return this.#version as OpenVersion;
  }

  /** The worker, the module and the files are all fetched at once. */
  async open(): Promise<void> {
    const openFiles = async (signal: AbortSignal): Promise<void> => {
      const manifest = await this.files.manifest(signal);
      try {
        await this.#replace(manifest, this.#worker, signal);
      } catch (error) {
        if (!(await this.#update(manifest.root, signal))) throw error;
      }
    };
    await Promise.all([this.#worker, this.#changes.run(() => this.abortable(undefined, openFiles))]);
  }

  /** Does some work with a signal that aborts when the given one does, or when the pages are closed. */
  async abortable<T>(
    given: AbortSignal | undefined,
    work: (signal: AbortSignal, abort: (reason: unknown) => void) => Promise<T>,
  ): Promise<T> {
    this.#closer.signal.throwIfAborted();
    return withAborter(given, (aborter) => {
      this.#aborters.add(aborter);
      const working = work(aborter.signal, (reason) => aborter.abort(reason));
      return unlessAborted(working, aborter.signal).finally(() => this.#aborters.delete(aborter));
    });
  }

  /** Moves the pages to the full module. Calls go on with the small one until that is ready. */
  async useFullModule(): Promise<void> {
    if (this.version.worker.isFull) return;
    const starting = withRetries(() => startFullWorker(this.#options.full), this.#closer.signal);
    await starting;
    await this.#change(async (signal) => {
      if (!this.version.worker.isFull) await this.#replace(this.version.manifest, starting, signal);
    });
  }

  /** After a file of a version has failed, moves to the host's version if that is another. False if it is not. */
  async replaceIfOutdated({ manifest }: OpenVersion): Promise<boolean> {
    return this.#change(async (signal) => {
      if (this.version.manifest.root !== manifest.root) return true;
      const isUpdated = await this.#update(manifest.root, signal);
      if (isUpdated && this.#options.onUpdate) queueMicrotask(this.#options.onUpdate);
      return isUpdated;
    });
  }

  /** The size of each file of the current version, with its root. */
  async sizes(): Promise<FileSizes> {
    const { worker, engine, manifest, rootFile } = this.version;
    return (await worker.connection.call<FileSizes>(engine, "files", [])).set(manifest.root, rootFile.length);
  }

  /** Drops the kept files that a version does not have, and the manifest of another version. */
  async dropAllBut(sizes: FileSizes): Promise<void> {
    const isCurrent = sizes.has((await this.files.keptManifest())?.root ?? "");
    await this.files.kept?.keepOnly(new Set([...sizes.keys(), ...(isCurrent ? [MANIFEST] : [])]));
  }

  async close(): Promise<void> {
    if (!this.#closer.signal.aborted) {
      this.#closer.abort(new TrefoilError("usage", "The pages are closed"));
      for (const aborter of this.#aborters) aborter.abort(this.#closer.signal.reason);
      this.#version?.worker.connection.release(this.#version.engine);
      this.#worker.then(leave, () => {});
    }
    await this.#tidying;
    await this.files.close();
  }

  /** Changes of version and of worker take turns, and go on when the call that asked for them is aborted. */
  #change<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    return this.#changes.run(() => this.abortable(undefined, work));
  }

  async #update(root: string, signal: AbortSignal): Promise<boolean> {
    const manifest = await this.files.currentManifest(signal).catch((error: unknown) => {
      // A manifest that is there and cannot be used says more than the failure of a file does.
      if (error instanceof TrefoilError && error.code === "snapshot") throw error;
    });
    if (!manifest || manifest.root === root) return false;
    await this.#replace(manifest, this.#worker, signal);
    return true;
  }

  /** Opens a version in a worker, in place of the one that is open. */
  async #replace(manifest: ManifestFile, starting: Promise<PagesWorker>, signal: AbortSignal): Promise<void> {
    const old = this.#version;
    const preloaded = new Map<string, Uint8Array>();
    const gettingRoot = old?.manifest === manifest ? old.rootFile : this.files.get(manifest.root, signal);
    // Preloading only saves time. A call that needs a page which fails here asks for it again, and gets the error.
    const preloading = inParallel(manifest.preload, MAX_REQUESTS, async (name) =>
      preloaded.set(name, await this.files.get(name, signal)),
    ).catch(() => {});
    const [worker, rootFile] = await Promise.all([starting, gettingRoot]);
    const { connection } = worker;
    const engine = await connection
      .call<Handle<unknown>>(ROOT, "openEngine", [manifest.root, rootFile, this.#options.maxMemory])
      .catch((error: unknown) => Promise.reject(inSource(error, this.#folder.urlOf(manifest.root))));
    await preloading;
    if (signal.aborted) connection.release(engine);
    signal.throwIfAborted();
    connection.call(engine, "preload", [preloaded]).catch(() => {});

    this.#worker = starting;
    this.#version = { manifest, rootFile, worker, engine };
    old?.worker.connection.release(old.engine);
    if (old && old.worker !== worker) leave(old.worker);
    if (old?.manifest !== manifest) this.#tidying = this.#keepManifest().catch(() => {});
  }

  async #keepManifest(): Promise<void> {
    const kept = await this.files.keptManifest();
    const { root, file } = (this.#version as OpenVersion).manifest;
    if (kept?.root === root) return;
    if (kept) await this.dropAllBut(await this.sizes());
    this.files.kept?.offer(MANIFEST, file);
  }
}
