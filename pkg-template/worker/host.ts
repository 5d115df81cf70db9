// The worker's side: it holds the stores and their lazy results, and answers calls on them.
import { createStore, type SearchResult, type Store, type StoreOptions } from "../index.js";
import {
  type Call,
  describeFailure,
  isPlain,
  mapDeep,
  type Port,
  type Reply,
  type Request,
  type Token,
} from "./protocol.js";

/** A blob URL is looked at only once work has taken this long, and then this often. */
const POLL_MS = 100;
const BATCH = 1000;
const STOPPABLE = new Set(["query", "update", "search", "explain", "whyEmpty"]);

const parent = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort;
const port = (parent ?? globalThis) as unknown as Port;
const send = (reply: Reply, transfer?: Transferable[]): void => port.postMessage(reply, transfer);

const root = { createStore: async (options: StoreOptions) => hold(await createStore(options)) };
const objects = new Map<number, unknown>([[0, root]]);
const aborters = new Map<number, AbortController>();
let lastId = 0;
let running: { stop: Call["stop"]; due: number } = { stop: undefined, due: 0 };

function hold(object: unknown): Token {
  objects.set(++lastId, object);
  return { trefoil: "object", id: lastId };
}

/** Without shared memory a busy worker hears no message, but it can see that a blob URL is revoked. */
function cancelled(): boolean {
  const { stop, due } = running;
  if (typeof stop !== "string") return stop !== undefined && Atomics.load(stop, 0) !== 0;
  if (performance.now() < due) return false;
  running.due = performance.now() + POLL_MS;
  return !isAlive(stop) && isAlive(ALWAYS);
}

// If a policy forbids reading blob URLs, this one fails too, and no work is stopped by mistake.
const ALWAYS = parent ? "" : URL.createObjectURL(new Blob());

function isAlive(url: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.send();
    return true;
  } catch {
    return false;
  }
}

function receive(part: unknown): unknown {
  if (!isPlain(part) || !("trefoil" in part)) return part;
  const { trefoil, id, href } = part as unknown as Token;
  if (trefoil === "url") return new URL(href as string);
  return trefoil === "object" ? objects.get(id) : (argument: unknown) => send({ callback: id, argument });
}

/** An iterator whose items cross a batch at a time. */
function batches(iterable: Iterable<unknown>, size = BATCH): Token {
  const iterator = iterable[Symbol.iterator]();
  const take = (): unknown[] => {
    const items = [];
    for (let next = iterator.next(); !next.done; next = iterator.next()) if (items.push(next.value) === size) break;
    return items;
  };
  return hold({ take, close: () => void iterator.return?.() });
}

/** Lazy results stay here, behind a token. Other lists are sent whole. */
function present(member: string, value: unknown, target: unknown): unknown {
  if (value === target) return undefined;
  if (typeof value === "function") return hold({ call: value });
  if (value instanceof ReadableStream) return hold(value.getReader());
  if (member === "factors") return (value as unknown[]).map((factor) => present("query", factor, target));
  if (member === "chunks") return batches(value as Iterable<string>, 1);
  if (member === "search") {
    const { total, hits, resolved, columns } = value as SearchResult;
    const related = (): object => ({
      total: (value as SearchResult).relatedTotal,
      hits: (value as SearchResult).related,
    });
    return { total, hits, resolved, columns, handle: hold({ related }) };
  }
  if (member === "query") {
    const { type, variables, value: answer } = value as { type: string; variables?: string[]; value?: boolean };
    const rows = (): Token => batches(value as Iterable<unknown>);
    return type === "boolean"
      ? { type, value: answer }
      : { type, variables, handle: hold({ ...(value as object), rows }) };
  }
  const isLazy = typeof value === "object" && value !== null && Symbol.iterator in value && !ArrayBuffer.isView(value);
  return isLazy ? [...(value as Iterable<unknown>)] : value;
}

async function answer({ id, target, member, args: sent, stop }: Call): Promise<void> {
  try {
    const object = objects.get(target) as Store & Record<string, unknown>;
    const args = mapDeep(sent, receive) as [unknown, object?];
    aborters.set(id, new AbortController());
    if (member === "load" || member === "refresh") args[1] = { ...args[1], signal: aborters.get(id)?.signal };
    if (STOPPABLE.has(member)) args[1] = { ...args[1], cancelled };
    running = { stop, due: performance.now() + POLL_MS };
    const found = object[member];
    const outcome = typeof found === "function" ? found.apply(object, args) : found;
    const value = present(member, outcome instanceof Promise ? await outcome : outcome, object);
    send({ id, value }, member === "snapshot" ? [(value as Uint8Array).buffer] : []);
  } catch (error) {
    send({ id, error: describeFailure(error) });
  } finally {
    aborters.delete(id);
  }
}

function handle(request: Request): void {
  if ("abort" in request) aborters.get(request.abort)?.abort();
  else if ("release" in request) objects.delete(request.release);
  else void answer(request);
}

if (parent) parent.on("message", handle);
else globalThis.addEventListener("message", (event) => handle(event.data));
