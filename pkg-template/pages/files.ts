// Getting the files of some pages, each checked: from memory, from what is kept, or from the folder.
import type { Folder, ReadOptions } from "./folder.js";
import { KeptFiles } from "./kept.js";
import { MANIFEST, type Manifest, parseManifest } from "./manifest.js";
import { unlessAborted, within } from "./waiting.js";

/** After this long without the host's manifest, the kept one is used. */
const MANIFEST_MS = 3000;

/** A request, which is cancelled once nobody waits for it. */
interface SharedRequest {
  file: Promise<Uint8Array>;
  aborter: AbortController;
  waiting: number;
}

export interface ManifestFile extends Manifest {
  file: Uint8Array;
}

export class PageFiles {
  /** Pages on disk need no copy. */
  readonly kept: KeptFiles | undefined;
  readonly #folder: Folder;
  readonly #check: (name: string, file: Uint8Array) => Promise<unknown>;
  readonly #requests = new Map<string, SharedRequest>();
  /** The latest files, the oldest first. They are asked for again after an eviction, and by the full module. */
  readonly #recent = new Map<string, Uint8Array>();
  #recentRoom: number;

  constructor(folder: Folder, check: (name: string, file: Uint8Array) => Promise<unknown>, recentBytes: number) {
    this.#folder = folder;
    this.#check = check;
    this.#recentRoom = recentBytes;
    this.kept = folder.isOnDisk ? undefined : new KeptFiles(folder);
  }

  /** The host's manifest, or the kept one if the host does not give one soon. */
  async manifest(signal: AbortSignal): Promise<ManifestFile> {
    const firstTry = this.#folder.readOnce(MANIFEST, (file) => this.#parse(file), { cache: "no-cache", signal });
    const hosted = firstTry.catch(() => undefined);
    const kept = await this.keptManifest();
    const file = await (kept ? within(MANIFEST_MS, hosted) : hosted);
    signal.throwIfAborted();
    return file ? this.#parse(file) : (kept ?? this.currentManifest(signal));
  }

  /** The host's manifest, past the HTTP cache. */
  async currentManifest(signal: AbortSignal): Promise<ManifestFile> {
    return this.#parse(await this.#folder.read(MANIFEST, (file) => this.#parse(file), { cache: "reload", signal }));
  }

  async keptManifest(): Promise<ManifestFile | undefined> {
    const file = await this.kept?.get(MANIFEST, (file) => this.#parse(file));
    return file && this.#parse(file);
  }

  /** A page or a root. Those who ask for the same one at the same time share a request. */
  async get(name: string, signal: AbortSignal, priority?: RequestPriority): Promise<Uint8Array> {
    signal.throwIfAborted();
    const recent = this.#recent.get(name);
    if (recent) return recent;
    const request = this.#requests.get(name) ?? this.#request(name, priority);
    request.waiting++;
    try {
      return await unlessAborted(request.file, signal);
    } finally {
      if (--request.waiting === 0) {
        this.#requests.delete(name);
        request.aborter.abort();
      }
    }
  }

  async close(): Promise<void> {
    this.#recent.clear();
    await this.kept?.flush();
  }

  #parse(file: Uint8Array): ManifestFile {
    return { ...parseManifest(file, this.#folder.urlOf(MANIFEST)), file };
  }

  #request(name: string, priority: RequestPriority | undefined): SharedRequest {
    const aborter = new AbortController();
    const request = { file: this.#read(name, { signal: aborter.signal, priority }), aborter, waiting: 0 };
    this.#requests.set(name, request);
    return request;
  }

  async #read(name: string, options: ReadOptions): Promise<Uint8Array> {
    const check = (file: Uint8Array): Promise<unknown> => this.#check(name, file);
    let file = await this.kept?.get(name, check);
    if (!file) {
      file = await this.#folder.read(name, check, options);
      this.kept?.offer(name, file);
    }
    this.#remember(name, file);
    return file;
  }

  #remember(name: string, file: Uint8Array): void {
    if (this.#recent.has(name)) return;
    this.#recent.set(name, file);
    this.#recentRoom -= file.length;
    for (const [oldest, { length }] of this.#recent) {
      if (this.#recentRoom >= 0) break;
      this.#recent.delete(oldest);
      this.#recentRoom += length;
    }
  }
}
