// What `trefoil.json` says about this site, and what the visitor's browser remembers.

import type { Entailment, Profile } from "trefoil";
import type { Coordinates } from "#display/coordinates";

export interface ExampleQuery {
  title: string;
  language: "sparql" | "serql";
  entailment?: Entailment;
  text: string;
}

/** A class or a hierarchy, with the search that lists it. */
export interface Holding {
  label: string;
  count: number;
  search: string;
}

export interface Collection {
  id: string;
  title: string;
  /** The URL of the manifest of its pages, or of a document or snapshot, which must change whenever the data does. */
  url: string;
  /** The pages with this `root` hold the same data as the snapshot that was at this `url`. */
  formerly?: { url: string; root: string };
  bytes?: number;
  description?: string;
  credit?: string;
  licences?: { name: string; url: string }[];
  searches?: string[];
  holds?: Holding[];
  /** The tags of the languages that its labels come in. */
  languages?: string[];
  /** The ways in which it gives coordinates, by which a map is offered. */
  coordinates?: Coordinates[];
  queries?: ExampleQuery[];
  prefixes?: Record<string, string>;
  profile?: Profile;
  /** It is only a demonstration, so the visitor's own files are not added to it. */
  sample?: boolean;
  /** Whether to show the pictures that the data names. They are shown unless this is false. */
  pictures?: boolean;
  thesaurus?: boolean;
}

export interface Settings {
  title?: string;
  /** The address of a page that shows the custom element. */
  example?: string;
  collections: Collection[];
  /** Why `trefoil.json` could not be read. */
  failure?: string;
}

export const isPages = (url: string): boolean => /(^|\/)manifest\.json([?#]|$)/.test(url);

/** Sites in different folders of one host share its storage. */
export const storageName = (name: string): string => `trefoil ${new URL(".", location.href).pathname} ${name}`;

/** Without settings, which it need not have, the site still opens the visitor's own files. */
export async function readSettings(): Promise<Settings> {
  try {
    const response = await fetch("trefoil.json");
    if (response.status === 404) return { collections: [] };
    if (response.status !== 200) throw new Error(`The server answered with HTTP ${response.status}`);
    return { collections: [], ...(await response.json()) };
  } catch (error) {
    return { collections: [], failure: (error as Error).message };
  }
}

/** Reads a value from localStorage. Nothing essential is kept there, so a browser may refuse it. */
export function recall<T>(name: string): T | undefined {
  try {
    return (JSON.parse(localStorage.getItem(storageName(name)) ?? "") as T) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(name: string, value: unknown): void {
  try {
    localStorage.setItem(storageName(name), JSON.stringify(value));
  } catch (error) {
    console.warn("A setting cannot be kept:", error);
  }
}
