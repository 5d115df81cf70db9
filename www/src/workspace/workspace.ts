// One body of data with its edits: a collection of the site, the visitor's own, or a link's.
import type { LoadReport, Progress } from "trefoil";
import { type AsyncStore, TrefoilError } from "trefoil/worker";
import { type OpenedStore, openStore } from "./open-store";
import { type Collection, recall, remember, storageName } from "./settings";

export const OWN = "own";

export interface Load {
  name: string;
  progress?: Progress;
  cancel(): void;
}

export interface Notice {
  title: string;
  detail: string;
  retry?: (() => void) | undefined;
}

type Warnings = Record<string, Pick<LoadReport, "warnings" | "warningCount">>;

/** A workspace that is opened again must wait until its store has been closed. */
let closing: Promise<unknown> = Promise.resolve();

export class Workspace {
  opened: OpenedStore | undefined;
  /** False until the store is open and its first data has loaded or failed. */
  isReady = false;
  /** Goes up with every change of the data. */
  revision = 0;
  size = 0;
  /** The languages in which to show labels, the preferred one first. */
  languages = [...navigator.languages];
  loads: Load[] = [];
  notices: Notice[] = [];
  warnings: Warnings;
  /** The dropped files, in which a line can be looked up for as long as the page is open. */
  readonly files = new Map<string, File>();
  onChange: () => void = () => {};
  #isClosed = false;
  readonly #started: Promise<void>;

  constructor(
    readonly id: string,
    readonly collection: Collection | undefined,
    readonly linked: string[],
    recover = false,
  ) {
    this.warnings = recall(`${id} warnings`) ?? {};
    this.#started = this.#start(recover);
  }

  get store(): AsyncStore {
    if (!this.opened) throw new Error("The store could not be opened");
    return this.opened.store;
  }

  /** A store that can be edited, or nothing if the visitor declines to fetch the whole data. */
  async editable(): Promise<AsyncStore | undefined> {
    return this.store;
  }

  get isReadOnly(): boolean {
    return this.opened?.trouble?.kind === "in-use";
  }

  async #start(recover: boolean): Promise<void> {
    await closing;
    await this.attempt("The store could not be opened", async () => {
      this.opened = await openStore(storageName(this.id), this.collection?.prefixes, recover);
      if (this.collection?.profile) await this.store.setProfile(this.collection.profile);
      await this.store.subscribe(() => void this.#changed());
      this.size = await this.store.size;
      if (!this.isReadOnly && !this.#isClosed) await this.loadOwnData();
    });
    this.isReady = true;
    this.onChange();
  }

  /** Loads what the collection or the link names, unless the saved store has it already. */
  async loadOwnData(): Promise<void> {
    const { collection, store } = this;
    const earlier = recall<string>(`${this.id} url`);
    if (collection && (this.size === 0 || earlier !== collection.url)) {
      const outdated = earlier ? await store.sourcesFrom(earlier) : [];
      const report = await this.#load(collection.url, collection.title);
      if (!report) return;
      for (const source of outdated) if (!report.sources.includes(source)) await store.unload(source);
      await store.clearHistory();
      await store.flush();
      if (!this.opened?.trouble) remember(`${this.id} url`, collection.url);
    }
    const bringUpToDate = async (url: string): Promise<unknown> => {
      const [source] = await store.sourcesFrom(url);
      return source === undefined ? this.#load(url, url) : this.reload(source, true);
    };
    await Promise.all(this.linked.map(bringUpToDate));
    if (this.linked.length > 0) await store.clearHistory();
  }

  async #changed(): Promise<void> {
    if (this.#isClosed) return;
    this.size = await this.store.size;
    this.revision++;
    this.onChange();
    await this.attempt("Your changes could not be saved. Download them under Data before you leave", () =>
      this.store.flush(),
    );
  }

  /** Does some work, and shows its failure as a notice. */
  async attempt<T>(title: string, work: () => Promise<T>, retry?: () => void): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if ((error as Error).name !== "AbortError")
        this.notices = [
          ...this.notices.filter((notice) => notice.title !== title),
          { title, detail: (error as Error).message, retry },
        ];
      this.onChange();
      return undefined;
    }
  }

  dismiss(notice: Notice): void {
    this.notices = this.notices.filter((other) => other !== notice);
    this.onChange();
  }

  /** Runs a load, and shows its progress and a button to cancel it. */
  async track<T>(
    name: string,
    work: (options: { signal: AbortSignal; onProgress(progress: Progress): void }) => Promise<T>,
    retry?: () => void,
  ): Promise<T | undefined> {
    const aborter = new AbortController();
    const load: Load = { name, cancel: () => aborter.abort() };
    const onProgress = (progress: Progress): void => {
      load.progress = progress;
      this.onChange();
    };
    this.loads = [...this.loads, load];
    this.onChange();
    const result = await this.attempt(
      `${name} could not be loaded`,
      () => work({ signal: aborter.signal, onProgress }),
      retry,
    );
    this.loads = this.loads.filter((other) => other !== load);
    this.onChange();
    return result;
  }

  async #load(input: string | File, name: string): Promise<LoadReport | undefined> {
    const report = await this.track(
      name,
      (options) => this.store.load(input, options),
      () => void this.#load(input, name),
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
    await this.#started;
    await Promise.all(inputs.map((input) => this.#load(input, typeof input === "string" ? input : input.name)));
  }

  /** Whether the source had changed. With `quietly`, being offline is no failure. */
  async reload(source: string, quietly = false): Promise<boolean | undefined> {
    const file = this.files.get(source);
    if (file) return (await this.#load(file, file.name)) && true;
    const offline = (error: unknown): LoadReport[] => {
      if (quietly && error instanceof TrefoilError && error.code === "network") return [];
      throw error;
    };
    const reports = await this.track(source, (options) => this.store.refresh(source, options).catch(offline));
    for (const report of reports ?? []) this.#noteWarnings(report);
    return reports && reports.length > 0;
  }

  close(): void {
    this.#isClosed = true;
    this.onChange = () => {};
    for (const load of this.loads) load.cancel();
    closing = this.#started
      .then(() => this.opened?.store.close())
      .catch((error) => console.error("The store could not be closed:", error));
  }
}
