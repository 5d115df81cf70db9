// The entry "trefoil/element": <trefoil-search src="data.trefoil">, a search box with its results.
import { type AsyncStore, createStore, TrefoilError } from "../worker/index.js";
import { create, hitTable } from "./markup.js";
import { STYLE } from "./style.js";

const DEFAULT_LIMIT = 20;
const DEBOUNCE_MS = 200;

// Server-side rendering imports this module too, where there is no HTMLElement.
const Base: typeof HTMLElement = globalThis.HTMLElement ?? Object;

/**
 * Attributes: `src`, one or more URLs with spaces between; `query`, the first search; `placeholder`;
 * and `limit`, the hits on a page. It sends `trefoil-results` and `trefoil-error` events.
 */
export class TrefoilSearchElement extends Base {
  static readonly observedAttributes = ["src", "query", "placeholder"];

  readonly #input = create("input", {
    type: "search",
    part: "input",
    "aria-label": "Search",
    list: "suggestions",
    autocomplete: "off",
    spellcheck: "false",
  });
  readonly #suggestions = create("datalist", { id: "suggestions" });
  readonly #status = create("p", { role: "status", part: "status" });
  readonly #results = create("div", { part: "results" });
  #store: Promise<AsyncStore> | undefined;
  #loadAborter = new AbortController();
  #searchAborter = new AbortController();
  #debounceTimer: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    super();
    const form = create(
      "form",
      { role: "search" },
      this.#input,
      create("button", { part: "button" }, "Search"),
      this.#suggestions,
    );
    const root = this.attachShadow({ mode: "open" });
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    root.adoptedStyleSheets = [sheet];
    root.append(form, this.#status, this.#results);
    form.onsubmit = (event) => {
      event.preventDefault();
      void this.#search();
    };
    this.#input.oninput = () => {
      clearTimeout(this.#debounceTimer);
      this.#debounceTimer = setTimeout(() => void this.#search({ typing: true }), DEBOUNCE_MS);
    };
  }

  /** The element's store, once its data has loaded. */
  get store(): Promise<AsyncStore> {
    this.#store ??= this.#load();
    return this.#store;
  }

  connectedCallback(): void {
    void this.#search();
  }

  disconnectedCallback(): void {
    // An element that is only being moved is connected again by then, and keeps its data.
    queueMicrotask(() => {
      if (!this.isConnected) this.#closeStore();
    });
  }

  attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    if (name === "placeholder") this.#input.placeholder = value ?? "";
    if (name === "query") this.#input.value = value ?? "";
    if (name === "src") this.#closeStore();
    if (name !== "placeholder" && this.isConnected) void this.#search();
  }

  #closeStore(): void {
    this.#searchAborter.abort();
    this.#loadAborter.abort();
    this.#loadAborter = new AbortController();
    // If the load failed, it has closed the store and the error has been shown.
    this.#store?.then((store) => store.close()).catch(() => {});
    this.#store = undefined;
  }

  async #load(): Promise<AsyncStore> {
    const { signal } = this.#loadAborter;
    const store = await createStore();
    const onProgress = ({ triples }: { triples: number }): void => {
      this.#status.textContent = `Loading… ${triples.toLocaleString()} triples`;
    };
    try {
      for (const url of this.getAttribute("src")?.match(/\S+/g) ?? []) await store.load(url, { signal, onProgress });
    } catch (error) {
      await store.close();
      throw error;
    }
    return store;
  }

  /** While the user is `typing`, it also offers completions, and shows no error for an unfinished search. */
  async #search({ typing = false, pages = 1 } = {}): Promise<void> {
    clearTimeout(this.#debounceTimer);
    this.#searchAborter.abort();
    this.#searchAborter = new AbortController();
    const { signal } = this.#searchAborter;
    const text = this.#input.value;
    try {
      const store = await this.store;
      if (typing) {
        const { start, items } = await store.complete(text, undefined, { limit: 8 });
        this.#suggestions.replaceChildren(
          ...items.map((item) => create("option", { value: text.slice(0, start) + item.text })),
        );
      }
      const limit = (Number.parseInt(this.getAttribute("limit") ?? "", 10) || DEFAULT_LIMIT) * pages;
      const result = text.trim()
        ? await store.search(text, { limit, signal, languages: [...navigator.languages] })
        : undefined;
      const related = (await result?.related) ?? [];
      signal.throwIfAborted();
      this.#status.textContent = result
        ? `${result.total.toLocaleString()} ${result.total === 1 ? "hit" : "hits"}`
        : "";
      this.#results.replaceChildren();
      if (!result) return;
      if (result.hits.length > 0) this.#results.append(hitTable("Hits", result.hits, result.columns));
      if (result.hits.length === limit && limit < result.total) {
        const more = create("button", { type: "button", part: "button" }, "Show more");
        more.onclick = () => void this.#search({ pages: pages + 1 });
        this.#results.append(more);
      }
      if (related.length > 0) this.#results.append(hitTable("Related", related, result.columns));
      this.dispatchEvent(new CustomEvent("trefoil-results", { detail: result, bubbles: true }));
    } catch (error) {
      const isUnfinished =
        typing && error instanceof TrefoilError && (error.code === "syntax" || error.code === "unknown-name");
      if (signal.aborted || isUnfinished) return;
      this.#status.textContent = (error as Error).message;
      this.#results.replaceChildren();
      this.dispatchEvent(new CustomEvent("trefoil-error", { detail: error, bubbles: true }));
    }
  }
}

declare global {
  interface HTMLElementTagNameMap {
    "trefoil-search": TrefoilSearchElement;
  }
}

if (globalThis.customElements && !customElements.get("trefoil-search"))
  customElements.define("trefoil-search", TrefoilSearchElement);
