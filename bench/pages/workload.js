// The data and the searches of the benchmark of pages.
import { readFileSync } from "node:fs";
import { wordnetChunks } from "../../scripts/data/wordnet.js";
import { sharedFolder } from "../../tests/support/shared.js";
import { searches } from "../workload.js";

/** Each is prime to 26, so that multiplying by it permutes the alphabet. */
const MULTIPLIERS = [1, 3, 5, 7];

/**
 * Replaces each letter by another, in a way of its own for each copy. XML's entities stay.
 * @param {string} text
 * @param {number} copy
 */
function encipher(text, copy) {
  const multiplier = MULTIPLIERS[Math.floor(copy / 26)] ?? Number.NaN;
  return text.replace(/&\w+;|[a-z]/gi, (letter) => {
    if (letter.length > 1) return letter;
    const first = letter < "a" ? 65 : 97;
    return String.fromCharCode(first + (((letter.charCodeAt(0) - first) * multiplier + copy) % 26));
  });
}

/**
 * WordNet, and further copies with the same shape in other words, so that a search has the hits that it has in one.
 * @param {number} copies
 */
export function* wordnetInOtherWords(copies) {
  // The header comes first, and then a chunk for each copy. The texts of a later copy end in its number.
  let copy = -1;
  for (const chunk of wordnetChunks(copies)) {
    yield copy > 0 ? chunk.replace(/>([^<]*) \d+<\//g, (_, text) => `>${encipher(text, copy)}</`) : chunk;
    copy++;
  }
}

/** The listed searches, and what visitors type if their questions are at hand. */
export function wordnetTexts() {
  const questions = sharedFolder("questions");
  /** @type {{ data: string, text: string }[]} */
  const typed = questions.skip ? [] : JSON.parse(readFileSync(questions.path("visitors.json"), "utf8"));
  return [
    ...searches.map(({ search }) => search),
    ...typed.flatMap(({ data, text }) => (data === "wordnet" ? text : [])),
  ];
}

/**
 * What a visitor would type into a keyword search: the values of a search, without its syntax.
 * @param {string} text
 */
export function keywordsOf(text) {
  if (!text.includes("[")) return text;
  return text
    .replace(/^kinds of | show .*|\w+\+?\s*[:~]|\|[^\]]*|[[\]]/g, " ")
    .replace(/\s+/g, " ")
    .trim();
}
