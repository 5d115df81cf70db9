// Puts like functions of a wasm module side by side. Gzip looks back only 32 KB, so it then finds more that repeats.
import { writeCode } from "./module.js";

/** Functions are compared by the runs of this many bytes that they share. */
const GRAM = 6;
/** How much of the code before a function counts as near it. */
const WINDOW = 28_000;

/**
 * The indexes of the bodies in a good order: next comes the one of which most is found in the window.
 * @param {Buffer[]} bodies
 */
function chain(bodies) {
  /** @typedef {{ owners: Item[], inWindow: number }} Gram */
  /** @typedef {{ index: number, size: number, grams: Gram[], shared: number }} Item */
  /** @type {Map<number, Gram>} */
  const known = new Map();
  const items = bodies.map((body, index) => {
    /** @type {Item} */
    const item = { index, size: body.length, grams: [], shared: 0 };
    for (let at = 0; at + GRAM <= body.length; at++) {
      const key = body.readUIntLE(at, GRAM);
      const gram = known.get(key) ?? { owners: [], inWindow: 0 };
      if (gram.owners.at(-1) === item) continue;
      known.set(key, gram);
      gram.owners.push(item);
      item.grams.push(gram);
    }
    return item;
  });
  /** @type {(item: Item, step: 1 | -1) => void} */
  const slide = (item, step) => {
    for (const gram of item.grams) {
      gram.inWindow += step;
      if (gram.inWindow !== (step === 1 ? 1 : 0)) continue;
      // What many functions have will be near wherever this one goes.
      const weight = step / gram.owners.length ** 0.7;
      for (const owner of gram.owners) owner.shared += weight;
    }
  };
  const likeness = (/** @type {Item} */ item) => item.shared / (item.grams.length + 8);
  /** @type {[Item[], Item[]]} */
  const [order, window] = [[], []];
  for (let size = 0; items.length > 0; ) {
    const next = items.reduce((best, item) => (likeness(item) > likeness(best) ? item : best));
    items.splice(items.indexOf(next), 1);
    order.push(next);
    window.push(next);
    slide(next, 1);
    size += next.size;
    for (let [oldest] = window; oldest && size - oldest.size > WINDOW; [oldest] = window) {
      window.shift();
      slide(oldest, -1);
      size -= oldest.size;
    }
  }
  return order.map((item) => item.index);
}

/** @param {import("./module.js").WasmModule} module */
export function orderFunctions(module) {
  const { functions } = module;
  module.functions = chain(functions.map((code) => writeCode(code))).flatMap((place) => functions[place] ?? []);
}
