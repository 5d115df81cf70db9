// The entry "trefoil/pages": searching what `trefoil publish` wrote, fetching only what each call touches.
import { wrongArgument } from "../engine/argument.js";
import { separateSignal } from "../worker/arguments.js";
import { type Method, READING } from "../worker/methods.js";
import { mapDeep } from "../worker/protocol.js";
import type { ReadingStore } from "../worker/types.js";
import { Calls } from "./calls.js";
import { type DownloadOptions, type DownloadProgress, download, downloaded } from "./download.js";
import { Folder } from "./folder.js";
import { type ReadPart, resultOf } from "./results.js";
import { Session } from "./session.js";
import type { Task } from "./tasks.js";
import { unlessAborted } from "./waiting.js";
import type { ModuleOptions } from "./workers.js";

export { TrefoilError } from "../error.js";
export { formatSearch, quoteName } from "../search-text.js";
export { factory } from "../terms.js";
export type { AsyncQueryResult, AsyncSearchResult, AsyncSolutions } from "../worker/results.js";
export type { DownloadOptions, DownloadProgress, ModuleOptions, ReadingStore };

const DEFAULT_MAX_MEMORY = 128 * 2 ** 20;

export interface PagesOptions extends ModuleOptions {
  /** Aborts the opening. Each later call takes a signal of its own. */
  signal?: AbortSignal;
  /** Beyond this many bytes, the pages that were used longest ago are dropped. 128 MiB when left out. */
  maxMemory?: number;
  /** Is called when the host no longer has the version that was opened, and calls have moved to its new one. */
  onUpdate?: () => void;
  /** The options `wasm` and `worker` for the full module, as "trefoil/worker" takes them. */
  full?: ModuleOptions;
}

/** The reading methods of a worker's store, with the same results as a store that holds the same data. */
export interface Pages extends ReadingStore {
  /** Fetches the rest for use offline, and goes on where an earlier call stopped. It pauses while other calls run. */
  download(options?: DownloadOptions): Promise<void>;
  /** The size of the pages, and how much of that is kept for use offline. */
  downloaded(): Promise<DownloadProgress>;
  /** Aborts all calls and frees the memory. What is kept for use offline stays. */
  close(): Promise<void>;
}

function memberOf(calls: Calls, member: Task["member"], method: Method): PropertyDescriptor {
  const call = async (...given: unknown[]): Promise<unknown> => {
    const { args, signal } = separateSignal(given);
    // The arguments are sent again for each pass, by when the caller may have changed them.
    const task = { member, args: mapDeep(args, (part) => part) as unknown[], isStoppable: method.stop === "cancelled" };
    const { value, root } = await calls.run(task, signal);
    const read: ReadPart = async (part, factor) =>
      (await calls.run({ ...task, part, factor }, signal, root)).value as never;
    return resultOf(task, value, read);
  };
  return method.property ? { get: call, configurable: true } : { value: call, writable: true, configurable: true };
}

/** Opens the folder that `trefoil publish` wrote, off the main thread. `location` is a URL, or in Node a path. */
export async function openPages(location: string | URL, options: PagesOptions = {}): Promise<Pages> {
  const { signal, maxMemory = DEFAULT_MAX_MEMORY } = options;
  if (typeof maxMemory !== "number" || !(maxMemory > 0))
    throw wrongArgument("option maxMemory", "a number of bytes above 0", maxMemory);
  signal?.throwIfAborted();
  const session = new Session(Folder.at(location), { ...options, maxMemory });
  try {
    await unlessAborted(session.open(), signal);
  } catch (error) {
    void session.close();
    throw error;
  }
  const calls = new Calls(session);
  const pages = Object.assign(Object.create(null), {
    download: (options: DownloadOptions = {}) => download(session, calls, options),
    downloaded: () => downloaded(session),
    close: () => session.close(),
  });
  for (const [name, method] of Object.entries<Method>(READING))
    Object.defineProperty(pages, name, memberOf(calls, name as Task["member"], method));
  return pages;
}
