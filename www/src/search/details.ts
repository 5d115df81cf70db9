// What is worth saying about the hits on screen: a description, other names, and the values that tell them apart.
// It is read from the hits' own triples, so that the cost does not grow with the number of hits.
import type * as RDF from "@rdfjs/types";
import type { Hit } from "trefoil";
import { factory, type ReadingStore } from "trefoil/pages";
import { type Coordinates, isCoordinate } from "#display/coordinates";
import { isCode, nameOf, pathInWords } from "#display/names";
import { isBelow } from "#display/parts";
import { type Group, groupsOf } from "../read/groups";
import { Reader } from "../read/reader";
import {
  byDescriptiveness,
  isModelling,
  isStandard,
  isTechnical,
  isWebAddress,
  namesPicture,
  type Role,
  type RoleOf,
  readRoles,
  repeatsWikidata,
  SKOS_XL,
} from "../read/vocabulary";
import { keyOf } from "../route";
import type { SearchAnswer } from "./answer";
import { findCoordinates } from "./map/locating";
import { stepsOfPath } from "./naming";
import { type Facts, isShortValue, tellingPaths } from "./telling";

/** Enough values of one property to hold a name in the visitor's language. */
const BATCH = 400;
/** So many properties are shown, out of so many whose names and values are read. */
const [MOST_PROPERTIES, MOST_CANDIDATES] = [4, 8];
/** One more than a hit shows, so that it can tell that there are more. */
const MOST_VALUES = 4;
/** No more of a hit's parts are looked into, and no more of their triples. */
const [MOST_PARTS, MOST_PART_TRIPLES] = [8, 20];

export interface Value {
  term: RDF.Term;
  label?: string | undefined;
}

export interface Property {
  /** As a search writes it. It has two steps where it leads through a part of the hit. */
  path: string;
  label: string;
  /** What all its values are, if they have an order. */
  scale: "number" | "date" | undefined;
}

export interface HitDetails {
  /** What to show in the place of a class such as `owl:Class`. It may be empty. */
  kind: string | undefined;
  description: string | undefined;
  synonyms: string[];
  /** By the paths of the chosen properties. */
  values: Map<string, Value[]>;
}

export interface Details {
  /** The properties that best tell the hits apart. */
  properties: Property[];
  /** By `keyOf` each hit. */
  hits: Map<string, HitDetails>;
  coordinates: Coordinates | undefined;
}

const objectsOf = ({ quads }: Group): RDF.Term[] => quads.map((quad) => quad.object);

function scaleOf(values: Value[]): Property["scale"] {
  const areAll = (pattern: RegExp): boolean =>
    values.every(({ term }) => term.termType === "Literal" && pattern.test(term.value));
  if (areAll(/^-?\d{4}-\d\d/)) return "date";
  return areAll(/^[-+]?\d[\d.:TZE+-]*$/i) ? "number" : undefined;
}

/** A part without a name, such as a painting's production, gives way to its own facts, such as who carried it out. */
async function factsOf(reader: Reader, roleOf: RoleOf, hit: RDF.Term, groups: Group[]): Promise<Facts> {
  const stated = new Set(groups.map(({ predicate }) => predicate.value));
  const isFact = (predicate: RDF.Term, iri = predicate.value): boolean =>
    roleOf(iri) === "fact" &&
    !(isTechnical(iri) || isCoordinate(iri) || namesPicture(predicate) || repeatsWikidata(iri, stated));
  const own = groups.filter(({ predicate }) => isFact(predicate)).flatMap((group) => group.quads);
  const toParts = own
    .filter(
      ({ predicate, object }) => !isStandard(predicate) && (object.termType === "BlankNode" || isBelow(object, hit)),
    )
    .slice(0, MOST_PARTS);
  const facts: Facts = new Map();
  const add = (path: string, value: RDF.Term): unknown => facts.get(path)?.push(value) ?? facts.set(path, [value]);
  const within = await Promise.all(
    toParts.map(async ({ object }) =>
      object.termType === "NamedNode" && (await reader.name(object)).hasLabel
        ? undefined
        : reader.triples({ subject: object }, MOST_PART_TRIPLES),
    ),
  );
  for (const link of own) {
    const inner = within[toParts.indexOf(link)];
    if (!inner?.length) add(`<${link.predicate.value}>`, link.object);
    for (const { predicate, object } of inner ?? [])
      if (isFact(predicate)) add(`<${link.predicate.value}>/<${predicate.value}>`, object);
  }
  return new Map([...facts].map(([path, terms]) => [path, reader.inBestLanguage(terms).filter(isShortValue)]));
}

/** The values that a visitor can read, and that do not just repeat the hit's name. */
async function valuesOf(reader: Reader, hit: Hit, terms: RDF.Term[]): Promise<Value[]> {
  const values = await Promise.all(
    terms
      .slice(0, MOST_VALUES)
      .map((term) => (term.termType === "Literal" ? { term, label: term.value } : reader.name(term))),
  );
  const isUnnamed = (value: (typeof values)[number]): boolean =>
    "hasLabel" in value && (isWebAddress(value.label) || (!value.hasLabel && isCode(value.label)));
  return values.filter((value) => !isUnnamed(value) && value.label !== nameOf(hit.resource, hit.label));
}

/** The best properties with each hit's values. One that the data does not name, or that has nothing to show, is left out. */
async function readColumns(reader: Reader, { hits, resolved }: SearchAnswer, all: Facts[]) {
  const named = new Set(resolved.flatMap(({ terms }) => terms.map((term) => `<${term.value}>`)));
  const paths = tellingPaths(all, (path) => stepsOfPath(path).every((step) => named.has(step))).slice(
    0,
    MOST_CANDIDATES,
  );
  const read = paths.map(async (path) => {
    const [steps, values] = await Promise.all([
      Promise.all(stepsOfPath(path).map((step) => reader.propertyName(factory.namedNode(step.slice(1, -1))))),
      Promise.all(hits.map((hit, at) => valuesOf(reader, hit, all[at]?.get(path) ?? []))),
    ]);
    return { path, steps: steps.map(({ label }) => label), values };
  });
  const columns = (await Promise.all(read))
    .filter(({ steps, values }) => !steps.some(isCode) && values.some((list) => list.length > 0))
    .slice(0, MOST_PROPERTIES);
  return columns.map(({ path, steps, values }) => ({
    path,
    label: pathInWords(steps),
    scale: scaleOf(values.flat()),
    values,
  }));
}

async function describe(
  reader: Reader,
  roleOf: RoleOf,
  hit: Hit,
  groups: Group[],
): Promise<Omit<HitDetails, "values">> {
  const having = (...roles: Role[]): RDF.Term[] =>
    groups
      .filter(({ predicate }) => roles.includes(roleOf(predicate.value)) && !predicate.value.startsWith(SKOS_XL))
      .sort(byDescriptiveness)
      .flatMap(objectsOf);
  const texts = (...roles: Role[]): string[] =>
    reader.inBestLanguage(having(...roles).filter((term) => term.termType === "Literal")).map((term) => term.value);
  const kindInstead = async (): Promise<string> => {
    const kinds = [...having("broader"), ...having("type")];
    const kind = kinds.find((term) => term.termType === "NamedNode" && !isStandard(term));
    const name = kind && (await reader.name(kind));
    return name && (name.hasLabel || !isCode(name.label)) ? name.label : "";
  };
  const ownNames = [hit.label, nameOf(hit.resource, hit.label)];
  return {
    kind: isModelling(hit.class) ? await kindInstead() : undefined,
    description: texts("description")[0],
    synonyms: [...new Set(texts("name", "synonym"))].filter((name) => !ownNames.includes(name)),
  };
}

export async function readDetails(store: ReadingStore, answer: SearchAnswer, signal: AbortSignal): Promise<Details> {
  const reader = new Reader(store, answer.options.languages, signal);
  const [roleOf, records] = await Promise.all([
    readRoles(store, signal),
    Promise.all(
      answer.hits.map(async (hit) => ({
        hit,
        groups: await groupsOf(store, { subject: hit.resource }, BATCH, signal),
      })),
    ),
  ]);
  const triples = records.flatMap(({ groups }) => groups.flatMap((group) => group.quads));
  const [columns, described, coordinates] = await Promise.all([
    Promise.all(records.map(({ hit, groups }) => factsOf(reader, roleOf, hit.resource, groups))).then((all) =>
      readColumns(reader, answer, all),
    ),
    Promise.all(records.map(async ({ hit, groups }) => [hit, await describe(reader, roleOf, hit, groups)] as const)),
    findCoordinates(store, triples, signal),
  ]);
  const hits = described.map(([hit, details], at): [string, HitDetails] => [
    keyOf(hit.resource),
    { ...details, values: new Map(columns.map(({ path, values }) => [path, values[at] ?? []])) },
  ]);
  return { properties: columns, hits: new Map(hits), coordinates };
}
