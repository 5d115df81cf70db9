// The entry "trefoil/element": <trefoil-search src="pages/manifest.json">, a search box with its results.

import { TrefoilError } from "../error.js";
import type { Hit } from "../index.js";
import type { Pages } from "../pages/index.js";
import type { AsyncStore, ReadingStore } from "../worker/index.js";
import { fromTemplate, type HitHref, ownIri } from "./links.js";
import { button, type Choice, chip, create, facetGroup, hitTable, reading } from "./markup.js";
import { OfflineControl } from "./offline.js";
import { Source } from "./source.js";
import { STYLE } from "./style.js";

export type { HitHref };

type Answer = Awaited<ReturnType<ReadingStore["ask"]>>;
type CallOptions = { signal: AbortSignal; languages: string[] };

const SUGGESTIONS = 8;
const DEFAULT_LIMIT = 20;
const DEBOUNCE_MS = 200;

// Server-side rendering imports this module too, where there is no HTMLElement.
const Base: typeof HTMLElement = globalThis.HTMLElement ?? Object;

/**
 * Attributes: `src`, the URL of some pages or those of documents with spaces between; `query`, the first search;
 * `placeholder`; `limit`, the hits on a page; `facets`, empty or with properties between commas; and `hit-href`, the
 * address of a hit's page with `{id}`, `{iri}` or `{label}` in it. With `offline`, pages are completed in the
 * background after the first answer. It sends `trefoil-results` and `trefoil-error` events.
 */
export class TrefoilSearchElement extends Base {
  static readonly observedAttributes = ["src", "query", "placeholder", "facets", "hit-href", "offline"];

  /** Gives the address of a hit's page, in place of the attribute `hit-href`. */
  declare hitHref: HitHref | undefined;

  readonly #input = create("input", {
    type: "search",
    part: "input",
    "aria-label": "Search",
    list: "suggestions",
    autocomplete: "off",
    spellcheck: "false",
  });
  readonly #suggestions = create("datalist", { id: "suggestions" });
  readonly #status = create("p", { role: "status", part: "status", tabindex: "-1" });
  readonly #reading = create("p", { part: "reading" });
  readonly #chips = create("div", { part: "chips" });
  readonly #facets = create("div", { part: "facets" });
  readonly #results = create("div", { part: "results" });
  #source: Source | undefined;
  #offline: OfflineControl | undefined;
  /** Each narrows the one before it. */
  #choices: Choice[] = [];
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
    root.append(form, this.#reading, this.#status, this.#chips, this.#facets, this.#results);
    form.onsubmit = (event) => {
      event.preventDefault();
      void this.#search();
    };
    this.#input.oninput = () => {
      this.#choices = [];
      clearTimeout(this.#debounceTimer);
      this.#debounceTimer = setTimeout(() => void this.#search({ typing: true }), DEBOUNCE_MS);
    };
  }

  /** The element's store, once its data has loaded. Pages are loaded whole for it, and searches then use it. */
  get store(): Promise<AsyncStore> {
    return this.#openSource().whole();
  }

  /** What the element searches, for reading only. Pages fetch no more for it than each call touches. */
  get reader(): Promise<ReadingStore> {
    return this.#openSource().reader();
  }

  connectedCallback(): void {
    void this.#search();
  }

  disconnectedCallback(): void {
    // An element that is only being moved is connected again by then, and keeps its data.
    queueMicrotask(() => {
      if (!this.isConnected) this.#closeSource();
    });
  }

  attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    if (name === "placeholder") this.#input.placeholder = value ?? "";
    if (name === "query") this.#input.value = value ?? "";
    if (name === "query" || name === "src") this.#choices = [];
    if (name === "src") this.#closeSource();
    if (name === "offline" && value === null) this.#stopKeeping();
    if (name !== "placeholder" && this.isConnected) void this.#search();
  }

  #openSource(): Source {
    this.#source ??= new Source(this.getAttribute("src"), (triples) => {
      this.#status.textContent = `Loading… ${triples.toLocaleString()} triples`;
    });
    return this.#source;
  }

  #closeSource(): void {
    this.#searchAborter.abort();
    this.#stopKeeping();
    this.#source?.close();
    this.#source = undefined;
  }

  #keepOffline(store: Pages | AsyncStore): void {
    if (this.#offline || !this.hasAttribute("offline") || !("download" in store)) return;
    const control = new OfflineControl(store);
    this.#offline = control;
    this.#results.after(control.element);
    control.start().catch((error: unknown) => this.#offline === control && this.#report(error));
  }

  #stopKeeping(): void {
    this.#offline?.stop();
    this.#offline?.element.remove();
    this.#offline = undefined;
  }

  /** While the user is `typing`, it also offers completions, and shows no error for an unfinished search. */
  async #search({ typing = false, pages = 1 } = {}): Promise<void> {
    clearTimeout(this.#debounceTimer);
    this.#searchAborter.abort();
    this.#searchAborter = new AbortController();
    const options = { signal: this.#searchAborter.signal, languages: [...navigator.languages] };
    const text = this.#choices.at(-1)?.search ?? this.#input.value;
    const limit = (Number.parseInt(this.getAttribute("limit") ?? "", 10) || DEFAULT_LIMIT) * pages;
    try {
      const store = await this.#openSource().reader();
      // The box works without completions, and a failure of the data shows in the search.
      if (typing) this.#suggest(store, text, options).catch(() => {});
      const answer = text.trim() ? await store.ask(text, { ...options, limit }) : undefined;
      // On pages, related hits take many files, and so wait for a click.
      const related = "download" in store ? undefined : await answer?.related;
      options.signal.throwIfAborted();
      this.#clear(answer ? `${answer.total.toLocaleString()} ${answer.total === 1 ? "hit" : "hits"}` : "");
      if (!answer) return;
      this.#show(answer, related, limit < answer.total && (() => this.#searchAgain(pages + 1)));
      this.dispatchEvent(new CustomEvent("trefoil-results", { detail: answer, bubbles: true }));
      if (answer.total > 1) await this.#showFacets(store, answer, options);
      if (!options.signal.aborted) this.#keepOffline(store);
    } catch (error) {
      const isUnfinished =
        typing && error instanceof TrefoilError && (error.code === "syntax" || error.code === "unknown-name");
      if (options.signal.aborted || isUnfinished) return;
      this.#clear("");
      this.#report(error);
    }
  }

  /** After a click on a button that the new results replace, the focus goes to their count. */
  #searchAgain(pages = 1): void {
    this.#status.focus({ preventScroll: true });
    void this.#search({ pages });
  }

  async #suggest(store: ReadingStore, text: string, given: CallOptions): Promise<void> {
    const options = { ...given, limit: SUGGESTIONS };
    let texts: string[];
    if (text.includes("[")) {
      const { start, items } = await store.complete(text, undefined, options);
      texts = items.map((item) => text.slice(0, start) + item.text);
    } else texts = (await store.suggest(text, options)).map((suggestion) => suggestion.text);
    this.#suggestions.replaceChildren(...Array.from(new Set(texts), (value) => create("option", { value })));
  }

  #clear(status: string): void {
    this.#status.textContent = status;
    for (const part of [this.#reading, this.#chips, this.#facets, this.#results]) part.replaceChildren();
  }

  #report(error: unknown): void {
    this.#status.textContent = (error as Error).message;
    this.dispatchEvent(new CustomEvent("trefoil-error", { detail: error, bubbles: true }));
  }

  #show(answer: Answer, related: Hit[] | undefined, showMore: (() => void) | false): void {
    const template = this.getAttribute("hit-href");
    const hrefOf = this.hitHref ?? (template === null ? ownIri : fromTemplate(template));
    const table = (caption: string, hits: Hit[]): HTMLElement[] =>
      hits.length > 0 ? [hitTable(caption, hits, answer.columns, hrefOf)] : [];
    const showRelated = button(
      "button",
      async () => {
        try {
          const [found = create("p", { tabindex: "-1" }, "Nothing is related.")] = table(
            "Related",
            await answer.related,
          );
          showRelated.replaceWith(found);
          found.focus();
        } catch (error) {
          if (showRelated.isConnected) this.#report(error);
        }
      },
      "Show related",
    );
    const chooseReading = (search: string): void => {
      this.#input.value = search;
      this.#choices = [];
      this.#searchAgain();
    };
    const removeFrom = (at: number): void => {
      this.#choices = this.#choices.slice(0, at);
      this.#searchAgain();
    };
    this.#reading.append(...reading(answer, chooseReading));
    this.#chips.append(...this.#choices.map((choice, at) => chip(choice, () => removeFrom(at))));
    this.#results.append(
      ...table("Hits", answer.hits),
      ...(showMore ? [button("button", showMore, "Show more"), " "] : []),
      ...(related ? table("Related", related) : [showRelated]),
    );
  }

  async #showFacets(store: ReadingStore, { search, hits }: Answer, options: CallOptions): Promise<void> {
    const named = this.getAttribute("facets")?.trim();
    if (named === undefined) return;
    const choose = (choice: Choice): void => {
      this.#choices.push(choice);
      this.#searchAgain();
    };
    try {
      const facets = await store.facets(search, { ...options, ...(named && { properties: named.split(/\s*,\s*/) }) });
      options.signal.throwIfAborted();
      this.#facets.append(
        ...facets.filter(({ values }) => values.length > 0).map((facet) => facetGroup(facet, hits, choose)),
      );
    } catch (error) {
      // The hits stay.
      if (!options.signal.aborted) this.#report(error);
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
