// What the text benchmark looks for. The trials of quality are drawn from WordNet itself, the same on every run.
import { seededRandom } from "../timing.js";

/** @typedef {{ id: string, names: string[], gloss: string }} Concept */
/** @typedef {{ words: string, isRight: (first: Concept) => boolean }} Trial */

const TRIALS = 500;

export const KEYWORDS = [
  "einstein",
  "dog",
  "water",
  "hunting dogs",
  "german physicist",
  "invented the mercury thermometer",
  "photosynth",
  "albert einstien",
  "physicsts",
  "the",
];

export const TYPED = ["p", "ca", "phys", "albert ei", "einsti", "hunting d", "rivers in eur"];

export const FACETED = ["city", "city [country: France]", "Capital", "[~ san]"];

/**
 * One letter dropped, added, replaced, or swapped with the next.
 * @param {string} word
 * @param {(bound: number) => number} pick
 */
function mistype(word, pick) {
  const [at, letter] = [pick(word.length - 1), String.fromCharCode(97 + pick(26))];
  const [before, after] = [word.slice(0, at), word.slice(at)];
  const slips = [after.slice(1), letter + after, letter + after.slice(1), after.charAt(1) + after[0] + after.slice(2)];
  return before + slips[pick(4)];
}

/**
 * Names with one typing error in a word of five letters or more. Any concept of that name is right.
 * Three or four neighbouring words of a definition. Only that concept is right.
 * @param {Concept[]} concepts
 * @returns {Record<string, Trial[]>}
 */
export function trials(concepts) {
  const random = seededRandom(3);
  const pick = (/** @type {number} */ bound) => Math.floor(random() * bound);
  const any = () => /** @type {Concept} */ (concepts[pick(concepts.length)]);
  const wordsOf = (/** @type {string} */ text) => text.toLowerCase().match(/[a-z0-9']+/g) ?? [];
  /** @type {[Trial[], Trial[]]} */
  const [typos, glosses] = [[], []];
  while (typos.length < TRIALS) {
    const { names } = any();
    const name = (names[pick(names.length)] ?? "").toLowerCase();
    const words = wordsOf(name);
    const at = pick(words.length);
    const word = words[at] ?? "";
    if (!/^[a-z]{5,}$/.test(word)) continue;
    const typed = mistype(word, pick);
    if (typed === word) continue;
    const isRight = (/** @type {Concept} */ first) => first.names.some((own) => own.toLowerCase() === name);
    typos.push({ words: words.map((own, place) => (place === at ? typed : own)).join(" "), isRight });
  }
  while (glosses.length < TRIALS) {
    const { id, gloss } = any();
    const [words, length] = [wordsOf(gloss.split(";")[0] ?? ""), 3 + pick(2)];
    if (words.length < length) continue;
    const start = pick(words.length - length + 1);
    glosses.push({ words: words.slice(start, start + length).join(" "), isRight: (first) => first.id === id });
  }
  return { "a name with a typing error": typos, "a few words of a gloss": glosses };
}
