// The page's side of the arguments that cannot be copied to a worker as they are.
import { TrefoilError } from "../error.js";
import type { Change, Input, LoadOptions, TransactionOptions } from "../index.js";
import type { Changes } from "../store/edit.js";
import { isPlain } from "./protocol.js";

/** A relative address is relative to the page, and not to the worker's script. */
function resolveOnPage<T>(address: T): T | URL {
  const isAddress = typeof address === "string" && !/^\s*[<@{[]|\n|^$/.test(address);
  return isAddress && globalThis.document ? new URL(address, document.baseURI) : address;
}

export function addressArguments(address: string | URL): unknown[] {
  return [resolveOnPage(address)];
}

export function loadArguments(input: Input, options?: LoadOptions): unknown[] {
  if (!(input instanceof Response)) return [resolveOnPage(input), options];
  if (!input.ok)
    throw new TrefoilError("network", `The server answered with HTTP ${input.status}`, { source: input.url });
  const url = input.url || undefined;
  return [input.body ?? new Uint8Array(), { source: url, base: url, ...options }];
}

export function applyArguments(changes: Changes, options?: TransactionOptions): unknown[] {
  if (!isPlain(changes as unknown)) return [changes, options];
  return [{ add: [...(changes.add ?? [])], delete: [...(changes.delete ?? [])] }, options];
}

/** A change arrives without its `quads` function. */
export function listenerArguments(listener: (change: Omit<Change, "quads">) => void): unknown[] {
  return [listener];
}

/** Takes the signal out of a call's options, which are its second argument, and makes the rest fit for a message. */
export function separateSignal(args: unknown[]): { args: unknown[]; signal?: AbortSignal } {
  const [first, second, ...rest] = args;
  if (!isPlain(second) || "termType" in second) return { args };
  const { signal, headers, ...options } = second as LoadOptions;
  if (options.fetch)
    throw new TrefoilError("usage", "A worker cannot use your fetch. Fetch the document, and load the Response");
  return { args: [first, headers ? { ...options, headers: [...new Headers(headers)] } : options, ...rest], signal };
}
