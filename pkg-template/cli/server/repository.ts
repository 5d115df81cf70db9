// The store that is served, and who sees which changes.
//
// A transaction lasts over many requests, and others must not see its changes meanwhile. So the store holds the changes
// of one transaction at most: the one that used it last. They are taken out when any other request comes, and put back
// when the transaction goes on. No request ever waits for a transaction to end.
import type * as RDF from "@rdfjs/types";
import type { Change, Store } from "../../index.js";
import { quadText } from "../../term-text.js";
import { HttpError } from "./messages.js";

export interface RepositorySettings {
  id: string;
  writable: boolean;
  timeoutMs: number;
  maxBytes: number;
}

/** The store as one client sees it. Both methods are synchronous, since another request changes what the store holds. */
export interface Session {
  readonly settings: RepositorySettings;
  read<T>(work: (store: Store) => T): T;
  /** Makes a change whole or not at all. */
  write<T>(work: (store: Store) => T): T;
}

/** Whether each of some quads is to be in the store, by the quad's text. */
export type QuadStates = Map<string, { quad: RDF.Quad; present: boolean }>;

export class Repository implements Session {
  /** A store cannot forget a prefix, so those that a client has deleted are only left out of the list. */
  readonly deletedPrefixes = new Set<string>();
  readonly #store: Store;
  /** The transaction's changes that the store holds now, and the states that take them out again. */
  #applied: { changes: QuadStates; inverse: QuadStates } | undefined;

  constructor(
    store: Store,
    readonly settings: RepositorySettings,
  ) {
    this.#store = store;
  }

  /** The repository's path in RDF4J's protocol. */
  get path(): string {
    return `/repositories/${encodeURIComponent(this.settings.id)}`;
  }

  /** Reads what is committed, with a transaction's changes on top if they are given. */
  read<T>(work: (store: Store) => T, changes?: QuadStates): T {
    this.#switchTo(changes);
    return work(this.#store);
  }

  /** Commits a change at once, or adds it to a transaction's changes if they are given. */
  write<T>(work: (store: Store) => T, changes?: QuadStates): T {
    requireWritable(this);
    this.#switchTo(changes);
    return this.#change(() => work(this.#store));
  }

  commit(changes: QuadStates): void {
    this.#switchTo(changes);
    this.#applied = undefined;
  }

  #switchTo(changes: QuadStates | undefined): void {
    if (this.#applied?.changes === changes) return;
    const inverse = this.#applied?.inverse;
    if (inverse) this.#set(inverse);
    this.#store.clearHistory();
    this.#applied = undefined;
    if (!changes) return;
    this.#applied = { changes, inverse: new Map() };
    try {
      this.#change(() => this.#set(changes));
    } catch (error) {
      this.#applied = undefined;
      throw error;
    }
  }

  #set(states: QuadStates): void {
    this.#store.transaction(() => {
      for (const { quad, present } of states.values()) {
        if (present) this.#store.add(quad);
        else this.#store.delete(quad);
      }
    });
  }

  /** Runs a transaction of the store. If a client's transaction is applied, the change is recorded as part of it. */
  #change<T>(work: () => T): T {
    const heard: Change[] = [];
    const applied = this.#applied;
    const unsubscribe = applied && this.#store.subscribe((change) => heard.push(change));
    try {
      const result = this.#store.transaction(work);
      const { added = [], removed = [] } = heard[0]?.quads() ?? {};
      const record = (quad: RDF.Quad, present: boolean): void => {
        const key = quadText(quad);
        applied?.changes.set(key, { quad, present });
        if (!applied?.inverse.has(key)) applied?.inverse.set(key, { quad, present: !present });
      };
      for (const quad of removed) record(quad, false);
      for (const quad of added) record(quad, true);
      return result;
    } finally {
      unsubscribe?.();
      this.#store.clearHistory();
    }
  }
}

export function requireWritable({ settings }: Session): void {
  if (!settings.writable)
    throw new HttpError(403, "This server is read-only. Start it with --writable to accept changes");
}
