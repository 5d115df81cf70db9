// The public face of a store. Each method is documented here or in `StoreReader`, and delegates to a module of this folder.

import type * as RDF from "@rdfjs/types";
import type { UpdateOptions } from "../engine/settings.js";
import { startEngine } from "../engine/start.js";
import { factory, type Term } from "../terms.js";
import type { Change } from "./changes.js";
import type { Input, LoadOptions, LoadReport } from "./documents.js";
import type { Changes, QuadLike, Replacement } from "./edit.js";
import * as edit from "./edit.js";
import type { StoreOptions } from "./lifecycle.js";
import * as lifecycle from "./lifecycle.js";
import * as prefixes from "./prefixes.js";
import * as profiles from "./profile.js";
import { StoreReader } from "./reader.js";
import type { RefreshOptions } from "./sources.js";
import * as sources from "./sources.js";
import { type StoreState, states } from "./state.js";
import type { HistoryEntry, TransactionOptions } from "./transactions.js";
import * as transactions from "./transactions.js";
import type { TripleFilter } from "./triples.js";

export class Store extends StoreReader implements RDF.DatasetCore {
  readonly #state: StoreState;

  /** @internal */
  constructor(state: StoreState) {
    super(state);
    this.#state = state;
    states.set(this, state);
  }

  // Sources

  /** Reads a document or a snapshot as it arrives. It is atomic: after a failure the store is as it was. */
  load(input: Input, options: LoadOptions = {}): Promise<LoadReport> {
    return sources.load(this.#state, input, options);
  }

  /** Reads a document from a string. */
  parse(document: string, options: LoadOptions = {}): LoadReport {
    return sources.parse(this.#state, document, options);
  }

  /**
   * Loads again the sources that have changed, or just one. A source whose new document is broken
   * keeps its triples; the first such error is thrown once the others are done.
   */
  refresh(source?: string, options: RefreshOptions = {}): Promise<LoadReport[]> {
    return sources.refresh(this.#state, source, options);
  }

  /** The sources that were loaded from an address. For a snapshot, those are the ones that it was saved with. */
  sourcesFrom(address: string | URL): string[] {
    return sources.loadedFrom(this.#state.engine, address);
  }

  /** Removes a source, or all the sources that came from a snapshot's address, and returns the number of their quads. */
  unload(source: string): number {
    return sources.unload(this.#state, source);
  }

  // Triples

  /** A counter that increases with every change. */
  get generation(): number {
    return this.#state.engine.generation();
  }

  /** A blank node that is in no store yet. */
  blankNode(): RDF.BlankNode {
    return factory.blankNode();
  }

  // Prefixes

  /** Defines a prefix. No document overrides it. */
  registerPrefix(prefix: string, namespace: string): void {
    prefixes.register(this.#state, prefix, namespace);
  }

  // Searches and queries

  /** Replaces the option `profile`. Its prefixed names may use the prefixes of what has been loaded. */
  setProfile(profile: profiles.Profile): void {
    profiles.set(this.#state, profile);
  }

  // Edits

  /** Commits on return and reverts on a throw. It nests, and reads inside see its changes. */
  transaction<T>(work: () => T, options: TransactionOptions = {}): T {
    return transactions.transaction(this.#state, work, options);
  }

  /** Adds a quad, with "user" as its source. */
  add(quad: QuadLike): this {
    edit.editQuad(this.#state, "add", quad);
    return this;
  }

  /** Removes a quad, whichever sources state it. */
  delete(quad: QuadLike): this {
    edit.editQuad(this.#state, "delete", quad);
    return this;
  }

  /** Deletes some quads and then adds some, as one transaction. Unlike `transaction`, it works through a worker. */
  apply(changes: Changes, options?: TransactionOptions): void {
    edit.apply(this.#state, changes, options);
  }

  /** Removes the quads that match, and returns their number. With `source`, what other sources state stays. */
  removeMatches(filter: TripleFilter): number {
    return edit.removeMatches(this.#state, filter);
  }

  /** Gives the quads that match another subject, predicate or object, and returns their number. */
  replace(filter: TripleFilter, terms: Replacement): number {
    return edit.replace(this.#state, filter, terms);
  }

  /** Removes every triple in which the resource is subject, predicate or object, and returns their number. */
  deleteResource(resource: Term, options?: TransactionOptions): number {
    return edit.deleteResource(this.#state, resource, options);
  }

  /** SPARQL Update, as one transaction. */
  update(update: string, options: UpdateOptions & TransactionOptions = {}): void {
    edit.update(this.#state, update, options);
  }

  /** Undoes the latest outermost transaction. False if there is none. */
  undo(): boolean {
    return transactions.step(this.#state, "undo");
  }

  redo(): boolean {
    return transactions.step(this.#state, "redo");
  }

  get canUndo(): boolean {
    return transactions.history(this.#state.engine, "undo", 1).length > 0;
  }

  get canRedo(): boolean {
    return transactions.history(this.#state.engine, "redo", 1).length > 0;
  }

  /** What can be undone and redone, the next first. */
  history(): { undo: HistoryEntry[]; redo: HistoryEntry[] } {
    const { engine } = this.#state;
    return { undo: transactions.history(engine, "undo"), redo: transactions.history(engine, "redo") };
  }

  /** Clears the undo and redo history, and frees its memory. */
  clearHistory(): void {
    this.#state.engine.clearHistory();
  }

  /** Calls the listener once after each commit, undo and redo. Returns the function that unsubscribes. */
  subscribe(listener: (change: Change) => void): () => void {
    return this.#state.listeners.subscribe(listener);
  }

  // Persistence

  /** What was damaged, if the store was opened with `recover`. */
  get damage(): string[] {
    return [...(this.#state.persister?.damage ?? [])];
  }

  /** Resolves once all that is committed would survive a crash. */
  flush(): Promise<void> {
    return lifecycle.flush(this.#state);
  }

  /** Compacts the journal into a new snapshot now. That also happens by itself. */
  compactJournal(): Promise<void> {
    return lifecycle.compactJournal(this.#state);
  }

  /** The stored transactions since the latest compaction, the oldest first. */
  journal(): Promise<HistoryEntry[]> {
    return lifecycle.journalEntries(this.#state);
  }

  /** The transactions of `journal` as bytes, for `replay`. */
  exportJournal(): Promise<Uint8Array> {
    return lifecycle.exportJournal(this.#state);
  }

  /** Makes the changes of an exported journal, as one transaction, and returns how many it held. */
  replay(journal: Uint8Array): number {
    return lifecycle.replay(this.#state, journal);
  }

  /** Flushes, releases the storage's lock and frees the memory. If the flush fails, the store stays open. */
  close(): Promise<void> {
    return lifecycle.close(this.#state);
  }
}

/** Makes a store. It starts the wasm module by itself, in a page, a worker, a bundle or Node. */
export async function createStore(options: StoreOptions = {}): Promise<Store> {
  await startEngine(options.wasm);
  return new Store(await lifecycle.open(options));
}
