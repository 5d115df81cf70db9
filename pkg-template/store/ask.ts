// Searching in plain words.
import { text } from "../engine/argument.js";
import type { Engine } from "../wasm/trefoil.js";
import { engineArguments, resultOf, type SearchOptions, type SearchResult } from "./search.js";

/** One meaning of a text. */
export interface Reading {
  /** The meaning in the search language. */
  search: string;
  /** The meaning in English words, such as "Any river that is part of Europe". */
  description: string;
}

/** The hits of the likeliest meaning. `store.search(search)` gives the same hits in the same order. */
export interface Asked extends SearchResult, Reading {
  /** Other meanings that have hits, the likeliest first. */
  readings: Reading[];
  corrections: { typed: string; used: string }[];
  /** Words that carry meaning and that the search does not use. */
  ignored: string[];
}

export function ask(engine: Engine, words: string, options: SearchOptions): Asked {
  const answer = engine.ask(text(words, "text"), ...engineArguments(options));
  const interpretation: Omit<Asked, keyof SearchResult> = answer.interpretation();
  return Object.assign(resultOf(answer.intoFound(), options), interpretation);
}
