// Edits, transactions, undo and events.
import type * as RDF from "@rdfjs/types";
import { encodeResource, encodeTerm, optionalText, text, wrongArgument } from "../engine/argument.js";
import { PacketReader } from "../engine/packet.js";
import { plainQuads } from "../engine/selection.js";
import { encodeSettings, type QueryOptions, withHandle } from "../engine/settings.js";
import { TrefoilError } from "../error.js";
import type { Term } from "../terms.js";
import type { Commit } from "../wasm/trefoil.js";
import { engineOf } from "./core.js";
import { QueryLayer } from "./query.js";
import { select, type TripleFilter } from "./triples.js";

/** An RDF/JS quad, or the same with strings for IRIs and prefixed names. */
export interface QuadLike {
  subject: Term;
  predicate: Term;
  object: Term;
  graph?: Term;
}

export interface TransactionOptions {
  /** What the history and the journal call it. */
  description?: string;
}

export interface Change {
  kind: "commit" | "undo" | "redo";
  /** Quads that are there now and were not before. */
  added: number;
  removed: number;
  /** Lists those quads. It is not enumerable. */
  quads(): { added: RDF.Quad[]; removed: RDF.Quad[] };
}

export interface HistoryEntry {
  description?: string;
  /** In milliseconds since 1970. */
  time: number;
  added: number;
  removed: number;
}

/** @internal What a persisted store does around each outermost transaction. */
export const guardians = new WeakMap<object, { before(): void; after(): void }>();

/** UTF-8 has no form for half a character, so it would be stored as another. */
function whole(encoded: string): string {
  if (!encoded.isWellFormed()) throw new TrefoilError("usage", "A term has a lone surrogate, which is not text");
  return encoded;
}

const isThenable = (value: unknown): value is Promise<unknown> =>
  typeof (value as Promise<unknown> | null)?.then === "function";

export class EditLayer extends QueryLayer {
  #depth = 0;
  readonly #listeners = new Set<{ listener: (change: Change) => void }>();
  /** A listener may edit. Its change is told after the one that it is hearing of. */
  readonly #untold: Change[] = [];

  /** Commits on return and reverts on a throw. It nests, and reads inside see its changes. */
  transaction<T>(work: () => T, options: TransactionOptions = {}): T {
    const asynchronous = (): TrefoilError =>
      new TrefoilError("usage", "A transaction cannot be asynchronous. Await first, and then make the changes");
    if (typeof work !== "function") throw wrongArgument("work", "a function", work);
    if (work.constructor.name === "AsyncFunction") throw asynchronous();
    const description = optionalText(options.description, "description") ?? "";
    guardians.get(this)?.before();
    engineOf(this).begin();
    this.#depth++;
    let result: T;
    let commit: Commit | undefined;
    try {
      result = work();
      if (isThenable(result)) throw asynchronous();
      commit = engineOf(this).endTransaction(description, this.#listeners.size > 0);
    } catch (error) {
      engineOf(this).rollback();
      throw error;
    } finally {
      this.#depth--;
    }
    if (this.#depth === 0) this.#announce(commit);
    return result;
  }

  /** Adds a quad, with "user" as its source. */
  add(quad: QuadLike): this {
    return this.#edit(true, quad);
  }

  /** Removes a quad, whichever sources state it. */
  delete(quad: QuadLike): this {
    return this.#edit(false, quad);
  }

  /** Deletes some quads and then adds some, as one transaction. Unlike `transaction`, it works through a worker. */
  apply(changes: { add?: Iterable<QuadLike>; delete?: Iterable<QuadLike> }, options?: TransactionOptions): void {
    this.transaction(() => {
      for (const quad of changes.delete ?? []) this.delete(quad);
      for (const quad of changes.add ?? []) this.add(quad);
    }, options);
  }

  /** Removes all that match, and returns their number. With `source`, what other sources state stays. */
  removeMatches(filter: TripleFilter): number {
    return this.transaction(() => withHandle(select(this, filter), (selection) => engineOf(this).removeAll(selection)));
  }

  /** Gives all that match another subject, predicate or object, and returns their number. */
  replace(filter: TripleFilter, terms: { subject?: Term; predicate?: Term; object?: Term }): number {
    const [subject, predicate, object] = (["subject", "predicate", "object"] as const).map((field) =>
      terms?.[field] == null
        ? undefined
        : whole((field === "object" ? encodeTerm : encodeResource)(terms[field], field)),
    );
    if ((subject ?? predicate ?? object) === undefined)
      throw new TrefoilError("usage", "replace() needs a new subject, predicate or object");
    return this.transaction(() =>
      withHandle(select(this, filter), (selection) => engineOf(this).replaceAll(selection, subject, predicate, object)),
    );
  }

  /** Removes every triple in which it is subject, predicate or object, and returns their number. */
  deleteResource(resource: Term, options?: TransactionOptions): number {
    return this.transaction(() => engineOf(this).deleteResource(encodeResource(resource, "resource")), options);
  }

  /** SPARQL Update, as one transaction. */
  update(update: string, options: QueryOptions & TransactionOptions = {}): void {
    this.transaction(
      () => engineOf(this).update(text(update, "update"), encodeSettings(options), options.cancelled),
      options,
    );
  }

  /** The loaded documents, and "user" if there are edits. */
  sources(): { source: string; triples: number }[] {
    return engineOf(this).sources();
  }

  /** Removes a source, and returns how many quads it stated. What another source states too stays. */
  unload(source: string): number {
    return this.transaction(() => engineOf(this).unload(text(source, "source")), { description: `Unload ${source}` });
  }

  /** Takes back the latest outermost transaction. False if there is none. */
  undo(): boolean {
    return this.#travel(true);
  }

  redo(): boolean {
    return this.#travel(false);
  }

  get canUndo(): boolean {
    return engineOf(this).history(true, 1).length > 0;
  }

  get canRedo(): boolean {
    return engineOf(this).history(false, 1).length > 0;
  }

  /** What can be undone and redone, the next first. */
  history(): { undo: HistoryEntry[]; redo: HistoryEntry[] } {
    return { undo: engineOf(this).history(true, 2 ** 31), redo: engineOf(this).history(false, 2 ** 31) };
  }

  /** Forgets all that could be undone or redone, and frees its memory. */
  clearHistory(): void {
    engineOf(this).clearHistory();
  }

  /** Calls the listener once after each commit, undo and redo. Returns the function that unsubscribes. */
  subscribe(listener: (change: Change) => void): () => void {
    if (typeof listener !== "function") throw wrongArgument("listener", "a function", listener);
    const entry = { listener };
    this.#listeners.add(entry);
    return () => void this.#listeners.delete(entry);
  }

  #edit(add: boolean, quad: QuadLike): this {
    if (typeof quad !== "object" || quad === null) throw wrongArgument("argument", "a quad", quad);
    const isDefault = quad.graph == null || (typeof quad.graph === "object" && quad.graph.termType === "DefaultGraph");
    const subject = whole(encodeResource(quad.subject, "subject"));
    const predicate = whole(encodeResource(quad.predicate, "predicate"));
    const object = whole(encodeTerm(quad.object, "object"));
    const graph = isDefault ? "" : whole(encodeResource(quad.graph as Term, "graph"));
    this.transaction(() => engineOf(this).edit(add, subject, predicate, object, graph));
    return this;
  }

  #travel(back: boolean): boolean {
    guardians.get(this)?.before();
    const commit = engineOf(this).travel(back);
    if (this.#listeners.size === 0) commit?.free();
    this.#announce(this.#listeners.size > 0 ? commit : undefined);
    return commit !== undefined;
  }

  #announce(commit: Commit | undefined): void {
    guardians.get(this)?.after();
    if (!commit) return;
    const list = (added: boolean): RDF.Quad[] => {
      commit.send(added);
      return plainQuads(new PacketReader());
    };
    const change = Object.defineProperty(commit.summary(), "quads", {
      value: () => ({ added: list(true), removed: list(false) }),
    });
    if (this.#untold.push(change) > 1) return;
    for (const next of this.#untold) {
      for (const { listener } of [...this.#listeners]) {
        const complain = (error: unknown): void => console.error("A listener of a Trefoil store threw:", error);
        try {
          const outcome: unknown = listener(next);
          if (isThenable(outcome)) outcome.then(undefined, complain);
        } catch (error) {
          complain(error);
        }
      }
    }
    this.#untold.length = 0;
  }
}
