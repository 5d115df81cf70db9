// Running `trefoil site` over a site whose data is a snapshot, as those of version 0.1 are.
//
// Its visitors have a copy of the data, with their edits. Loading the data again would bring back what they deleted, so
// the settings say which pages hold the very same data as that snapshot.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { createStore, type Store, TrefoilError } from "../../index.js";

export const SNAPSHOT = /^data-\w+\.trefoil\.gz$/;

/** The pages with this `root` hold the same data as the snapshot that was at this `url`. */
export interface Former {
  url: string;
  root: string;
}

/** The data of a snapshot, as this version would write it. */
async function rewritten(snapshot: Uint8Array): Promise<Buffer> {
  const store = await createStore();
  try {
    await store.load(snapshot);
    return Buffer.from(store.snapshot());
  } finally {
    await store.close();
  }
}

/** The name of the site's snapshot, if that holds the same data as the store. */
export async function snapshotWithSameData(store: Store, site: string, names: string[]): Promise<string | undefined> {
  const name = names.find((name) => SNAPSHOT.test(name));
  if (!name) return undefined;
  try {
    const former = await rewritten(await readFile(join(site, name)));
    return former.equals(await rewritten(store.snapshot())) ? name : undefined;
  } catch (error) {
    // A damaged snapshot is replaced like any other.
    if (error instanceof TrefoilError) return undefined;
    throw error;
  }
}

/** What an earlier run noted in the settings. Settings that are missing or unreadable note nothing. */
export function notedFormer(settingsFile: string): Promise<Former | undefined> {
  return readFile(settingsFile, "utf8")
    .then((text) => JSON.parse(text).collections[0].formerly)
    .catch(() => undefined);
}
