// The address bar, which holds all that Back, a reload or a shared link must bring back.
import type * as RDF from "@rdfjs/types";
import { useEffect, useState } from "preact/hooks";
import { factory } from "trefoil/pages";

export const VIEWS = ["search", "browse", "diagram", "query", "data", "history"] as const;
export const LAYOUTS = ["list", "table", "map"] as const;

export interface Route {
  /** The URLs of a link's data. */
  data: string[];
  collection?: string | undefined;
  view: (typeof VIEWS)[number];
  /** What was typed into the search box. */
  q?: string | undefined;
  /** The search that `q` is to mean, where the visitor chose another than the likeliest. */
  reading?: string | undefined;
  /** The choices among the facets, each written as a search. */
  filters: string[];
  /** What follows `sort` in a search, such as `year desc`. */
  sort?: string | undefined;
  /** The page of hits, counted from 1. */
  page?: string | undefined;
  layout?: (typeof LAYOUTS)[number] | undefined;
  /** An IRI, or `_:` and a blank node's label. */
  resource?: string | undefined;
}

const listeners = new Set<() => void>();

export function currentRoute(): Route {
  const parameters = new URLSearchParams(location.search);
  const get = (name: string): string | undefined => parameters.get(name) ?? undefined;
  return {
    data: parameters.getAll("data").filter(Boolean),
    collection: get("collection"),
    view: VIEWS.find((view) => view === get("view")) ?? "search",
    q: get("q"),
    reading: get("reading"),
    filters: parameters.getAll("filter").filter(Boolean),
    sort: get("sort"),
    page: get("page"),
    layout: LAYOUTS.find((layout) => layout === get("layout")),
    resource: get("resource"),
  };
}

/** What belongs to one text in the search box, and is dropped with it. */
const UNREFINED = { reading: undefined, filters: [], sort: undefined, page: undefined };

/** The address of the current route with some changes. */
export function addressOf(changes: Partial<Route>): string {
  const { data, view, filters, ...rest } = { ...currentRoute(), ...("q" in changes && UNREFINED), ...changes };
  const pairs = [
    ...data.map((url) => ["data", url]),
    ["view", view === "search" ? undefined : view],
    ...Object.entries(rest),
    ...filters.map((filter) => ["filter", filter]),
  ];
  const query = new URLSearchParams(pairs.filter((pair): pair is string[] => pair[1] !== undefined)).toString();
  return query ? `?${query}` : location.pathname;
}

export function navigate(changes: Partial<Route>, { replace = false } = {}): void {
  const address = addressOf(changes);
  history[replace || address === addressOf({}) ? "replaceState" : "pushState"](null, "", address);
  for (const listener of listeners) listener();
}

export function useRoute(): Route {
  const [, setAddress] = useState(location.href);
  useEffect(() => {
    const listener = (): void => setAddress(location.href);
    listener();
    listeners.add(listener);
    addEventListener("popstate", listener);
    return () => {
      listeners.delete(listener);
      removeEventListener("popstate", listener);
    };
  }, []);
  return currentRoute();
}

/** The changes that lead to another collection. */
export const toCollection = (collection: string): Partial<Route> => ({
  collection,
  data: [],
  q: undefined,
  resource: undefined,
});

export const keyOf = (resource: RDF.Term): string =>
  resource.termType === "BlankNode" ? `_:${resource.value}` : resource.value;
export const resourceOf = (key: string): RDF.NamedNode | RDF.BlankNode =>
  key.startsWith("_:") ? factory.blankNode(key.slice(2)) : factory.namedNode(key);
