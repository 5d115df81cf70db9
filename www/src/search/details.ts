// What is worth saying about the hits on screen: a description, other names, and the values that tell them apart.
// It is read from the hits' own triples, so that the cost does not grow with the number of hits.
import type * as RDF from "@rdfjs/types";
import { factory, type ReadingStore } from "trefoil/pages";
import { keyOf } from "../route";
import type { SearchAnswer } from "./answer";
import { type Coordinates, findCoordinates, isCoordinate } from "./map/coordinates";
import { inWords } from "./naming";
import { type Role, readRoles } from "./roles";

const MOST_TRIPLES = 200;
const MOST_PROPERTIES = 4;
/** One more than a hit shows, so that it can tell that there are more. */
const MOST_VALUES = 4;
/** A longer text is prose, and no value. */
const LONGEST_VALUE = 80;

/** Classes that say how a thing is modelled, and nothing about the thing. */
const MODELLING_CLASSES = /^http:\/\/www\.w3\.org\/.*#(Class|Concept|Resource|Thing|NamedIndividual)$/;

export interface Value {
  term: RDF.Term;
  label?: string | undefined;
}

export interface Property {
  iri: string;
  label: string;
  /** Whether its values are numbers or dates. */
  isOrdered: boolean;
}

export interface HitDetails {
  /** What to show in the place of a class such as `owl:Class`. It may be empty. */
  kind: string | undefined;
  description: string | undefined;
  synonyms: string[];
  /** By the IRIs of the chosen properties. */
  values: Map<string, Value[]>;
}

export interface Details {
  /** The properties that best tell the hits apart. */
  properties: Property[];
  /** By `keyOf` each hit. */
  hits: Map<string, HitDetails>;
  coordinates: Coordinates | undefined;
}

/** A hit's values by the IRIs of their properties. */
type Facts = Map<string, RDF.Term[]>;

/** Of texts in several languages, those in the first of the visitor's that there is, else in English, else in any one. */
function inLanguage(terms: RDF.Term[], languages: string[]): RDF.Term[] {
  const primary = (tag: string): string => tag.toLowerCase().replace(/-.*/, "");
  const languageOf = (term: RDF.Term): string => (term.termType === "Literal" ? primary(term.language) : "");
  const present = terms.map(languageOf);
  const best = [...languages.map(primary), "en", ""].find((language) => present.includes(language)) ?? present[0];
  return terms.filter((_, at) => present[at] === best || present[at] === "");
}

function factsOf(triples: RDF.Quad[], languages: string[]): Facts {
  const facts: Facts = new Map();
  for (const { predicate, object } of triples)
    facts.set(predicate.value, [...(facts.get(predicate.value) ?? []), object]);
  return new Map([...facts].map(([property, terms]) => [property, inLanguage(terms, languages)]));
}

const isShortValue = (term: RDF.Term): boolean =>
  term.termType === "NamedNode" ||
  (term.termType === "Literal" && term.value.length <= LONGEST_VALUE && !/^https?:/.test(term.value));

const isNumberOrDate = (term: RDF.Term): boolean =>
  term.termType === "Literal" && /^[-+]?\d[\d.:TZE+-]*$/i.test(term.value);

/** The properties that most hits have and that differ most among them. Those that the search names come first. */
function tellingProperties(all: Facts[], named: Set<string>, candidates: string[]): string[] {
  const rated = candidates.map((property) => {
    const lists = all.map((facts) => facts.get(property)?.filter(isShortValue) ?? []).filter((list) => list.length > 0);
    const distinct = new Set(lists.map((list) => list.map((term) => term.value).join())).size;
    const isShared = all.length > 1 && lists.length === all.length && distinct === 1;
    if (lists.length === 0 || isShared) return { property, rating: 0 };
    // Long lists are cut short on screen, and a resource says more than a code does.
    const brevity = Math.min(1, (3 * lists.length) / lists.flat().length);
    const legibility = lists[0]?.[0]?.termType === "NamedNode" ? 1.5 : 1;
    const rating = (lists.length / all.length) * (1 + distinct / lists.length) * brevity * legibility;
    return { property, rating: named.has(property) ? rating + 10 : rating };
  });
  return rated
    .filter(({ rating }) => rating > 0)
    .sort((one, other) => other.rating - one.rating)
    .slice(0, MOST_PROPERTIES)
    .map(({ property }) => property);
}

export async function readDetails(store: ReadingStore, answer: SearchAnswer, signal: AbortSignal): Promise<Details> {
  const {
    hits,
    resolved,
    options: { languages },
  } = answer;
  const triples = await Promise.all(
    hits.map((hit) => store.triples({ subject: hit.resource, limit: MOST_TRIPLES, signal })),
  );
  const all = triples.map((own) => factsOf(own, languages));
  const used = [...new Set(all.flatMap((facts) => [...facts.keys()]))];
  const roles = await readRoles(store, used, signal);
  const named = new Set(resolved.flatMap(({ terms }) => terms.map((term) => term.value)));
  const chosen = tellingProperties(
    all,
    named,
    used.filter((iri) => !roles.get(iri) && !isCoordinate(iri)),
  );
  const termsOf = (facts: Facts, role: Role): RDF.Term[] =>
    [...facts].flatMap(([iri, terms]) => (roles.get(iri) === role ? terms : []));
  const textsOf = (facts: Facts, role: Role): string[] =>
    inLanguage(
      termsOf(facts, role).filter((term) => term.termType === "Literal"),
      languages,
    ).map((term) => term.value);

  // The labels are filled in below, by one call for all.
  const unlabelled: Value[] = [];
  const valueFor = (term: RDF.Term): Value => {
    const value = { term };
    if (term.termType === "NamedNode") unlabelled.push(value);
    return value;
  };
  const drafts = hits.map((hit, at) => {
    const facts = all[at] as Facts;
    const isModelled = MODELLING_CLASSES.test(hit.class.value);
    const parent = termsOf(facts, "parent").find((term) => term.termType === "NamedNode");
    const shown = (iri: string): Value[] =>
      (facts.get(iri) ?? []).filter(isShortValue).slice(0, MOST_VALUES).map(valueFor);
    return {
      hit,
      facts,
      isModelled,
      parent: isModelled && parent ? valueFor(parent) : undefined,
      values: new Map(chosen.map((iri) => [iri, shown(iri)])),
    };
  });
  const [propertyLabels, labels, coordinates] = await Promise.all([
    store.labels(
      chosen.map((iri) => factory.namedNode(iri)),
      { languages, signal },
    ),
    store.labels(
      unlabelled.map(({ term }) => term),
      { languages, signal },
    ),
    findCoordinates(store, triples.flat(), signal),
  ]);
  for (const [at, value] of unlabelled.entries()) value.label = labels[at];

  const described = drafts.map(({ hit, facts, isModelled, parent, values }): [string, HitDetails] => [
    keyOf(hit.resource),
    {
      kind: isModelled ? (parent?.label ?? "") : undefined,
      description: textsOf(facts, "description")[0],
      synonyms: [...new Set(textsOf(facts, "name"))].filter((name) => name !== hit.label),
      values,
    },
  ]);
  const properties = chosen.map((iri, at) => ({
    iri,
    label: inWords(propertyLabels[at] ?? iri),
    isOrdered: all.every((facts) => (facts.get(iri) ?? []).every(isNumberOrDate)),
  }));
  return { properties, hits: new Map(described), coordinates };
}
