// From the address to one page of hits: the text is read, and then narrowed and sorted as the visitor chose.
import type { Asked, Hit, Resolution } from "trefoil";
import { formatSearch, type ReadingStore, TrefoilError } from "trefoil/pages";
import type { Route } from "../route";

export const PAGE = 20;

/** Words with their synonyms, if a thesaurus is switched on. */
export type Synonyms = Record<string, string[]> | undefined;

export interface SearchAnswer extends Pick<Asked, "description" | "corrections" | "ignored"> {
  /** What was typed. */
  text: string;
  /** What the text was taken to mean. */
  reading: string;
  /** The reading with the filters and the order. It is what finds the hits. */
  search: string;
  filters: string[];
  offset: number;
  total: number;
  /** How many of the hits can be listed. A search's own `limit` may make that fewer than `total`. */
  listed: number;
  /** Whether the search has a `limit`, with which another order would choose other hits. */
  isLimited: boolean;
  hits: Hit[];
  columns: string[];
  resolved: Resolution[];
  /** The options with which any further call about this search means the same. */
  options: { languages: string[]; thesaurus: Synonyms };
}

/** A filter with a class puts that in the place of the search's own. After a limit, constraints choose among the same hits. */
async function refine(store: ReadingStore, search: string, filters: string[], sort?: string): Promise<string> {
  if (filters.length === 0 && !sort) return search;
  const tree = await store.parseSearch(search);
  for (const filter of await Promise.all(filters.map((text) => store.parseSearch(text)))) {
    if (filter.class !== "*") Object.assign(tree, { class: filter.class, kinds: filter.kinds });
    if (tree.limit === undefined) tree.constraints.push(...filter.constraints);
    else tree.narrowing = [...(tree.narrowing ?? []), ...filter.constraints];
  }
  if (sort) tree.sort = { path: sort.replace(/ desc$/, ""), descending: sort.endsWith(" desc") };
  return formatSearch(tree);
}

/** Unless the visitor has refined the search, this is a single call, since on pages each one costs round trips. */
export async function findHits(
  store: ReadingStore,
  { q: text = "", reading: chosen, filters, sort, page }: Route,
  options: SearchAnswer["options"],
  signal: AbortSignal,
): Promise<SearchAnswer> {
  const offset = Math.max(0, (Number.parseInt(page ?? "", 10) || 1) - 1) * PAGE;
  const paged = { ...options, signal, offset, limit: PAGE, related: false };
  const isRefined = filters.length > 0 || sort !== undefined;
  const first = { ...paged, readings: 0, limit: isRefined ? 0 : PAGE };
  const asked = await store.ask(chosen ?? text, first);
  const reading = chosen ?? asked.search;
  // The place of an error in a refined search is no place in the typed text.
  const unplaced = (error: Error): never => {
    throw error instanceof TrefoilError && error.column
      ? new Error(`A filter or the order does not fit this data: ${error.reason}`)
      : error;
  };
  const search = await refine(store, reading, filters, sort).catch(unplaced);
  const { total, hits, columns, resolved } =
    search === asked.search && !isRefined ? asked : await store.search(search, paged).catch(unplaced);
  const { description, corrections, ignored } =
    reading === asked.search ? asked : { description: reading, corrections: [], ignored: [] };
  const listed = Math.min(total, Number(/\slimit\s+(\d+)\s*$/i.exec(search)?.[1] ?? total));
  return {
    text,
    reading,
    search,
    listed,
    isLimited: /\slimit\s+\d+(\s+with ties)?\s*(\[.*)?$/i.test(search),
    filters,
    description,
    corrections,
    ignored,
    offset,
    total,
    hits,
    columns,
    resolved,
    options,
  };
}
