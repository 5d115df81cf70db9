// The interface of the two places where a store is persisted: a folder, and IndexedDB.
import { reasonOf, TrefoilError } from "../error.js";

export interface Stored {
  snapshot?: Uint8Array | undefined;
  /** Empty for a store that has never been written. */
  journal: Uint8Array;
}

/** A write is durable once it resolves, and atomic: after a crash it has happened wholly or not at all. */
export interface Storage {
  /** True if the next write must be `replace`, because the stored journal cannot safely be continued. */
  readonly needsRewrite: boolean;
  read(): Promise<Stored>;
  append(frames: Uint8Array): Promise<void>;
  /** With `keepOld`, a copy of the old snapshot and journal is kept. */
  replace(snapshot: Uint8Array, journal: Uint8Array, keepOld: boolean): Promise<void>;
  close(): Promise<void>;
}

export function storageError(doing: string, cause: unknown): TrefoilError {
  if (cause instanceof TrefoilError && cause.code === "storage") return cause;
  return new TrefoilError("storage", `${doing}: ${reasonOf(cause) || String(cause)}`, { cause });
}

export function inUse(name: string): TrefoilError {
  return new TrefoilError(
    "storage",
    `The store "${name}" is open for writing elsewhere. Close it there, or open it with readOnly: true`,
  );
}
