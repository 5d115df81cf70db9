// Opening a persisted store, with a read-only or in-memory store as the fallback.
import { type AsyncStore, createStore, TrefoilError } from "trefoil/worker";

export interface OpenedStore {
  store: AsyncStore;
  /** Why this is a fallback, if it is. */
  trouble?: { kind: "in-use" | "damaged" | "unavailable"; reason: string };
}

export async function openStore(
  persist: string,
  prefixes: Record<string, string> | undefined,
  recover: boolean,
): Promise<OpenedStore> {
  try {
    return { store: await createStore({ persist, prefixes, recover }) };
  } catch (error) {
    if (!(error instanceof TrefoilError) || error.code !== "storage") throw error;
    const { reason } = error;
    if (!reason.includes("elsewhere"))
      return {
        store: await createStore({ prefixes }),
        trouble: { kind: reason.includes("recover") ? "damaged" : "unavailable", reason },
      };
    // The other tab may not have saved anything yet.
    const saved = await createStore({ persist, prefixes, readOnly: true });
    if ((await saved.size) > 0) return { store: saved, trouble: { kind: "in-use", reason } };
    await saved.close();
    return {
      store: await createStore({ prefixes }),
      trouble: { kind: "unavailable", reason: "This data is open in another tab" },
    };
  }
}
