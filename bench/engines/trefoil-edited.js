// Trefoil with the same triples, of which some are pending additions, and with as many pending removals.
import { createStore, factory } from "trefoil";
import { loaded } from "./trefoil.js";

/** One triple in this many is edited. */
const SPACING = 500;

/** @type {import("./engine.js").Engine["prepare"]} */
export async function prepare(bytes) {
  const [whole, store] = [await createStore(), await createStore()];
  async function arrange() {
    const missing = [...whole.match()].filter((_, at) => at % SPACING === 0);
    const extra = missing.map(({ subject, predicate }, at) =>
      factory.quad(subject, predicate, factory.literal(`#${at}`)),
    );
    for (const quad of missing) whole.delete(quad);
    for (const quad of extra) whole.add(quad);
    await store.load(whole.snapshot());
    for (const quad of missing) store.add(quad);
    for (const quad of extra) store.delete(quad);
    await whole.close();
  }
  return async () => {
    await whole.load(bytes);
    return { ...loaded(whole), arrange, query: loaded(store).query };
  };
}
