// Searching in plain words.
import { amount, text } from "../engine/argument.js";
import type { Engine } from "../wasm/trefoil.js";
import { resultOf, type SearchOptions, type SearchResult, searchSettings } from "./search.js";

export interface AskOptions extends SearchOptions {
  /** The most other readings to give, in place of 3. With 0, `ask` does less work and chooses the same search. */
  readings?: number;
}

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
  /** Words that carry meaning and that the search does not use. */
  ignored: string[];
}

export function ask(engine: Engine, words: string, options: AskOptions): Asked {
  const readings = options.readings === undefined ? undefined : amount(options.readings, "readings");
  const answer = engine.ask(text(words, "text"), readings, searchSettings(options));
  const interpretation: Pick<Asked, keyof Reading | "readings" | "corrections" | "ignored"> = answer.interpretation();
  const result = resultOf(answer.intoFound(), options);
  // Ranked text makes corrections of its own, as it finds the hits.
  return Object.assign(result, interpretation, { corrections: [...interpretation.corrections, ...result.corrections] });
}
