// The worker's side: it holds objects for the page, and answers calls on them.

import { setPageUrl } from "../input/address.js";
import { watchStopFlag } from "./cancellation.js";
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

/** An object of functions. Its `onRelease`, if it has one, is called when the page lets go of it. */
type Held = Record<string, (...args: unknown[]) => unknown>;

/** Makes a call on an object that the worker holds. */
export type Invoke = (object: object, member: string, args: unknown[], signal: AbortSignal, sender: Sender) => unknown;

export const invokeFunction: Invoke = (object, member, args) => (object as Held)[member]?.(...args);

const parent = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort;
const port = (parent ?? globalThis) as unknown as Port;
const send = (reply: Reply, transfer?: Transferable[]): void => port.postMessage(reply, transfer);

const objects = new Map<number, object>();
const aborters = new Map<number, AbortController>();
let lastId = ROOT.id;
/** Watches the flag of the latest call. A lazy result does its work in later calls than the one that made it. */
let isFlagSet = watchStopFlag(undefined);

/** Whether the page has aborted the call that is running. */
export const isStopped = (): boolean => isFlagSet();

export function hold<T extends object>(object: T): Handle<T> {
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

async function answer({ id, target, member, args: sent, stop, pageUrl }: Call, invoke: Invoke): Promise<void> {
  const aborter = new AbortController();
  const transfer: Transferable[] = [];
  const sender: Sender = { hold, transfer: (buffer) => transfer.push(buffer) };
  aborters.set(id, aborter);
  isFlagSet = watchStopFlag(stop);
  setPageUrl(pageUrl);
  try {
    const args = mapDeep(sent, revive) as unknown[];
    const value = invoke(objects.get(target) as object, member, args, aborter.signal, sender);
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

/** Starts answering calls. The page's first ones are to the functions of `root`. */
export function serve(root: object, invoke = invokeFunction): void {
  objects.set(ROOT.id, root);
  const handle = (request: Request): void => {
    if ("abort" in request) aborters.get(request.abort)?.abort();
    else if ("release" in request) release(request.release);
    else void answer(request, invoke);
  };
  if (parent) parent.on("message", handle);
  else globalThis.addEventListener("message", (event) => handle(event.data));
  port.postMessage("ready");
}
