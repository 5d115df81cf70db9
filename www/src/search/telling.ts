// Choosing the properties that tell the hits on screen apart.
import type * as RDF from "@rdfjs/types";

/** A longer text is prose, and no value. */
const LONGEST_VALUE = 80;

/** A hit's values, by the path that leads to them as a search writes it. */
export type Facts = Map<string, RDF.Term[]>;

export const isShortValue = (term: RDF.Term): boolean =>
  term.termType === "NamedNode" ||
  (term.termType === "Literal" && term.value.length <= LONGEST_VALUE && !/^https?:/.test(term.value));

/** The paths that most hits have and that differ most among them, the best first. `isNamed` puts one before all others. */
export function tellingPaths(all: Facts[], isNamed: (path: string) => boolean): string[] {
  const rated = [...new Set(all.flatMap((facts) => [...facts.keys()]))].map((path) => {
    const lists = all.map((facts) => facts.get(path) ?? []).filter((list) => list.length > 0);
    const distinct = new Set(lists.map((list) => list.map((term) => term.value).join())).size;
    const isShared = all.length > 1 && lists.length === all.length && distinct === 1;
    if (lists.length === 0 || isShared) return { path, rating: 0 };
    // Long lists are cut short on screen, and a resource says more than a code does.
    const brevity = Math.min(1, (3 * lists.length) / lists.flat().length);
    const legibility = lists[0]?.[0]?.termType === "NamedNode" ? 1.5 : 1;
    const rating = (lists.length / all.length) * (1 + distinct / lists.length) * brevity * legibility;
    return { path, rating: isNamed(path) ? rating + 10 : rating };
  });
  return rated
    .filter(({ rating }) => rating > 0)
    .sort((one, other) => other.rating - one.rating)
    .map(({ path }) => path);
}
