// Small tools for waiting: with an abort, a deadline or retries, and on several things.
import { sleep } from "../input/retry.js";

/** The waits before the second and later attempts. */
const RETRY_MS = [100, 300, 900];

/** Does some work with an aborter of its own. That aborts with the given signal, and once the work has ended. */
export async function withAborter<T>(
  signal: AbortSignal | undefined,
  work: (aborter: AbortController) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const aborter = new AbortController();
  const abort = (): void => aborter.abort(signal?.reason);
  // Each request of a wave listens to the signal, and Node warns of more than ten listeners.
  globalThis.process?.getBuiltinModule?.("node:events").setMaxListeners(0, aborter.signal);
  signal?.addEventListener("abort", abort);
  try {
    return await work(aborter);
  } finally {
    signal?.removeEventListener("abort", abort);
    aborter.abort();
  }
}

/** Makes a few more attempts after a failure, unless the browser knows that it is offline. */
export async function withRetries<T>(attempt: (isRetry: boolean) => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (let failures = 0; ; failures++) {
    try {
      return await attempt(failures > 0);
    } catch (error) {
      const wait = RETRY_MS[failures];
      if (wait === undefined || globalThis.navigator?.onLine === false) throw error;
      await sleep(wait, signal);
    }
  }
}

/** Settles as the promise does, or rejects as soon as the signal aborts. */
export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    signal?.addEventListener("abort", abort);
    promise.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
    if (signal?.aborted) abort();
  });
}

/** Settles as the promise does, or gives undefined if that takes too long. */
export function within<T>(milliseconds: number, promise: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Works on the items in order, on a few at a time. No item is started after a failure, which is then thrown. */
export async function inParallel<Item>(
  items: Item[],
  atOnce: number,
  work: (item: Item) => Promise<unknown>,
): Promise<void> {
  const failures: unknown[] = [];
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < items.length && failures.length === 0)
      await work(items[next++] as Item).catch((error: unknown) => failures.push(error));
  };
  await Promise.all(Array.from({ length: atOnce }, lane));
  if (failures.length > 0) throw failures[0];
}

/** Runs pieces of work one after the other. */
export class Mutex {
  #last: Promise<void> = Promise.resolve();
  #holders = 0;

  /** Whether anyone holds it or waits for it. */
  get isWanted(): boolean {
    return this.#holders > 0;
  }

  /** Resolves in the caller's turn, to the function that ends the turn. */
  async acquire(signal?: AbortSignal): Promise<() => void> {
    const before = this.#last;
    let release!: () => void;
    this.#holders++;
    const turn = new Promise<void>((resolve) => {
      release = () => {
        this.#holders--;
        resolve();
      };
    });
    this.#last = before.then(() => turn);
    try {
      await unlessAborted(before, signal);
      return release;
    } catch (error) {
      release();
      throw error;
    }
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    const release = await this.acquire();
    return work().finally(release);
  }
}
