// What a persisted store needs of the place where it is kept.
import { TrefoilError } from "../error.js";
import { reasonOf } from "../input/open.js";

export interface Stored {
  snapshot?: Uint8Array | undefined;
  /** Empty for a store that has never been written. */
  journal: Uint8Array;
}

/** Each method has done its work for good when it resolves, and a crash within one leaves it undone or whole. */
export interface Storage {
  read(): Promise<Stored>;
  append(frames: Uint8Array): Promise<void>;
  /** With `keepOld`, what was there is set aside and not deleted. */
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
