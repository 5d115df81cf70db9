// The worker's side: it holds the stores and their lazy results, and answers calls on them.

import type { StoreOptions } from "../index.js";
import { setPageUrl } from "../input/address.js";
import { createStore, Store } from "../store/store.js";
import { watchStopFlag } from "./cancellation.js";
import { METHODS, type Method, type MethodName } from "./methods.js";
import {
  type Call,
  describeFailure,
  type Handle,
  isPlain,
  mapDeep,
  type Placeholder,
  type Port,
  type Reply,
  type Request,
  ROOT,
} from "./protocol.js";
import type { Sender } from "./results.js";

/** A store, or a result's functions. Its `onRelease`, if it has one, is called when the page lets go of it. */
type Held = Record<string, (...args: unknown[]) => unknown>;

const parent = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort;
const port = (parent ?? globalThis) as unknown as Port;
const send = (reply: Reply, transfer?: Transferable[]): void => port.postMessage(reply, transfer);

const root = { createStore: async (options: StoreOptions) => hold(await createStore(options)) };
const objects = new Map<number, object>([[ROOT.id, root]]);
const aborters = new Map<number, AbortController>();
let lastId = ROOT.id;
/** Watches the flag of the latest call. A lazy result does its work in later calls than the one that made it. */
let isStopped = watchStopFlag(undefined);

function hold<T extends object>(object: T): Handle<T> {
  objects.set(++lastId, object);
  return { trefoil: "object", id: lastId };
}

/** Turns a placeholder among the arguments into what it stands for. */
function revive(part: unknown): unknown {
  if (!isPlain(part) || !("trefoil" in part)) return part;
  const placeholder = part as unknown as Placeholder;
  switch (placeholder.trefoil) {
    case "url":
      return new URL(placeholder.href);
    case "response":
      return { ...placeholder, headers: new Headers(placeholder.headers) };
    case "object":
      return objects.get(placeholder.id);
    case "callback":
      return (argument: unknown) => send({ callback: placeholder.id, argument });
    default:
      return part;
  }
}

/** A result that has no codec. */
function copyOf(value: unknown): unknown {
  if (value instanceof Store) return undefined;
  const isList = typeof value === "object" && value !== null && Symbol.iterator in value && !ArrayBuffer.isView(value);
  return isList ? [...(value as Iterable<unknown>)] : value;
}

/** The worker's side of one entry of the table. */
function callStore(store: Store, name: MethodName, args: unknown[], signal: AbortSignal, sender: Sender): unknown {
  const method: Method = METHODS[name];
  if (method.property) return store[name];
  if (method.stop === "signal") args[1] = { ...(args[1] as object), signal };
  if (method.stop === "cancelled") args[1] = { ...(args[1] as object), cancelled: () => isStopped() };
  const encode = (value: unknown): unknown =>
    method.result ? method.result.send(value as never, sender) : copyOf(value);
  const value = Reflect.apply(store[name] as () => unknown, store, args);
  // A synchronous result is encoded at once, while the stop flag is still this call's.
  return value instanceof Promise ? value.then(encode) : encode(value);
}

async function answer({ id, target, member, args: sent, stop, pageUrl }: Call): Promise<void> {
  const aborter = new AbortController();
  const transfer: Transferable[] = [];
  const sender: Sender = { hold, transfer: (buffer) => transfer.push(buffer) };
  aborters.set(id, aborter);
  isStopped = watchStopFlag(stop);
  setPageUrl(pageUrl);
  try {
    const object = objects.get(target);
    const args = mapDeep(sent, revive) as unknown[];
    const value =
      object instanceof Store
        ? callStore(object, member as MethodName, args, aborter.signal, sender)
        : (object as Held)[member]?.(...args);
    send({ id, value: value instanceof Promise ? await value : value }, transfer);
  } catch (error) {
    send({ id, error: describeFailure(error) });
  } finally {
    aborters.delete(id);
  }
}

function release(id: number): void {
  (objects.get(id) as Held | undefined)?.onRelease?.();
  objects.delete(id);
}

function handle(request: Request): void {
  if ("abort" in request) aborters.get(request.abort)?.abort();
  else if ("release" in request) release(request.release);
  else void answer(request);
}

if (parent) parent.on("message", handle);
else globalThis.addEventListener("message", (event) => handle(event.data));
port.postMessage("ready");
