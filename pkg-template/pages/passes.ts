// The worker's side of pages. It never waits for a file: it makes one pass of a task, and says which files that missed.
import { bindings } from "../engine/bindings.js";
import { freeingRetained, withHandle } from "../engine/handles.js";
import type { Engine, Missing } from "../wasm/trefoil.js";
import type { Handle } from "../worker/protocol.js";
import { hold } from "../worker/serve.js";
import { perform, type Task } from "./tasks.js";

/** The size of each file by its name. */
export type FileSizes = Map<string, number>;

/** The engine's record of what a pass has missed. */
interface HeldMissing {
  missing: Missing;
  onRelease(): void;
}

export type Outcome = { value: unknown } | { names: string[]; missing: Handle<HeldMissing> };

function pass(engine: Engine, task: Task): Outcome {
  let result: { value: unknown } | { error: unknown } = { value: undefined };
  try {
    if (engine.beginPass()) result = { value: freeingRetained(() => perform(engine, task)) };
  } catch (error) {
    result = { error };
  }
  const missing = engine.endPass();
  if (missing) return { names: missing.names(), missing: hold({ missing, onRelease: () => missing.free() }) };
  if ("error" in result) throw result.error;
  return result;
}

function openEngine(rootName: string, rootFile: Uint8Array, maxMemory: number) {
  const root = new bindings.PagesRoot(rootName, rootFile);
  const engine = bindings.Engine.onPages(root, maxMemory);
  return {
    /** Every file but the root. */
    files: (): FileSizes =>
      withHandle(root.files(), ({ names, sizes }) => new Map(names.map((name, at) => [name, sizes[at] as number]))),

    /** Takes files that no pass has asked for yet. */
    preload(files: Map<string, Uint8Array>): void {
      withHandle(engine.wanting([...files.keys()]), (wanted) =>
        engine.supply(
          wanted,
          wanted.names().map((name) => files.get(name) as Uint8Array),
        ),
      );
    },

    /** Takes the files that the task's last pass has missed, and makes the next before another task can evict them. */
    pass(task: Task, missed?: HeldMissing, files: Uint8Array[] = []): Outcome {
      if (missed) engine.supply(missed.missing, files);
      return pass(engine, task);
    },

    onRelease(): void {
      engine.free();
      root.free();
    },
  };
}

/** What both workers offer once their module has been started. */
export const PAGES_FUNCTIONS = {
  checkPage: (name: string, file: Uint8Array) => bindings.checkPage(name, file),
  openEngine: (...args: Parameters<typeof openEngine>) => hold(openEngine(...args)),
};
