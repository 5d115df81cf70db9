// One body of data with its edits: a collection of the site, the visitor's own, or a link's.
// Published data is read from its pages until the visitor edits it, and from then on from a whole copy in their browser.
import type { LoadReport } from "trefoil";
import { openPages, type Pages, type ReadingStore, TrefoilError } from "trefoil/pages";
import type { AsyncStore } from "trefoil/worker";
import { quietFor } from "./activity";
import type { OpenedStore } from "./open-store";
import { openingStore } from "./opening-store";
import {
  discard,
  hasSavedCopy,
  hostedVersion,
  isWorthless,
  noteVersion,
  savedSources,
  savedVersion,
} from "./saved-copy";
import { type Collection, isPages, recall, remember, storageName } from "./settings";
import { StatusBoard } from "./status-board";

export const OWN = "own";

type Warnings = Record<string, Pick<LoadReport, "warnings" | "warningCount">>;

/** A workspace that is opened again must wait until its store has been closed. */
let closing: Promise<unknown> = Promise.resolve();

const preferredLanguages = (chosen: string | undefined): string[] => [
  ...(chosen ? [chosen] : []),
  ...navigator.languages,
];

export class Workspace extends StatusBoard {
  /** At most one of these two is there: the pages, or the whole data. */
  pages: Pages | undefined;
  opened: OpenedStore | undefined;
  /** The URL of the manifest, if the data is published as pages. */
  readonly pagesUrl: string | undefined;
  /** False until the store is open and its first data has loaded or failed. */
  isReady = false;
  /** Goes up with every change of the data or of the language. */
  revision = 0;
  size = 0;
  /** The languages in which to show labels, the preferred one first. */
  languages: string[];
  /** Takes the visitor's reply, while they are being asked whether to load the whole data. */
  consent: ((agrees: boolean) => void) | undefined;
  warnings: Warnings;
  /** The dropped files, in which a line can be looked up for as long as the page is open. */
  readonly files = new Map<string, File>();
  #isClosed = false;
  #started: Promise<void>;
  #leavingPages: Promise<void> | undefined;

  /** It always leads to the current store, and its calls wait until that is open. */
  readonly store: ReadingStore = openingStore(async () => {
    await this.#started;
    const store = this.opened?.store ?? this.pages;
    if (!store) throw new Error("The data could not be opened");
    return store;
  });

  constructor(
    readonly id: string,
    readonly collection: Collection | undefined,
    readonly linked: string[],
    recover = false,
  ) {
    super();
    const url = collection?.url ?? (linked.length === 1 ? linked[0] : undefined);
    this.pagesUrl = url && isPages(url) ? url : undefined;
    this.languages = preferredLanguages(recall(`${id} language`));
    this.warnings = recall(`${id} warnings`) ?? {};
    this.#started = this.#start(recover);
  }

  get isReadOnly(): boolean {
    return this.opened?.trouble?.kind === "in-use";
  }

  chooseLanguage(tag: string): void {
    remember(`${this.id} language`, tag);
    this.languages = preferredLanguages(tag);
    this.#revise();
  }

  /** A store that can be edited. There is none if the visitor declines to load the whole data, or if that fails. */
  async editable(): Promise<AsyncStore | undefined> {
    await this.#started;
    if (this.pages) {
      this.#leavingPages ??= this.#leavePages();
      await this.#leavingPages;
      this.#leavingPages = undefined;
    }
    return this.opened?.store;
  }

  /** Opens the data again after a failure, or loads it again after it has been removed. */
  async restart(): Promise<void> {
    const { opened } = this;
    if (opened) return this.attempt("The data could not be loaded", () => this.#loadOwnData(opened));
    this.isReady = false;
    this.notices = [];
    this.#started = this.#start(false);
    this.#revise();
  }

  async #start(recover: boolean): Promise<void> {
    await closing;
    const open = async (): Promise<void> => {
      const { id, collection, pagesUrl } = this;
      if (pagesUrl && (await this.#openPagesUnlessCopied(pagesUrl))) return;
      const opened = await this.#openStore(recover);
      if (pagesUrl && !opened.trouble && (await isWorthless(collection, opened.store))) {
        await discard(id, opened.store);
        return this.#usePages(this.#pagesAt(pagesUrl));
      }
      await this.#use(opened);
      await this.#loadOwnData(opened);
      this.size = await opened.store.size;
    };
    await this.attempt("The data could not be opened", open, () => void this.restart());
    this.isReady = true;
    this.onChange();
  }

  /** False if the visitor has a whole copy. Few have, and storage is slow to tell, so the pages start to open meanwhile. */
  async #openPagesUnlessCopied(url: string): Promise<boolean> {
    const aborter = new AbortController();
    const early = savedVersion(this.id) ? undefined : this.#pagesAt(url, aborter.signal);
    // A failure is reported below, unless the pages turn out not to be needed.
    early?.catch(() => {});
    if (await hasSavedCopy(this.id)) {
      aborter.abort();
      early?.then((pages) => pages.close()).catch(() => {});
      return false;
    }
    await this.#usePages(early ?? this.#pagesAt(url));
    return true;
  }

  #pagesAt(url: string, signal?: AbortSignal): Promise<Pages> {
    return openPages(url, { signal, onUpdate: () => this.#revise() });
  }

  async #usePages(opening: Promise<Pages>): Promise<void> {
    this.pages = await opening;
    this.size = await this.pages.size;
  }

  async #openStore(recover: boolean): Promise<OpenedStore> {
    const { openStore } = await import("./open-store");
    const opened = await openStore(storageName(this.id), this.collection?.prefixes, recover);
    if (this.collection?.profile) await opened.store.setProfile(this.collection.profile);
    return opened;
  }

  async #use(opened: OpenedStore): Promise<void> {
    await opened.store.subscribe(() => void this.#changed(opened.store));
    this.size = await opened.store.size;
    this.opened = opened;
  }

  /** The pages go on answering until the whole data has loaded, and stay if it does not. */
  async #leavePages(): Promise<void> {
    const agrees = await new Promise<boolean>((resolve) => {
      this.consent = resolve;
      this.onChange();
    });
    this.consent = undefined;
    this.onChange();
    if (!agrees) return;
    await this.attempt("The data could not be opened for editing", async () => {
      const opened = await this.#openStore(false);
      try {
        await this.#loadOwnData(opened);
        if (!this.#isClosed && (await opened.store.size) > 0) await this.#use(opened);
      } finally {
        if (!this.opened) await opened.store.close();
      }
    });
    if (!this.opened) return;
    const { pages } = this;
    this.pages = undefined;
    this.#revise();
    // Views abort their calls when they are drawn anew. Closing sooner would show those calls as failures.
    void quietFor(1000).then(() => pages?.close());
  }

  /** Loads what the collection or the link names, unless the saved store has it already. */
  async #loadOwnData({ store, trouble }: OpenedStore): Promise<void> {
    if (trouble?.kind === "in-use" || this.#isClosed) return;
    const { id, collection } = this;
    if (collection) {
      const version = await hostedVersion(collection);
      if (version === savedVersion(id) && (await store.size) > 0) return;
      const outdated = await savedSources(id, store);
      const report = await this.#load(store, collection.url, collection.title, () => void this.#loadAgain());
      if (!report) return;
      for (const source of outdated) if (!report.sources.includes(source)) await store.unload(source);
      await store.clearHistory();
      await store.flush();
      if (!trouble) noteVersion(id, version);
    }
    const bringUpToDate = async (url: string): Promise<unknown> => {
      const [source] = await store.sourcesFrom(url);
      return source === undefined
        ? this.#load(store, url, url, () => void this.#loadAgain())
        : this.#refresh(store, source, true);
    };
    await Promise.all(this.linked.map(bringUpToDate));
    if (this.linked.length > 0) await store.clearHistory();
  }

  #loadAgain(): Promise<unknown> {
    return this.pages ? this.editable() : this.restart();
  }

  #revise(): void {
    this.revision++;
    this.onChange();
  }

  async #changed(store: AsyncStore): Promise<void> {
    if (this.#isClosed) return;
    this.size = await store.size;
    this.#revise();
    await this.attempt("Your changes could not be saved. Download them under Data before you leave", () =>
      store.flush(),
    );
  }

  async #load(
    store: AsyncStore,
    input: string | File,
    name: string,
    retry?: () => void,
  ): Promise<LoadReport | undefined> {
    const report = await this.track(
      name,
      (options) => store.load(input, options),
      retry ?? (() => void this.#load(store, input, name)),
    );
    if (report && input instanceof File) this.files.set(report.source, input);
    if (report) this.#noteWarnings(report);
    return report;
  }

  #noteWarnings({ source, warnings, warningCount }: LoadReport): void {
    this.warnings = { ...this.warnings, [source]: { warnings, warningCount } };
    remember(`${this.id} warnings`, this.warnings);
    this.onChange();
  }

  async add(inputs: (string | File)[]): Promise<void> {
    const store = await this.editable();
    if (!store) return;
    await Promise.all(inputs.map((input) => this.#load(store, input, typeof input === "string" ? input : input.name)));
  }

  /** Whether the source had changed. */
  async reload(source: string): Promise<boolean | undefined> {
    const [store, file] = [await this.editable(), this.files.get(source)];
    if (!store) return undefined;
    return file ? (await this.#load(store, file, file.name)) && true : this.#refresh(store, source, false);
  }

  /** With `quietly`, being offline is no failure. */
  async #refresh(store: AsyncStore, source: string, quietly: boolean): Promise<boolean | undefined> {
    const offline = (error: unknown): LoadReport[] => {
      if (quietly && error instanceof TrefoilError && error.code === "network") return [];
      throw error;
    };
    const reports = await this.track(source, (options) => store.refresh(source, options).catch(offline));
    for (const report of reports ?? []) this.#noteWarnings(report);
    return reports && reports.length > 0;
  }

  close(): void {
    this.#isClosed = true;
    this.onChange = () => {};
    for (const load of this.loads) load.cancel();
    this.consent?.(false);
    closing = Promise.all([this.#started, this.#leavingPages])
      .then(() => (this.opened?.store ?? this.pages)?.close())
      .catch((error) => console.error("The store could not be closed:", error));
  }
}
