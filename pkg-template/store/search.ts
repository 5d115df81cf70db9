// Conceptual search.
import type * as RDF from "@rdfjs/types";
import { amount, encodeResource, optionalText, text, texts, wrongArgument } from "../engine/argument.js";
import { bindings } from "../engine/bindings.js";
import { release, retain, withHandle } from "../engine/handles.js";
import { PacketReader, receiveNumbered } from "../engine/packet.js";
import { type SourcedQuad, sourcedQuads } from "../engine/selection.js";
import { checkGuard, type Entailment, type GuardOptions } from "../engine/settings.js";
import type { Term } from "../terms.js";
import type { Engine, Found, SearchSettings } from "../wasm/trefoil.js";
import type { LabelOptions } from "./labels.js";
import { states } from "./state.js";
import type { Store } from "./store.js";
import { suggest } from "./suggest.js";
import type { Page } from "./triples.js";

export interface SearchOptions extends Page, GuardOptions, LabelOptions {
  /** A store in which the labels of one resource are synonyms, or a table of words and their synonyms. */
  thesaurus?: Store | Record<string, string[]>;
  /** When left out, a search reasons by the profile and by OWL's class expressions. */
  entailment?: Entailment;
  /** False leaves the related hits out, so that reading or copying the whole result does not compute them. */
  related?: boolean;
}

export interface Hit {
  resource: RDF.NamedNode | RDF.BlankNode;
  label: string;
  /** The class that brought it in. After `kinds of`, that is its parent. */
  class: RDF.Term;
  classLabel: string;
  /** Whether that is a class that was asked for, and not one below it. */
  direct: boolean;
  /** Keyed by each `show` path as it was typed. */
  values: Record<string, RDF.Term[]>;
  /** The label of each of those values. */
  labels: Record<string, string[]>;
  /** After `[~ words]`, the piece of its text that has them, and where in that they are. */
  snippet?: { text: string; matches: [start: number, end: number][] };
}

export interface Resolution {
  name: string;
  terms: RDF.Term[];
  by: "iri" | "name" | "plural" | "thesaurus";
  role: "class" | "property" | "value";
  /** The label of each term. */
  labels: string[];
}

/** A value that is no text of its property and names no resource. */
export interface Unmatched {
  name: string;
  /** Its place in the search. */
  start: number;
  end: number;
  /** The nearest names among the property's values, the best first. */
  suggestions: string[];
}

/** The class or one constraint of a search, with the stated triples by which a hit meets it. */
export interface Reason {
  text: string;
  /** Its place in the search. */
  start: number;
  end: number;
  /** From the hit outwards. A negated constraint has none. */
  triples: SourcedQuad[];
}

export interface SearchResult {
  /** The number of hits before `limit` and `offset`. */
  total: number;
  hits: Hit[];
  /** Computed when first read, on the store as it was at the search, and paged as the hits are. */
  readonly related: Hit[];
  readonly relatedTotal: number;
  resolved: Resolution[];
  unmatched: Unmatched[];
  /** The paths after `show`, as they were typed. */
  columns: string[];
  /** The words of `[~ words]` that had to be completed or corrected to find the first of these hits. */
  corrections: { typed: string; used: string }[];
}

/** The `sort` and `limit` of a search or of a constraint. */
export interface SearchOrder {
  /** The path may be a count, such as `count(borders)`. */
  sort?: { path: string; descending: boolean };
  limit?: number;
  withTies?: boolean;
}

/** A constraint, with each name as it was typed. */
export interface SearchConstraint extends SearchOrder {
  negated: boolean;
  /** Empty when the hit itself is tested, as in `[~ water]`. */
  path: string;
  operator?: ":" | "=" | "!=" | "<" | "<=" | ">" | ">=" | "~";
  values?: string[];
  class?: string;
  constraints?: SearchConstraint[];
}

/** The parts of a search, with each name as it was typed. */
export interface SearchTree extends SearchOrder {
  kinds: boolean;
  /** `*` when it was left out. */
  class: string;
  constraints: SearchConstraint[];
  show: string[];
  /** The constraints after `limit`. */
  narrowing?: SearchConstraint[];
}

export interface Diagnosis {
  /** The number of candidates before any constraint. */
  members: number;
  /** The number of classes or concepts below the class. */
  kinds: number;
  /** Each constraint, with the candidates that it and those before it leave. */
  constraints: { text: string; start: number; end: number; remaining: number }[];
  unmatched: Unmatched[];
}

export interface Completions {
  /** The part of the text that an item replaces. */
  start: number;
  end: number;
  items: {
    text: string;
    label: string;
    kind: "class" | "property" | "value";
    /** How much it is used. It is 0 for what plain words suggest. */
    count: number;
    /** The class of a thing that plain words suggest. */
    classLabel?: string;
  }[];
}

/** The options as the engine takes them. The call that is given them frees them. */
export function searchSettings(options: SearchOptions): SearchSettings {
  const { timeoutMs, cancelled, entailment, thesaurus } = options;
  checkGuard(options);
  if (thesaurus != null && typeof thesaurus !== "object")
    throw wrongArgument("thesaurus", "a store or a table of synonyms", thesaurus);
  const store = thesaurus && states.get(thesaurus);
  const groups = Object.entries(store ? {} : (thesaurus ?? {})).map(([word, others]) => [
    word,
    ...texts(others, "synonyms"),
  ]);
  const languages = texts(options.languages, "languages");
  const settings = new bindings.SearchSettings(languages, optionalText(entailment, "entailment"), timeoutMs, cancelled);
  if (store) settings.useThesaurus(store.engine);
  for (const group of groups) settings.addSynonyms(group);
  return settings;
}

/** A search with its names resolved. */
export function resolveSearch(engine: Engine, search: string, options: SearchOptions): Found {
  return engine.search(text(search, "search"), searchSettings(options));
}

/** One page, as `wasm/search.rs` sends it. With `among`, those IRIs are taken to be the hits. */
export function readPage(
  found: Found,
  related: boolean,
  options: SearchOptions,
  among?: string[],
): Pick<SearchResult, "total" | "hits" | "corrections"> {
  const [columns, reader, hits] = [found.columns(), new PacketReader(), [] as Hit[]];
  const total = found.page(related, amount(options.offset, "offset", 0), amount(options.limit, "limit"), among);
  const cells = reader.read();
  let at = 0;
  const term = (): RDF.Term => reader.terms[cells[at++] as number] as RDF.Term;
  const number = (): number => cells[at++] as number;
  const list = <Item>(item: () => Item): Item[] => Array.from({ length: number() }, item);
  const corrections = list(() => ({ typed: term().value, used: term().value }));
  while (at < cells.length) {
    const hit = {
      resource: term(),
      label: term().value,
      class: term(),
      classLabel: term().value,
      direct: cells[at++] === 1,
    };
    const shown = columns.map((column) => ({
      column,
      pairs: list(() => [term(), term()] as const),
    }));
    const values = Object.fromEntries(shown.map(({ column, pairs }) => [column, pairs.map((pair) => pair[0])]));
    const labels = Object.fromEntries(shown.map(({ column, pairs }) => [column, pairs.map((pair) => pair[1].value)]));
    const snippet = number() === 1 && { snippet: { text: term().value, matches: list(() => [number(), number()]) } };
    hits.push({ ...hit, values, labels, ...snippet } as Hit);
  }
  return { total, hits, corrections };
}

/** What each name was taken to mean. */
export function readResolved(found: Found): Resolution[] {
  const resolved = found.resolved();
  const term = receiveNumbered();
  return resolved.map((entry: { terms: number[] }) => ({ ...entry, terms: entry.terms.map(term) }));
}

export function run(engine: Engine, search: string, options: SearchOptions): SearchResult {
  return resultOf(resolveSearch(engine, search, options), options);
}

export function resultOf(found: Found, given: SearchOptions): SearchResult {
  // The related hits are read later, by when the caller may have changed its options.
  const options = { ...given };
  const page = readPage(retain(found), false, options);
  let related: { total: number; hits: Hit[] } | undefined;
  const readRelated = (): NonNullable<typeof related> => {
    if (!related) {
      related = readPage(found, true, options);
      release(found);
    }
    return related;
  };
  const result = {
    ...page,
    resolved: readResolved(found),
    unmatched: found.unmatched(),
    columns: found.columns(),
    get related() {
      return readRelated().hits;
    },
    get relatedTotal() {
      return readRelated().total;
    },
  };
  if (options.related === false) {
    related = { total: 0, hits: [] };
    release(found);
  }
  return result;
}

export function whyEmpty(engine: Engine, search: string, options: SearchOptions): Diagnosis {
  return withHandle(resolveSearch(engine, search, options), (found) => ({
    ...found.diagnose(),
    unmatched: found.unmatched(),
  }));
}

export function whyHit(engine: Engine, search: string, resource: Term, options: SearchOptions): Reason[] | undefined {
  return withHandle(resolveSearch(engine, search, options), (found) => {
    const parts: [Omit<Reason, "triples">, number][] | undefined = found.whyHit(encodeResource(resource, "resource"));
    const quads = parts ? sourcedQuads(new PacketReader()) : [];
    return parts?.map(([part, count]) => ({ ...part, triples: quads.splice(0, count) }));
  });
}

export function toSparql(engine: Engine, search: string, options: SearchOptions & { related?: boolean }): string {
  return withHandle(resolveSearch(engine, search, options), (found) => found.toSparql(Boolean(options.related), true));
}

export function parse(engine: Engine, search: string): SearchTree {
  return engine.parseSearch(text(search, "search"));
}

export function complete(
  engine: Engine,
  search: string,
  cursor: number | undefined,
  options: { limit?: number } & LabelOptions,
): Completions {
  const typed = text(search, "search").slice(0, amount(cursor, "cursor"));
  const limit = amount(options.limit, "limit", 20);
  const completions: Completions = engine.complete(typed, texts(options.languages, "languages"), limit);
  if (completions.items.length > 0 || typed.slice(0, completions.start).trim() !== "") return completions;
  // No class starts so. The text may be plain words, and then each item is a whole search for what they mean.
  const items = suggest(engine, typed, { ...options, limit }).map(({ kind, search, label, classLabel }) => ({
    text: search,
    label,
    kind: kind === "class" ? kind : ("value" as const),
    count: 0,
    ...(classLabel && { classLabel }),
  }));
  return { ...completions, items };
}
