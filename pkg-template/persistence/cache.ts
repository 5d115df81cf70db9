// Snapshots of documents by URL: in IndexedDB, or in Node in the user's cache folder.
import { nodeFiles } from "../input/address.js";
import { openDatabase, resultOf, write } from "./indexed-db.js";
import { writeWhole } from "./write-whole.js";

export interface Cached<Facts> {
  facts: Facts;
  snapshot: Uint8Array;
}

const STORE = "documents";

/** The place in the user's cache folder for what has this key. */
export function cachePath(kind: "documents" | "pages", key: string): string {
  // The XDG specification says to ignore a relative path.
  const chosen = process.env.XDG_CACHE_HOME ?? "";
  const isUsable = process.getBuiltinModule("node:path").isAbsolute(chosen);
  const home = isUsable ? chosen : `${process.getBuiltinModule("node:os").homedir()}/.cache`;
  return `${home}/trefoil/${kind}/${process.getBuiltinModule("node:crypto").createHash("sha256").update(key).digest("hex")}`;
}

async function inDatabase<T>(work: (database: IDBDatabase) => Promise<T>): Promise<T> {
  const database = await openDatabase("trefoil-cache", [STORE]);
  return work(database).finally(() => database.close());
}

/** An entry that cannot be read counts as missing. */
export async function readCache<Facts>(key: string): Promise<Cached<Facts> | undefined> {
  try {
    if (!nodeFiles)
      return await inDatabase((database) => resultOf(database.transaction(STORE).objectStore(STORE).get(key)));
    const bytes = await nodeFiles.promises.readFile(cachePath("documents", key));
    const end = bytes.indexOf("\n");
    return { facts: JSON.parse(bytes.toString("utf8", 0, end)), snapshot: bytes.subarray(end + 1) };
  } catch {
    return undefined;
  }
}

export async function writeCache<Facts>(key: string, entry: Cached<Facts>): Promise<void> {
  if (!nodeFiles)
    return inDatabase((database) => write(database, (transaction) => transaction.objectStore(STORE).put(entry, key)));
  const path = cachePath("documents", key);
  await nodeFiles.promises.mkdir(path.slice(0, path.lastIndexOf("/")), { recursive: true });
  await writeWhole(path, Buffer.concat([Buffer.from(`${JSON.stringify(entry.facts)}\n`), entry.snapshot]));
}
