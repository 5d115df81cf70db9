// Finding out whether hits have coordinates, and by which properties.
import type * as RDF from "@rdfjs/types";
import { formatSearch, type ReadingStore } from "trefoil/pages";
import { behind, type Coordinates, leadsToPlace, statedIn } from "#display/coordinates";
import type { SearchAnswer } from "../answer";

/** Looks in the triples of some hits, and then one step further, as for `schema:geo`. */
export async function findCoordinates(
  store: ReadingStore,
  triples: RDF.Quad[],
  signal: AbortSignal,
): Promise<Coordinates | undefined> {
  const own = statedIn(triples);
  if (own) return own;
  const step = triples.find(leadsToPlace);
  const further = step && statedIn(await store.triples({ subject: step.object, limit: 50, signal }));
  return further && behind(step, further);
}

/** The first of a collection's ways to give coordinates that any hit of a search has. */
export async function tryCoordinates(
  store: ReadingStore,
  { search, options }: SearchAnswer,
  ways: Coordinates[],
  signal: AbortSignal,
): Promise<Coordinates | undefined> {
  for (const way of ways) {
    const tree = await store.parseSearch(search);
    const located = { negated: false, path: way[0] };
    if (tree.limit === undefined) tree.constraints.push(located);
    else tree.narrowing = [...(tree.narrowing ?? []), located];
    const { total } = await store.search(formatSearch(tree), { ...options, signal, limit: 0, related: false });
    if (total > 0) return way;
  }
  return undefined;
}
