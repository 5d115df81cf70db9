// Freeing the objects that the wasm module hands out. Each holds on to the data that it was made from.

interface Handle {
  free(): void;
}

/** The handles to free at the end of the running `freeingRetained`, if there is one. */
let scope: Set<Handle> | undefined;

/** Does some work with an object of the engine, and frees that. */
export function withHandle<H extends Handle, T>(handle: H, work: (handle: H) => T): T {
  try {
    return work(handle);
  } finally {
    handle.free();
  }
}

/** Marks a handle that a lazy result keeps. The garbage collector frees it, unless `freeingRetained` is running. */
export function retain<H extends Handle>(handle: H): H {
  scope?.add(handle);
  return handle;
}

/** Frees a retained handle early. */
export function release(handle: Handle): void {
  scope?.delete(handle);
  handle.free();
}

/** Does some work that reads its lazy results to the end, and frees what those have retained. */
export function freeingRetained<T>(work: () => T): T {
  const retained = new Set<Handle>();
  scope = retained;
  try {
    return work();
  } finally {
    scope = undefined;
    for (const handle of retained) handle.free();
  }
}
