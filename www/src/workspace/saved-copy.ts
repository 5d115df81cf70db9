// The whole copy of a collection that a visitor's browser saves, with their edits: whether there is one, and its version.
import type { AsyncStore } from "trefoil/worker";
import { type Collection, isPages, recall, remember, storageName } from "./settings";

/** The URL from which the copy was loaded, and for pages their root after a `#`. */
export const savedVersion = (id: string): string | undefined => recall(`${id} url`);
export const noteVersion = (id: string, version: string | null): void => remember(`${id} url`, version);

export async function hasSavedCopy(id: string): Promise<boolean> {
  try {
    return (await indexedDB.databases()).some(({ name }) => name === storageName(id));
  } catch {
    return Boolean(savedVersion(id));
  }
}

/** The version that the host has now. Offline, that counts as the saved one. */
export async function hostedVersion({ id, url, formerly }: Collection): Promise<string> {
  if (!isPages(url)) return url;
  const root: unknown = await fetch(url, { cache: "no-cache", signal: AbortSignal.timeout(4000) })
    .then(async (response) => (await response.json()).root)
    .catch(() => undefined);
  if (typeof root !== "string") return savedVersion(id) ?? url;
  return root === formerly?.root ? formerly.url : `${url}#${root}`;
}

/** The sources that the saved version brought. */
export async function savedSources(id: string, store: AsyncStore): Promise<string[]> {
  const version = savedVersion(id);
  return version ? store.sourcesFrom(version.replace(/#.*/, "")) : [];
}

/** Whether a copy holds nothing of the visitor's and would have to be loaded again, so that pages serve better. */
export async function isWorthless(collection: Collection | undefined, store: AsyncStore): Promise<boolean> {
  if ((await store.size) === 0) return true;
  if (!collection) return false;
  const published = await savedSources(collection.id, store);
  const hasAdditions = (await store.sources()).some(({ source }) => source === "user" || !published.includes(source));
  return !hasAdditions && (await hostedVersion(collection)) !== savedVersion(collection.id);
}

export async function discard(id: string, store: AsyncStore): Promise<void> {
  await store.close();
  indexedDB.deleteDatabase(storageName(id));
  noteVersion(id, null);
}
