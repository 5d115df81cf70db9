// Converting between the names that the form shows and those in the text of a search.

import type * as RDF from "@rdfjs/types";
import { quoteName, type ReadingStore } from "trefoil/pages";
import { localName, pathInWords } from "#display/names";

/** The plainest name that means this class and no other. */
export async function nameOfClass(store: ReadingStore, term: RDF.Term, languages?: string[]): Promise<string> {
  const label = quoteName(await store.label(term, { languages }));
  const meant = await store.search(`kinds of ${label}`, { limit: 0 }).then(
    (result) => result.resolved[0]?.terms ?? [],
    () => [],
  );
  if (meant.length === 1 && term.equals(meant[0])) return label;
  const short = await store.compact(term);
  return short === term.value ? `<${short}>` : short;
}

export const unquoted = (name: string): string =>
  /^["'“‘].*["'”’]$/s.test(name) ? name.slice(1, -1).replace(/\\(.)/g, "$1") : name;

/** Splits a field into values at `|`. A value that the user has not changed keeps its spelling. */
export function valuesOf(field: string, earlier: string[]): string[] {
  const parts = field
    .split("|")
    .map((part) => part.trim())
    .filter(Boolean);
  return parts.map(
    (part) =>
      earlier.find((value) => unquoted(value) === part) ?? (/^(<\S+>|-[\d.]+)$/.test(part) ? part : quoteName(part)),
  );
}

/** Whether two paths are the same as the search reads them. */
export function isSamePath(one: string, other: string): boolean {
  const plain = (path: string): string =>
    unquoted(path)
      .toLowerCase()
      .replace(/[\s_-]/g, "");
  return plain(one) === plain(other);
}

/** The names in a path as a search writes it. */
export const stepsOfPath = (path: string): string[] => path.match(/<[^>]*>|"(\\.|[^"])*"|[^/]+/g) ?? [];

/** A path after `show`, in words. */
export const columnTitle = (path: string): string =>
  pathInWords(stepsOfPath(path).map((step) => (step.startsWith("<") ? localName(step.slice(1, -1)) : unquoted(step))));
