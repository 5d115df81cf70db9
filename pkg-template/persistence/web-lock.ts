// The Web Lock that gives an IndexedDB store one writer. The browser releases it when its holder dies.
import { sleep } from "../input/retry.js";
import { inUse } from "./storage.js";

/** A tab that has just been closed or reloaded may take a moment to let go. */
const ATTEMPTS = 10;
const PAUSE_MS = 100;

export type Release = () => Promise<void>;

function lockIfFree(name: string): Promise<Release | undefined> {
  return new Promise((resolve, reject) => {
    // The lock is held until the callback's promise resolves.
    const released = navigator.locks.request(`trefoil:${name}`, { ifAvailable: true }, (lock) => {
      if (!lock) return resolve(undefined);
      return new Promise<void>((unlock) =>
        resolve(async () => {
          unlock();
          await released;
        }),
      );
    });
    released.catch(reject);
  });
}

/** It counts attempts and sets no time limit, which a long query on this thread could outlast though the lock is free. */
export async function acquireWebLock(name: string): Promise<Release> {
  if (!navigator.locks) throw new Error("it needs a page served over HTTPS or from localhost");
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const release = await lockIfFree(name);
    if (release) return release;
    await sleep(PAUSE_MS);
  }
  throw inUse(name);
}
