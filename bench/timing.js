// Timing one piece of work, in Node or in a page.

/**
 * One measurement. `answer` is what the work returned, which the report checks.
 * @typedef {{ name: string, value: number, first?: number, answer?: number }} Figure
 */

/** Work is repeated until this much time has gone, within the bounds below. */
const BUDGET_MS = 400;
const [FEWEST, MOST] = [3, 200];

/** @param {number[]} values */
export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? Number.NaN) + (sorted[sorted.length >> 1] ?? Number.NaN)) / 2;
}

/**
 * The milliseconds that one run takes, and its result.
 * @template T
 * @param {() => T | Promise<T>} work
 * @returns {Promise<[number, T]>}
 */
export async function once(work) {
  const start = performance.now();
  const result = await work();
  return [performance.now() - start, result];
}

/**
 * The time of the first run and the median of later ones. Every run must give the same answer.
 * @param {string} name
 * @param {() => number | Promise<number>} work
 * @param {number} [budget] in milliseconds
 * @returns {Promise<Figure>}
 */
export async function repeated(name, work, budget = BUDGET_MS) {
  const [first, answer] = await once(work);
  const times = [];
  const fewest = first > 5000 ? 1 : FEWEST;
  for (let spent = 0; times.length < fewest || (spent < budget && times.length < MOST); ) {
    const [time, again] = await once(work);
    if (again !== answer) throw new Error(`${name} gave ${answer} and then ${again}`);
    times.push(time);
    spent += time;
  }
  return { name, first, value: median(times), answer };
}

/**
 * Numbers from 0 up to 1 that are the same on every run.
 * @param {number} seed
 */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

let checksum = 0;

/**
 * Reads a term's value in a way that no compiler can leave out, and that makes a lazy string real.
 * @param {{ value: string }} term
 */
export function touch({ value }) {
  checksum ^= value.charCodeAt(value.length - 1);
  return checksum;
}
