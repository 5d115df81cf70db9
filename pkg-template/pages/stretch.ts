// Reading a long result in stretches, each from a run of its own that skips the items already read.
import { TrefoilError } from "../error.js";

export interface Stretch {
  start: number;
  end: number;
  /** The digest of the items before `start`, as the run before gave them. */
  digest: number;
}

export interface Taken<Item> {
  items: Item[];
  /** The digest of these items and all before them. */
  digest: number;
}

/** Goes on with a 32-bit FNV-1a hash. */
function digestOf(item: unknown, before: number): number {
  const text = JSON.stringify(item);
  let digest = before;
  for (let at = 0; at < text.length; at++) digest = Math.imul(digest ^ text.charCodeAt(at), 0x01000193);
  return digest;
}

/** The worker's side. Two runs that differ are never spliced together. */
export function takeStretch<Item>(all: Iterable<Item>, { start, end, digest: expected }: Stretch): Taken<Item> {
  const items: Item[] = [];
  let [seen, digest, skippedDigest] = [0, 0, 0];
  for (const item of all) {
    digest = digestOf(item, digest);
    if (seen < start) skippedDigest = digest;
    else items.push(item);
    if (++seen === end) break;
  }
  if (skippedDigest !== expected)
    throw new TrefoilError("limit", "The query's result changed while it was read. Give it an ORDER BY");
  return { items, digest };
}

/** The page's side. The stretches grow fourfold, so that all the runs together cost little more than the last. */
export async function* inStretches<Item>(
  firstLength: number,
  take: (stretch: Stretch) => Promise<Taken<Item>>,
): AsyncGenerator<Item> {
  for (let stretch = { start: 0, end: firstLength, digest: 0 }; ; ) {
    const { items, digest } = await take(stretch);
    yield* items;
    if (stretch.start + items.length < stretch.end) return;
    stretch = { start: stretch.end, end: stretch.end * 4, digest };
  }
}
