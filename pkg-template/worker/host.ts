// The script of the worker that runs the full module. It holds stores, and pages once they have been queried.
import { startEngine } from "../engine/start.js";
import type { StoreOptions } from "../index.js";
import { PAGES_FUNCTIONS } from "../pages/passes.js";
import { createStore, Store } from "../store/store.js";
import { METHODS, type Method, type MethodName } from "./methods.js";
import { copyOf, type Sender } from "./results.js";
import { hold, invokeFunction, isStopped, serve } from "./serve.js";

/** The worker's side of one entry of the table. */
function callStore(store: Store, name: MethodName, args: unknown[], signal: AbortSignal, sender: Sender): unknown {
  const method: Method = METHODS[name];
  if (method.property) return store[name];
  if (method.stop === "signal") args[1] = { ...(args[1] as object), signal };
  if (method.stop === "cancelled") args[1] = { ...(args[1] as object), cancelled: isStopped };
  const encode = (value: unknown): unknown => {
    if (method.result) return method.result.send(value as never, sender);
    return value instanceof Store ? undefined : copyOf(value);
  };
  const value = Reflect.apply(store[name] as () => unknown, store, args);
  // A synchronous result is encoded at once, while the stop flag is still this call's.
  return value instanceof Promise ? value.then(encode) : encode(value);
}

const root = {
  ...PAGES_FUNCTIONS,
  start: startEngine,
  createStore: async (options: StoreOptions) => hold(await createStore(options)),
};

serve(root, (object, member, ...rest) =>
  object instanceof Store ? callStore(object, member as MethodName, ...rest) : invokeFunction(object, member, ...rest),
);
