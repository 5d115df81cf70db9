// Looking up the words of a text in a thesaurus. The result is a table, which pages take as well as a store does.
import type { LoadOptions } from "trefoil";
import { openPages, quoteName, type ReadingStore } from "trefoil/pages";
import { type Collection, isPages } from "../workspace/settings";

const LONGEST_PHRASE = 3;
const MOST_WORDS = 20;

export type SynonymsIn = (text: string) => Promise<Record<string, string[]>>;

async function synonymsIn(thesaurus: ReadingStore, text: string): Promise<Record<string, string[]>> {
  const words = (text.match(/[\p{L}'-]+/gu) ?? []).slice(0, MOST_WORDS);
  const phrases = words.flatMap((_, start) =>
    Array.from({ length: LONGEST_PHRASE }, (_, more) => words.slice(start, start + more + 1).join(" ")),
  );
  const entries = [...new Set(phrases)].map(async (phrase) => {
    const { hits } = await thesaurus.search(`[= ${quoteName(phrase)}] show label`, { related: false, limit: 50 });
    return [phrase, hits.flatMap((hit) => hit.labels.label ?? [])] as const;
  });
  return Object.fromEntries(await Promise.all(entries));
}

export async function openThesaurus(
  { url }: Collection,
  options: Pick<LoadOptions, "signal" | "onProgress">,
): Promise<SynonymsIn> {
  if (isPages(url)) {
    const pages = await openPages(url, { signal: options.signal });
    return (text) => synonymsIn(pages, text);
  }
  const store = await (await import("trefoil/worker")).createStore();
  await store.load(url, { ...options, cache: true });
  return (text) => synonymsIn(store, text);
}
