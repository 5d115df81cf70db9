// What `trefoil site` notes in a collection's settings, found out here for data that comes without them.
import type { AsyncSolutions, ReadingStore } from "trefoil/pages";
import { type Coordinates, waysToLocate } from "#display/coordinates";
import { LABEL_PROPERTIES, offeredLanguages } from "#display/languages";

/** The labels of a property are sampled in so many stretches of this length. */
const [STRETCHES, STRETCH] = [4, 100];

export async function findLanguages(store: ReadingStore, signal: AbortSignal): Promise<string[]> {
  const sample = async (predicate: string): Promise<[string, number][]> => {
    const total = await store.count({ predicate, signal });
    const stride = Math.max(STRETCH, Math.ceil(total / STRETCHES));
    const stretches = Array.from({ length: Math.ceil(total / stride) }, (_, at) =>
      store.triples({ predicate, offset: at * stride, limit: STRETCH, signal }),
    );
    const labels = (await Promise.all(stretches)).flat();
    return labels.map(({ object }) => [object.termType === "Literal" ? object.language : "", total / labels.length]);
  };
  const properties = new Set([...LABEL_PROPERTIES, ...(await store.profile()).labels]);
  return offeredLanguages((await Promise.all([...properties].map(sample))).flat());
}

/** It takes a query, and so is for a store that holds the whole data. */
export async function findWaysToLocate(store: ReadingStore, signal: AbortSignal): Promise<Coordinates[]> {
  const rows = await store.query("SELECT DISTINCT ?property { ?s ?property ?o }", { unionDefaultGraph: true, signal });
  const samples = [];
  for await (const { property } of rows as AsyncSolutions)
    samples.push(store.triples({ predicate: property, limit: 1 }));
  return waysToLocate((await Promise.all(samples)).flat());
}
