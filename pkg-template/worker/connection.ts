// The page's side: one worker for all its stores, and calls to it as promises.
import { TrefoilError } from "../error.js";
import { createStopFlag } from "./cancellation.js";
import {
  type Call,
  type Handle,
  mapDeep,
  ownTerm,
  type Placeholder,
  type Port,
  type Reply,
  reviveFailure,
} from "./protocol.js";
import type { Receiver, Remote } from "./results.js";

/** The handle of each store, so that one can be passed as another's thesaurus. */
export const storeHandles = new WeakMap<object, Handle<unknown>>();

interface Pending {
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

interface CallOptions {
  signal?: AbortSignal | undefined;
  keepsCallbacks?: boolean | undefined;
}

export class Connection {
  readonly #port: Port;
  /** In Node, tells the process whether to wait for the worker. */
  readonly #setBusy: (busy: boolean) => void = () => {};
  readonly #pending = new Map<number, Pending>();
  readonly #callbacks = new Map<number, (argument: unknown) => void>();
  readonly #collected = new FinalizationRegistry<number>((id) => this.#port.postMessage({ release: id }));
  #failure: Error | undefined;
  #lastId = 0;

  constructor() {
    const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
    if (threads) {
      // The address is made in two steps so that bundlers leave it alone.
      const worker = new threads.Worker(new URL(import.meta.url.replace(/[^/]*$/, "host.js")), { execArgv: [] });
      worker.on("message", (reply) => this.#receive(reply)).on("error", (error) => this.#fail(error.message));
      this.#port = worker as unknown as Port;
      this.#setBusy = (busy) => (busy ? worker.ref() : worker.unref());
      return;
    }
    const worker = new Worker(new URL("./host.js", import.meta.url), { type: "module" });
    worker.onmessage = (event) => this.#receive(event.data);
    worker.onerror = (event) => this.#fail(event.message ?? "its script could not be loaded");
    this.#port = worker;
  }

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  async call<T>(target: Handle<unknown>, member: string, given: unknown[], options: CallOptions = {}): Promise<T> {
    const { signal, keepsCallbacks } = options;
    signal?.throwIfAborted();
    if (this.#failure) throw this.#failure;
    const id = ++this.#lastId;
    const callbacks: number[] = [];
    const transfer: Transferable[] = [];
    const args = mapDeep(given, (part) => {
      if (part instanceof ReadableStream) transfer.push(part);
      if (part instanceof URL) return { trefoil: "url", href: part.href } satisfies Placeholder;
      if (typeof part !== "function") return storeHandles.get(part as object) ?? ownTerm(part);
      this.#callbacks.set(++this.#lastId, part as (argument: unknown) => void);
      callbacks.push(this.#lastId);
      return { trefoil: "callback", id: this.#lastId } satisfies Placeholder;
    }) as unknown[];
    const stop = signal && createStopFlag();
    const abort = (): void => {
      stop?.set();
      this.#port.postMessage({ abort: id });
    };
    signal?.addEventListener("abort", abort);
    try {
      this.#setBusy(true);
      return await new Promise<T>((resolve, reject) => {
        this.#pending.set(id, { resolve, reject });
        this.#port.postMessage({ id, target: target.id, member, args, stop: stop?.flag } satisfies Call, transfer);
      });
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", abort);
      stop?.set();
      this.#pending.delete(id);
      if (!keepsCallbacks) for (const callback of callbacks) this.#callbacks.delete(callback);
      this.#setBusy(this.#pending.size > 0);
    }
  }

  /** Makes the worker let go of an object once the page has dropped its handle. */
  releaseWhenCollected(handle: Handle<unknown>): void {
    this.#collected.register(handle, handle.id);
  }

  /** Receives the result of a call. That call's signal also stops the later work of a lazy result. */
  receiver(signal: AbortSignal | undefined): Receiver {
    return {
      open: <T>(handle: Handle<T>) => {
        this.releaseWhenCollected(handle);
        const method =
          (name: string) =>
          (...args: unknown[]) =>
            this.call(handle, name, args, { signal });
        return new Proxy({}, { get: (_, name) => method(name as string) }) as Remote<T>;
      },
      release: (handle) => this.#port.postMessage({ release: handle.id }),
    };
  }

  #receive(reply: Reply): void {
    if ("callback" in reply) this.#callbacks.get(reply.callback)?.(reply.argument);
    else if ("error" in reply) this.#pending.get(reply.id)?.reject(reviveFailure(reply.error));
    else this.#pending.get(reply.id)?.resolve(mapDeep(reply.value, ownTerm));
  }

  #fail(cause: string): void {
    this.#failure = new TrefoilError("network", `The store's worker has failed: ${cause}`);
    for (const pending of this.#pending.values()) pending.reject(this.#failure);
  }
}
