// Telling subscribers of each commit, undo and redo.
import type * as RDF from "@rdfjs/types";
import { wrongArgument } from "../engine/argument.js";
import { PacketReader } from "../engine/packet.js";
import { plainQuads } from "../engine/selection.js";
import type { Commit } from "../wasm/trefoil.js";

export interface Change {
  kind: "commit" | "undo" | "redo";
  /** Quads that are there now and were not before. */
  added: number;
  removed: number;
  /** Lists those quads. It is not enumerable. */
  quads(): { added: RDF.Quad[]; removed: RDF.Quad[] };
}

type Listener = (change: Change) => void;

export const isThenable = (value: unknown): value is Promise<unknown> =>
  typeof (value as Promise<unknown> | null)?.then === "function";

function changeOf(commit: Commit): Change {
  const list = (added: boolean): RDF.Quad[] => {
    commit.send(added);
    return plainQuads(new PacketReader());
  };
  return Object.defineProperty(commit.summary(), "quads", {
    value: () => ({ added: list(true), removed: list(false) }),
  });
}

/** A listener's failure is logged, so that it harms neither the edit nor the other listeners. */
function callSafely(listener: Listener, change: Change): void {
  const log = (error: unknown): void => console.error("A listener of a Trefoil store threw:", error);
  try {
    const outcome: unknown = listener(change);
    if (isThenable(outcome)) outcome.then(undefined, log);
  } catch (error) {
    log(error);
  }
}

export class ChangeListeners {
  /** Each listener is wrapped, so that one function can be subscribed twice. */
  readonly #subscriptions = new Set<{ listener: Listener }>();
  /** A listener may edit the store. That change waits here until all listeners have heard of the current one. */
  readonly #queue: Change[] = [];

  get isEmpty(): boolean {
    return this.#subscriptions.size === 0;
  }

  subscribe(listener: Listener): () => void {
    if (typeof listener !== "function") throw wrongArgument("listener", "a function", listener);
    const subscription = { listener };
    this.#subscriptions.add(subscription);
    return () => void this.#subscriptions.delete(subscription);
  }

  notify(commit: Commit): void {
    if (this.isEmpty) {
      commit.free();
      return;
    }
    const isNotifying = this.#queue.length > 0;
    this.#queue.push(changeOf(commit));
    if (isNotifying) return;
    for (const change of this.#queue) {
      for (const { listener } of [...this.#subscriptions]) callSafely(listener, change);
    }
    this.#queue.length = 0;
  }
}
