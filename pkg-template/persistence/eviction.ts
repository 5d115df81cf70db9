// Asking the browser not to evict this origin's storage when its disk runs low.

let hasAsked = false;

/**
 * Called after an edit, which unlike a loaded document cannot be fetched again. Firefox puts the question to the user,
 * so it is asked once and nothing waits for the answer. Only a page can ask: in a worker or in Node this does nothing.
 */
export function requestPersistentStorage(): void {
  if (hasAsked) return;
  hasAsked = true;
  globalThis.navigator?.storage?.persist?.().catch(() => {});
}
