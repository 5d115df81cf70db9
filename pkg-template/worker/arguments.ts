// The page's side of the arguments that cannot be copied to a worker as they are.
import { TrefoilError } from "../error.js";
import type { Change, LoadOptions, TransactionOptions } from "../index.js";
import type { Changes } from "../store/edit.js";
import { isPlain } from "./protocol.js";

export function applyArguments(changes: Changes, options?: TransactionOptions): unknown[] {
  if (!isPlain(changes as unknown)) return [changes, options];
  return [{ add: [...(changes.add ?? [])], delete: [...(changes.delete ?? [])] }, options];
}

/** A change arrives without its `quads` function. */
export function listenerArguments(listener: (change: Omit<Change, "quads">) => void): unknown[] {
  return [listener];
}

/** Takes the signal out of a call's options or filter, and makes the rest fit for a message. */
export function separateSignal(given: unknown[]): { args: unknown[]; signal?: AbortSignal } {
  const at = given.findLastIndex((argument) => isPlain(argument) && !("termType" in argument));
  if (at < 0) return { args: given };
  const { signal, headers, ...options } = given[at] as LoadOptions;
  if (options.fetch)
    throw new TrefoilError("usage", "A worker cannot use your fetch. Fetch the document, and load the Response");
  return { args: given.with(at, headers ? { ...options, headers: [...new Headers(headers)] } : options), signal };
}
