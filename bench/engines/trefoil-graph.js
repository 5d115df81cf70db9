// Trefoil with the data in a named graph, which the queries read, and with a triple in another graph.
import { createStore, factory } from "trefoil";
import { loaded } from "./trefoil.js";

const graph = factory.namedNode("http://example.org/graph");

/** @type {import("./engine.js").Engine["prepare"]} */
export async function prepare(bytes) {
  const store = await createStore();
  const add = async (/** @type {Uint8Array} */ bytes) => void (await store.load(bytes, { graph }));
  return async () => {
    await add(bytes);
    const arrange = async () => void store.add(factory.quad(graph, graph, graph));
    return { ...loaded(store, { defaultGraphs: [graph.value] }), add, arrange };
  };
}
