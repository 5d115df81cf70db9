// The triples around a resource, grouped by property and counted, without reading all of a large group.
import type * as RDF from "@rdfjs/types";
import type { SourcedQuad } from "trefoil";
import type { ReadingStore } from "trefoil/pages";

export interface Group {
  predicate: RDF.Term;
  total: number;
  /** All its triples, or the first few. */
  quads: SourcedQuad[];
}

export type Side = { subject: RDF.Term } | { object: RDF.Term };

const sizeOf = (groups: Group[]): number => groups.reduce((sum, group) => sum + group.total, 0);

/**
 * The store gives the triples of one subject or object sorted by property. So this reads a batch, counts the
 * property that the batch ends in, and goes on after that property's last triple.
 */
export async function groupsOf(store: ReadingStore, side: Side, batch: number, signal?: AbortSignal): Promise<Group[]> {
  const filter = { ...side, ...(signal && { signal }) };
  const byProperty = new Map<string, Group>();
  let offset = 0;
  for (;;) {
    const quads = await store.triples({ ...filter, offset, limit: batch });
    let group: Group | undefined;
    for (const quad of quads) {
      group = byProperty.get(quad.predicate.value) ?? { predicate: quad.predicate, total: 0, quads: [] };
      byProperty.set(quad.predicate.value, group);
      group.quads.push(quad);
      group.total = Math.max(group.total, group.quads.length);
    }
    if (!group || quads.length < batch) break;
    const total = await store.count({ ...filter, predicate: group.predicate });
    offset += batch + total - group.total;
    group.total = total;
    // The batch may have ended after a resource's first few labels, and the one that is wanted may come later.
    if ("subject" in side && group.quads.length < Math.min(total, batch))
      group.quads = await store.triples({ ...filter, predicate: group.predicate, limit: batch });
  }
  const groups = [...byProperty.values()];
  // Triples that were added by editing may be out of that order. Then the counts do not add up, and all are read.
  const isWhole = offset === 0 || sizeOf(groups) === (await store.count(filter));
  return isWhole ? groups : groupsOf(store, side, Number.POSITIVE_INFINITY, signal);
}
