// Timing one piece of work, in Node or in a page.

/**
 * One measurement. `answer` is a number that the work returned, or the number of its rows, and `digest` stands for
 * the values in those rows. Both are checked.
 * @typedef {{ name: string, value: number, first?: number, answer?: number, digest?: string }} Figure
 */

/** Work is repeated until this much time has gone, within the bounds below. */
const BUDGET_MS = 400;
const [FEWEST, MOST] = [3, 200];
/** Work that takes longer than this is repeated only once. */
const SLOW_MS = 1000;
/** A browser's clock has steps of 0.1 ms, so quick work is repeated for this long and timed as a whole. */
const SAMPLE_MS = 2;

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
 * FNV-1a, with a last step that spreads the bits.
 * @param {string} text
 */
function hash(text) {
  let state = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) state = Math.imul(state ^ text.charCodeAt(at), 0x01000193);
  return Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0;
}

/**
 * What is checked of a result. Its digest does not depend on the order of the rows or on how a number is written.
 * @param {number | string[][]} result
 */
function describe(result) {
  if (typeof result === "number") return { answer: result };
  const canonical = (/** @type {string} */ value) => (/^-?\d+\.\d+$/.test(value) ? String(Number(value)) : value);
  const sum = result.reduce((sum, row) => (sum + hash(row.map(canonical).sort().join("\n"))) >>> 0, 0);
  return { answer: result.length, digest: sum.toString(16) };
}

/**
 * The time of the first run and the median of later ones. The first and the last must give the same answer.
 * @param {string} name
 * @param {() => number | string[][] | Promise<number | string[][]>} work
 * @param {number} [budget] in milliseconds
 * @returns {Promise<Figure>}
 */
export async function repeated(name, work, budget = BUDGET_MS) {
  let [first, result] = await once(work);
  const expected = describe(result);
  const times = [];
  const fewest = first > SLOW_MS ? 1 : FEWEST;
  for (let spent = 0; times.length < fewest || (spent < budget && times.length < MOST); ) {
    const start = performance.now();
    let [runs, time] = [0, 0];
    for (; time < SAMPLE_MS; runs++) {
      result = await work();
      time = performance.now() - start;
    }
    times.push(time / runs);
    spent += time;
  }
  const [before, after] = [expected, describe(result)].map((answer) => JSON.stringify(answer));
  if (before !== after) throw new Error(`${name} gave ${before} and then ${after}`);
  return { name, first, value: median(times), ...expected };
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

/**
 * The values of a row's terms, each of them read.
 * @param {Iterable<{ value: string }>} terms
 */
export function valuesOf(terms) {
  const values = [];
  for (const term of terms) {
    touch(term);
    values.push(term.value);
  }
  return values;
}
