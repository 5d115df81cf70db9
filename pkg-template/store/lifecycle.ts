// Opening, flushing and closing a store, and its journal.
import { text, wrongArgument } from "../engine/argument.js";
import type { WasmSource } from "../engine/start.js";
import { TrefoilError } from "../error.js";
import { Persister, type PersistOptions } from "../persistence/persister.js";
import { listJournal } from "../wasm/trefoil.js";
import * as prefixes from "./prefixes.js";
import * as profiles from "./profile.js";
import { StoreState } from "./state.js";
import { editTransaction, type HistoryEntry } from "./transactions.js";

export interface StoreOptions extends PersistOptions {
  prefixes?: Record<string, string>;
  /** Further properties that give types, broader classes, names and descriptions. */
  profile?: profiles.Profile;
  /** Keeps the store across restarts: an IndexedDB name in a browser, a folder in Node. */
  persist?: string;
  /** Where the wasm module is, if not beside the package's scripts. It is ignored once the module is running. */
  wasm?: WasmSource;
}

export async function open(options: StoreOptions): Promise<StoreState> {
  const state = new StoreState();
  try {
    if (options.persist != null)
      state.persister = await Persister.open(state.engine, text(options.persist, "option persist"), options);
    state.readOnly = Boolean(options.readOnly);
    for (const [prefix, iri] of Object.entries(options.prefixes ?? {})) prefixes.register(state, prefix, iri);
    if (options.profile != null) profiles.set(state, options.profile);
    return state;
  } catch (error) {
    await state.release();
    throw error;
  }
}

export async function flush(state: StoreState): Promise<void> {
  if (state.closing) return state.closing;
  if (!state.readOnly) await state.persister?.flush();
}

export function close(state: StoreState): Promise<void> {
  // With no change to write, closing does not bring back a database that has been deleted.
  const writeChanges = async (): Promise<void> => (state.readOnly ? undefined : state.persister?.writeChanges());
  state.closing ??= writeChanges().then(
    () => state.release(),
    (error: unknown) => {
      state.closing = undefined;
      throw error;
    },
  );
  return state.closing;
}

export async function compactJournal(state: StoreState): Promise<void> {
  state.checkWritable();
  await state.persister?.compact();
}

export async function exportJournal(state: StoreState): Promise<Uint8Array> {
  if (!state.persister) throw new TrefoilError("usage", "Only a store with `persist` has a journal");
  await flush(state);
  return state.persister.journal();
}

export async function journalEntries(state: StoreState): Promise<HistoryEntry[]> {
  return listJournal(await exportJournal(state));
}

export function replay(state: StoreState, journal: Uint8Array): number {
  if (!(journal instanceof Uint8Array)) throw wrongArgument("journal", "a Uint8Array", journal);
  return editTransaction(state, () => state.engine.replay(journal), { description: "Replay a journal" });
}
