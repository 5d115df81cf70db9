// Where the files of one folder are kept for use offline: in IndexedDB, or in Node in the user's cache folder.
import { cachePath } from "../persistence/cache.js";
import { openDatabase, resultOf } from "../persistence/indexed-db.js";
import { files, isMissing } from "../persistence/write-whole.js";

export interface Shelf {
  names(): Promise<string[]>;
  get(name: string): Promise<Uint8Array | undefined>;
  put(name: string, file: Uint8Array): Promise<void>;
  remove(names: string[]): Promise<void>;
}

const [DATABASE, STORE] = ["trefoil-pages", "files"];

let connecting: Promise<IDBDatabase> | undefined;

/** The connection gives way when the database is deleted or the site's data is cleared, and is then made anew. */
function database(): Promise<IDBDatabase> {
  connecting ??= openDatabase(DATABASE, [STORE]).then((opened) => {
    opened.onclose = opened.onversionchange = () => {
      connecting = undefined;
      opened.close();
    };
    return opened;
  });
  return connecting;
}

/** A write that a crash loses is only fetched again, so it does not wait for the disk. */
async function change(work: (store: IDBObjectStore) => void): Promise<void> {
  const transaction = (await database()).transaction(STORE, "readwrite", { durability: "relaxed" });
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error);
    work(transaction.objectStore(STORE));
  });
}

export function indexedDbShelf(folder: string): Shelf {
  const store = async (): Promise<IDBObjectStore> => (await database()).transaction(STORE).objectStore(STORE);
  return {
    async names() {
      // An array sorts after every string.
      const keys = await resultOf((await store()).getAllKeys(IDBKeyRange.bound([folder], [folder, []])));
      return (keys as [string, string][]).map(([, name]) => name);
    },
    get: async (name) => resultOf((await store()).get([folder, name])),
    put: (name, file) => change((store) => store.put(file, [folder, name])),
    remove: (names) =>
      change((store) => {
        for (const name of names) store.delete([folder, name]);
      }),
  };
}

export function diskShelf(folder: string): Shelf {
  const path = cachePath("pages", folder);
  return {
    names: () =>
      files()
        .readdir(path)
        .catch((error) => (isMissing(error) ? [] : Promise.reject(error))),
    get: (name) => files().readFile(`${path}/${name}`),
    async put(name, file) {
      const temporary = `${path}/${Math.random()}.tmp`;
      await files().mkdir(path, { recursive: true });
      await files().writeFile(temporary, file);
      await files().rename(temporary, `${path}/${name}`);
    },
    async remove(names) {
      for (const name of names) await files().rm(`${path}/${name}`, { force: true });
    },
  };
}
