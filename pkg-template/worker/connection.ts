// The page's side: one worker for all its stores, and calls to it as promises.
import { TrefoilError } from "../error.js";
import { type Call, mapDeep, ownTerm, type Port, type Reply, reviveFailure, type Token } from "./protocol.js";

/** The token of each store, so that one can be another's thesaurus. */
export const tokens = new WeakMap<object, Token>();

interface Pending {
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** Something that the caller can flip, and the worker can see while it is busy. */
function stopSwitch(): { stop: Call["stop"]; flip(): void } {
  if (typeof SharedArrayBuffer === "function") {
    const stop = new Int32Array(new SharedArrayBuffer(4));
    return { stop, flip: () => void Atomics.store(stop, 0, 1) };
  }
  const stop = URL.createObjectURL(new Blob());
  return { stop, flip: () => URL.revokeObjectURL(stop) };
}

export class Connection {
  readonly #port: Port;
  /** In Node, tells the process whether to wait for the worker. */
  readonly #setBusy: (busy: boolean) => void = () => {};
  readonly #pending = new Map<number, Pending>();
  readonly #callbacks = new Map<number, (argument: unknown) => void>();
  readonly #collected = new FinalizationRegistry<number>((id) => this.release(id));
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

  async call<T>(target: number, member: string, given: unknown[], signal?: AbortSignal): Promise<T> {
    signal?.throwIfAborted();
    if (this.#failure) throw this.#failure;
    const [id, callbacks, transfer] = [++this.#lastId, [] as number[], [] as Transferable[]];
    const args = mapDeep(given, (part) => {
      if (part instanceof ReadableStream) transfer.push(part);
      if (part instanceof URL) return { trefoil: "url", href: part.href };
      if (typeof part !== "function") return tokens.get(part as object) ?? ownTerm(part);
      this.#callbacks.set(++this.#lastId, part as (argument: unknown) => void);
      callbacks.push(this.#lastId);
      return { trefoil: "callback", id: this.#lastId };
    }) as unknown[];
    const stopper = signal && stopSwitch();
    const abort = (): void => {
      stopper?.flip();
      this.#port.postMessage({ abort: id });
    };
    signal?.addEventListener("abort", abort);
    try {
      this.#setBusy(true);
      return await new Promise<T>((resolve, reject) => {
        this.#pending.set(id, { resolve, reject });
        this.#port.postMessage({ id, target, member, args, stop: stopper?.stop } satisfies Call, transfer);
      });
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", abort);
      stopper?.flip();
      this.#pending.delete(id);
      if (member !== "subscribe") for (const callback of callbacks) this.#callbacks.delete(callback);
      this.#setBusy(this.#pending.size > 0);
    }
  }

  release(id: number): void {
    this.#port.postMessage({ release: id });
  }

  /** Lets go of an object in the worker once its token here is no longer held. */
  own(token: Token): Token {
    this.#collected.register(token, token.id);
    return token;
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
