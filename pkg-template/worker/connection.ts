// The page's side of a worker: calls to it as promises.
import { TrefoilError } from "../error.js";
import { createStopFlag } from "./cancellation.js";
import {
  type Call,
  type Handle,
  mapDeep,
  type Placeholder,
  type Reply,
  reviveFailure,
  type SentResponse,
  toOwnTerm,
} from "./protocol.js";
import type { Receiver, Remote } from "./results.js";
import type { Thread } from "./spawn.js";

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

/** It does not name the global `Response`, which would make Node load its HTTP client. */
const isResponse = (value: unknown): value is Response => Object.prototype.toString.call(value) === "[object Response]";

function sendResponse(
  { url, ok, status, statusText, headers, body, bodyUsed }: Response,
  transfer: Transferable[],
): SentResponse {
  const unread = bodyUsed ? null : body;
  if (unread) transfer.push(unread);
  return { trefoil: "response", url, ok, status, statusText, headers: [...headers], body: unread, bodyUsed };
}

export class Connection {
  readonly #thread: Thread;
  readonly #pending = new Map<number, Pending>();
  readonly #callbacks = new Map<number, (argument: unknown) => void>();
  readonly #collected = new FinalizationRegistry<number>((id) => this.#thread.postMessage({ release: id }));
  #failure: Error | undefined;
  #lastId = 0;
  #isEnding = false;

  constructor(thread: Thread) {
    this.#thread = thread;
    thread.listen(
      (reply) => this.#receive(reply),
      (cause) => this.#fail(cause),
    );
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
      if (isResponse(part)) return sendResponse(part, transfer);
      if (part instanceof URL) return { trefoil: "url", href: part.href } satisfies Placeholder;
      if (typeof part !== "function") return storeHandles.get(part as object) ?? toOwnTerm(part);
      this.#callbacks.set(++this.#lastId, part as (argument: unknown) => void);
      callbacks.push(this.#lastId);
      return { trefoil: "callback", id: this.#lastId } satisfies Placeholder;
    }) as unknown[];
    const pageUrl = globalThis.document?.baseURI ?? globalThis.location?.href;
    const stop = signal && createStopFlag();
    const abort = (): void => {
      stop?.set();
      this.#thread.postMessage({ abort: id });
    };
    signal?.addEventListener("abort", abort);
    try {
      this.#thread.setBusy(true);
      return await new Promise<T>((resolve, reject) => {
        this.#pending.set(id, { resolve, reject });
        this.#thread.postMessage(
          { id, target: target.id, member, args, stop: stop?.flag, pageUrl } satisfies Call,
          transfer,
        );
      });
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", abort);
      stop?.set();
      this.#pending.delete(id);
      if (!keepsCallbacks) for (const callback of callbacks) this.#callbacks.delete(callback);
      this.#thread.setBusy(this.#pending.size > 0);
      if (this.#isEnding) this.end();
    }
  }

  /** Terminates the worker once it has answered the calls that it has. */
  end(): void {
    this.#isEnding = true;
    if (this.#pending.size > 0) return;
    this.#fail("it has ended");
    this.#thread.terminate();
  }

  /** Makes the worker let go of an object now. */
  release(handle: Handle<unknown>): void {
    this.#thread.postMessage({ release: handle.id });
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
      release: (handle) => this.release(handle),
    };
  }

  #receive(reply: Reply): void {
    if ("callback" in reply) this.#callbacks.get(reply.callback)?.(reply.argument);
    else if ("error" in reply) this.#pending.get(reply.id)?.reject(reviveFailure(reply.error));
    else this.#pending.get(reply.id)?.resolve(mapDeep(reply.value, toOwnTerm));
  }

  #fail(cause: string): void {
    this.#failure ??= new TrefoilError("network", `The store's worker has failed: ${cause}`);
    for (const pending of this.#pending.values()) pending.reject(this.#failure);
  }
}
