// What a collection holds, and examples in plain words. Each is tried on the store before it is offered.
import { inWords as nameInWords } from "../../display/names.js";
import { type Facet, quoteName, type Store, TrefoilError } from "../../index.js";
import { select } from "./about.js";
import { isSubjectMatter, phrasings, typeProperties, wellKnownName } from "./wording.js";

/** A class with its members, or a hierarchy with all that is below its root. */
export interface Holding {
  label: string;
  count: number;
  search: string;
}

const MAX_HOLDINGS = 8;
const MAX_BRANCHES = 200;
const MAX_SPLITS = 12;
/** A hierarchy outweighs the others if it is this many times as large as the fourth largest. */
const DOMINANCE = 3;
const MAX_EXAMPLES = 6;
/** Examples are drawn from this many of the largest classes and hierarchies. */
const EXAMPLE_SOURCES = 4;
const MAX_EXAMPLE_LENGTH = 60;
/** A search that takes longer on the whole store would fetch too much from pages. */
const TIMEOUT_MS = 5000;
const COUNTING = { limit: 0, related: false, timeoutMs: TIMEOUT_MS };

/** The classes of RDF, OWL, SKOS-XL and Wikibase describe how data is written, and not what it is about. */
const BOOKKEEPING = /^http:\/\/(www\.w3\.org\/(1999|2000|2002|2008)\/|wikiba\.se\/ontology#(?!Item$))/;
/** Properties whose values are the broader things, which people ask for with "kinds of". */
const BROADER = /#(subClassOf|broader)$/;

/** A search that the store refuses, or gives up on, is merely not offered. */
function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof TrefoilError) return undefined;
    throw error;
  }
}

/** The number of hits of a text in the search box, if every word of it is understood as written. */
function hitsOf(store: Store, text: string): number | undefined {
  const asked = unlessRefused(() => store.ask(text, { ...COUNTING, readings: 0 }));
  return asked?.ignored.length === 0 && asked.corrections.length === 0 ? asked.total : undefined;
}

/** A holding whose search has the IRI of its class. `byName` has the name instead, and may find something else. */
interface Candidate extends Holding {
  iri: string;
  byName: string;
}

/** `prefix` is what stands before the class in the search. */
function candidate(store: Store, iri: string, prefix: "" | "kinds of "): Candidate[] {
  const [name, search] = [nameInWords(store.label(iri)), `${prefix}<${iri}>`];
  const count = unlessRefused(() => store.search(search, COUNTING).total);
  return count ? [{ label: prefix + name, count, search, iri, byName: prefix + quoteName(name) }] : [];
}

function largestClasses(store: Store): Candidate[] {
  const query = (type: string): string => `SELECT ?class { ?member <${type}> ?class FILTER isIRI(?class) }
    GROUP BY ?class ORDER BY DESC(COUNT(*)) ?class LIMIT ${4 * MAX_HOLDINGS}`;
  return typeProperties(store)
    .flatMap((type) => Array.from(select(store, query(type)), (row) => row.class?.value as string))
    .filter((iri) => !BOOKKEEPING.test(iri) && isSubjectMatter(store, iri))
    .slice(0, MAX_HOLDINGS)
    .flatMap((iri) => candidate(store, iri, ""));
}

const largestFirst = (a: Holding, b: Holding): number => b.count - a.count;

function branchesOf(store: Store, parent: string | null): Candidate[] {
  return store
    .classTree(parent, { limit: MAX_BRANCHES, skos: true, largestFirst: true })
    .nodes.filter((node) => node.children > 0 && node.class.termType === "NamedNode")
    .map((node) => node.class.value)
    .filter((iri) => !BOOKKEEPING.test(iri))
    .flatMap((iri) => candidate(store, iri, "kinds of "));
}

/** A root such as "entity" says little. So a hierarchy that outweighs the others gives way to its branches. */
function largestHierarchies(store: Store): Candidate[] {
  let hierarchies = branchesOf(store, null).sort(largestFirst);
  for (let splits = 0; splits < MAX_SPLITS; splits++) {
    const [largest, ...others] = hierarchies;
    if (!largest || largest.count < DOMINANCE * (others[2]?.count ?? 0)) break;
    const branches = branchesOf(store, largest.iri);
    if (branches.length === 0) break;
    hierarchies = [...others, ...branches].sort(largestFirst);
  }
  return hierarchies.filter(({ count }) => count > 1);
}

/** The largest classes, and then the largest hierarchies. Of namesakes, only the first is listed. */
export function holdingsOf(store: Store): Holding[] {
  const [classes, hierarchies] = [largestClasses(store).sort(largestFirst), largestHierarchies(store)];
  const room = MAX_HOLDINGS - Math.min(hierarchies.length, MAX_HOLDINGS / 2);
  // The first question builds indexes. On a large store that takes longer than a search may, and would be given up each time.
  unlessRefused(() => store.ask("the first question", { limit: 0, related: false }));
  return [...classes.slice(0, room), ...hierarchies]
    .filter(({ label }, at, all) => all.findIndex((other) => other.label === label) === at)
    .slice(0, MAX_HOLDINGS)
    .map(({ label, count, search, byName }) => ({
      label,
      count,
      search: hitsOf(store, byName) === count ? byName : search,
    }));
}

/** "hasBirthPlace" and "has birth place" become "birth place". */
const inWords = (name: string): string =>
  nameInWords(name)
    .replace(/\b\p{Lu}(?=\p{Ll})/gu, (capital) => capital.toLowerCase())
    .replace(/^(has|is) /, "");

/** The regular English plural of a short name. Any other name stays as it is. */
function plural(name: string): string {
  if (!/^([a-z-]+ )?[a-z]*[^s]$/.test(name)) return name;
  return /[^aeiou]y$/.test(name) ? name.replace(/y$/, "ies") : name + (/(x|ch|sh)$/.test(name) ? "es" : "s");
}

/** Ways to say one value of a facet, the most natural first, with the number of hits that they must have. */
function wordings(
  things: string,
  { kind, label, values, property: iri, path }: Facet,
): { texts: string[]; count: number } | undefined {
  const [first, last, property] = [values[0], values.at(-1), inWords(label.replace(/.* \/ /, ""))];
  if (!first || !last || (kind !== "value" && path?.includes("/"))) return undefined;
  if (kind === "class" || BROADER.test(iri?.value ?? ""))
    return { texts: [`kinds of ${nameInWords(first.label)}`, inWords(first.label)], count: first.count };
  if (kind === "range") return { texts: [`${things} with ${property} at least ${last.from}`], count: last.count };
  return { texts: phrasings(things, property, first.label, path), count: first.count };
}

/** `used` has the properties of earlier examples, which are not used again. */
function examplesFor(store: Store, { label, search, count }: Holding, isEnglish: boolean, used: Set<string>): string[] {
  const name = label.startsWith("kinds of ") ? label : inWords(label);
  const things = isEnglish ? plural(name) : name;
  const facets = unlessRefused(() => store.facets(search, { timeoutMs: TIMEOUT_MS })) ?? [];
  const narrowed = facets
    .filter(({ path }) => !path || !used.has(path))
    .flatMap((facet) => wordings(things, facet) ?? []);
  for (const { path } of facets) if (path) used.add(path);
  return [...narrowed, { texts: [things, name], count }].flatMap(
    ({ texts, count }) =>
      texts.find((text) => text.length <= MAX_EXAMPLE_LENGTH && hitsOf(store, text) === count) ?? [],
  );
}

/** Questions that narrow the holdings by their commonest values, taken from each in turn. */
export function examplesOf(store: Store, holdings: Holding[], languages: string[]): string[] {
  const isEnglish = languages.length === 0 || languages.some((tag) => /^en\b/.test(tag));
  const used = new Set<string>();
  const lists = holdings.slice(0, EXAMPLE_SOURCES).map((holding) => examplesFor(store, holding, isEnglish, used));
  lists.sort((a, b) => b.length - a.length);
  const inTurn = Array.from({ length: MAX_EXAMPLES }, (_, turn) => lists.flatMap((list) => list[turn] ?? [])).flat();
  const names = wellKnownName(
    store,
    holdings.slice(0, 2).map(({ search }) => search),
  );
  return [...[...new Set(inTurn)].slice(0, MAX_EXAMPLES - names.length), ...names];
}
