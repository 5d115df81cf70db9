// Transactions, undo and redo.
import { optionalText, wrongArgument } from "../engine/argument.js";
import { TrefoilError } from "../error.js";
import { requestPersistentStorage } from "../persistence/eviction.js";
import type { Commit, Engine } from "../wasm/trefoil.js";
import { isThenable } from "./changes.js";
import type { StoreState } from "./state.js";

export interface TransactionOptions {
  /** Names the transaction in the history and the journal. */
  description?: string;
}

export interface HistoryEntry {
  description?: string;
  /** In milliseconds since 1970. */
  time: number;
  added: number;
  removed: number;
}

type Direction = "undo" | "redo";

const asynchronousWork = (): TrefoilError =>
  new TrefoilError("usage", "A transaction cannot be asynchronous. Await first, and then make the changes");

/** Starts writing the change to storage, and tells the subscribers. */
function afterCommit(state: StoreState, commit: Commit | undefined): void {
  void state.persister?.writeChanges();
  if (commit) state.listeners.notify(commit);
}

export function transaction<T>(state: StoreState, work: () => T, options: TransactionOptions = {}): T {
  if (typeof work !== "function") throw wrongArgument("work", "a function", work);
  if (work.constructor.name === "AsyncFunction") throw asynchronousWork();
  const description = optionalText(options.description, "description") ?? "";
  state.checkWritable();
  state.engine.begin();
  state.transactionDepth++;
  let result: T;
  let commit: Commit | undefined;
  try {
    result = work();
    if (isThenable(result)) throw asynchronousWork();
    commit = state.engine.endTransaction(description, !state.listeners.isEmpty);
  } catch (error) {
    state.engine.rollback();
    throw error;
  } finally {
    state.transactionDepth--;
  }
  if (state.transactionDepth === 0) afterCommit(state, commit);
  return result;
}

/** A transaction that makes edits, and does not just load or unload a source. */
export function editTransaction<T>(state: StoreState, work: () => T, options?: TransactionOptions): T {
  const result = transaction(state, work, options);
  if (state.persister) requestPersistentStorage();
  return result;
}

/** Undoes or redoes one transaction. False if there is none. */
export function step(state: StoreState, direction: Direction): boolean {
  state.checkWritable();
  const commit = state.engine[direction]();
  afterCommit(state, commit);
  return commit !== undefined;
}

/** The transactions that can be undone or redone, the next first. */
export function history(engine: Engine, direction: Direction, limit = 2 ** 31): HistoryEntry[] {
  return engine.history(direction === "undo", limit);
}
