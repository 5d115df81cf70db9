// A store that can be asked while it is still being opened, so that a view need not wait to be drawn.
import type { ReadingStore } from "trefoil/pages";

type Methods = Record<string, (...args: unknown[]) => unknown>;

export function openingStore(opening: () => Promise<ReadingStore>): ReadingStore {
  const member = (_: unknown, name: string): unknown => {
    // A promise that is resolved with the store looks for this.
    if (name === "then") return undefined;
    if (name === "size") return opening().then((store) => store.size);
    return async (...args: unknown[]) => ((await opening()) as unknown as Methods)[name]?.(...args);
  };
  return new Proxy({}, { get: member }) as ReadingStore;
}
