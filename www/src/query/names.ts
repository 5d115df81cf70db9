// The classes and properties of the data, for the editor to offer.
import type { ReadingStore } from "trefoil/pages";

export interface DataName {
  iri: string;
  label: string;
}

export type NameKind = "class" | "property";

const MOST = 100;
/** A search with no hit, so that looking up the names in it is all its work. */
const NOTHING = "= <urn:trefoil:nothing>";

/**
 * Those whose label or local name starts with a text, the most used first. The search language's completion finds
 * them in its indexes, where SPARQL would read all the data. It gives names, which one search then turns into IRIs.
 */
export async function namesStarting(
  store: ReadingStore,
  kind: NameKind,
  start: string,
  options: { languages: string[]; signal: AbortSignal },
): Promise<DataName[]> {
  const typed = `${kind === "class" ? "" : "* ["}${start && `"${start}`}`;
  const { items } = await store.complete(typed, undefined, { ...options, limit: MOST });
  const names = items.filter((item) => item.kind === kind).map((item) => item.text);
  if (names.length === 0) return [];
  const search =
    kind === "class" ? `* [${NOTHING}, : ${names.join(", : ")}]` : `* [${NOTHING}] show ${names.join(", ")}`;
  const { resolved } = await store.search(search, { ...options, limit: 0, related: false });
  const found = resolved.flatMap(({ terms, labels }) => terms.map((term, at) => ({ term, label: labels[at] ?? "" })));
  // The name of a class may also be that of something else.
  const fits = await Promise.all(found.map(({ term }) => kind === "property" || store.isClass(term)));
  return found
    .filter(({ term }, at) => fits[at] && term.termType === "NamedNode")
    .map(({ term, label }) => ({ iri: term.value, label }));
}
