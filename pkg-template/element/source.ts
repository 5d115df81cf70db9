// The data that an element's `src` names: pages, which are read as needed, or documents, which are loaded whole.
import { openPages, type Pages } from "../pages/index.js";
import { isManifest, manifestUrl, mayNamePages } from "../pages/manifest.js";
import { type AsyncStore, createStore } from "../worker/index.js";

/** The URL of a folder may as well be that of a document, so the host is asked whether it has a manifest. */
async function namesPages(url: URL, signal: AbortSignal): Promise<boolean> {
  if (!/^https?:$/.test(url.protocol) || !mayNamePages(url)) return false;
  const manifest = manifestUrl(url);
  if (manifest.pathname === url.pathname) return true;
  try {
    const response = await fetch(manifest, { signal });
    return isManifest(new Uint8Array(await response.arrayBuffer()));
  } catch {
    return false;
  }
}

export class Source {
  readonly #urls: string[];
  readonly #onProgress: (triples: number) => void;
  readonly #aborter = new AbortController();
  #pages: Promise<Pages | undefined> | undefined;
  #whole: Promise<AsyncStore> | undefined;

  constructor(src: string | null, onProgress: (triples: number) => void) {
    this.#urls = src?.match(/\S+/g) ?? [];
    this.#onProgress = onProgress;
  }

  /** All the data, in a store that can be edited. */
  whole(): Promise<AsyncStore> {
    this.#whole ??= this.#load();
    return this.#whole;
  }

  /** What to search: the pages, until somebody has asked for the whole data. */
  async reader(): Promise<Pages | AsyncStore> {
    if (this.#whole) return this.#whole;
    this.#pages ??= this.#openPages().catch((error: unknown) => {
      // The next search tries again.
      this.#pages = undefined;
      throw error;
    });
    return (await this.#pages) ?? this.whole();
  }

  close(): void {
    this.#aborter.abort();
    // What failed to open has closed itself, and its error has been shown.
    for (const opening of [this.#pages, this.#whole]) opening?.then((store) => store?.close()).catch(() => {});
  }

  async #openPages(): Promise<Pages | undefined> {
    const [{ signal }, [only, other]] = [this.#aborter, this.#urls];
    if (!only || other) return undefined;
    const url = new URL(only, document.baseURI);
    return (await namesPages(url, signal)) ? openPages(url, { signal }) : undefined;
  }

  async #load(): Promise<AsyncStore> {
    const { signal } = this.#aborter;
    const store = await createStore();
    try {
      for (const url of this.#urls)
        await store.load(url, { signal, onProgress: ({ triples }) => this.#onProgress(triples) });
    } catch (error) {
      await store.close();
      throw error;
    }
    return store;
  }
}
