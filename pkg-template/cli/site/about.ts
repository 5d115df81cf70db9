// What a collection says about itself, the languages of its labels, and how it gives coordinates.

import type * as RDF from "@rdfjs/types";
import { type Coordinates, waysToLocate } from "../../display/coordinates.js";
import { LABEL_PROPERTIES, offeredLanguages } from "../../display/languages.js";
import { factory, type Solutions, type Store } from "../../index.js";

export interface About {
  title?: string | undefined;
  description?: string | undefined;
  credit?: string | undefined;
  licences?: { name: string; url: string }[];
  coordinates: Coordinates[];
}

const dublinCore = (name: string): string[] => [
  `http://purl.org/dc/terms/${name}`,
  `http://purl.org/dc/elements/1.1/${name}`,
];
const schemaOrg = (name: string): string[] => [`http://schema.org/${name}`, `https://schema.org/${name}`];
const RDFS = "http://www.w3.org/2000/01/rdf-schema#";
const SKOS = "http://www.w3.org/2004/02/skos/core#";

/** The classes of a resource that stands for a whole collection, the most telling first. */
const WHOLES = [
  "http://rdfs.org/ns/void#Dataset",
  "http://www.w3.org/ns/dcat#Dataset",
  ...schemaOrg("Dataset"),
  `${SKOS}ConceptScheme`,
  "http://www.w3.org/2002/07/owl#Ontology",
];
const TITLES = [...dublinCore("title"), `${SKOS}prefLabel`, `${RDFS}label`, ...schemaOrg("name")];
const DESCRIPTIONS = [...dublinCore("description"), ...schemaOrg("description"), `${RDFS}comment`];
/** They lead from a dataset to the one thing that it describes. */
const TOPICS = [...schemaOrg("about"), "http://xmlns.com/foaf/0.1/primaryTopic"];
const MAKERS = [...dublinCore("creator"), ...dublinCore("publisher"), ...schemaOrg("creator")];
const RIGHTS = dublinCore("rights");
const LICENCES = [...dublinCore("license"), "http://creativecommons.org/ns#license", ...schemaOrg("license")];

const MAX_DESCRIPTION = 600;
const MAX_MAKERS = 5;

export const select = (store: Store, query: string): Solutions =>
  store.query(query, { unionDefaultGraph: true }) as Solutions;

/** The one resource that stands for the collection. Of several datasets or ontologies, none does. */
function wholeOf(store: Store): RDF.Term | undefined {
  for (const type of WHOLES) {
    const [only, other] = select(store, `SELECT DISTINCT ?whole { ?whole a <${type}> } LIMIT 2`);
    if (only && !other) return only.whole;
  }
  return undefined;
}

/** The first paragraph of a text, cut at a word if it is long. */
function opening(text: string): string {
  const paragraph = (text.trim().split(/\n\s*\n/)[0] as string).replace(/\s+/g, " ");
  return paragraph.length > MAX_DESCRIPTION
    ? `${paragraph.slice(0, MAX_DESCRIPTION).replace(/ \S*$/, "")}…`
    : paragraph;
}

/** The name that a value gives. An address, also one that is written as text, has one only if the data labels it. */
function nameIn(store: Store, value: RDF.Term): string | undefined {
  const isAddress = /^https?:\/\/[^\s<>"]+$/.test(value.value);
  if (value.termType === "Literal" && !isAddress) return value.value;
  const meant = isAddress
    ? [value.value, value.value.replace(/\/$/, "")].map((iri) => factory.namedNode(iri))
    : [value];
  const named = meant.find((subject) => TITLES.some((predicate) => store.count({ subject, predicate }) > 0));
  return named && store.label(named);
}

/** Such as "CC BY-SA 4.0". A licence that is not of Creative Commons goes by its address. */
function licenceName(url: string): string {
  const [, kind, version, port = ""] =
    /\/\/creativecommons\.org\/(?:licenses|publicdomain)\/(by[a-z-]*|zero)\/([\d.]+)(?:\/([a-z]{2,3})(?:\/|$))?/.exec(
      url,
    ) ?? [];
  if (!kind) return url.replace(/^https?:\/\/(www\.)?|\/$/g, "");
  return `${kind === "zero" ? "CC0" : `CC ${kind}`} ${version} ${port}`.trim().toUpperCase();
}

function coordinatesOf(store: Store): Coordinates[] {
  const properties = [...select(store, "SELECT DISTINCT ?property { ?s ?property ?o }")];
  return waysToLocate(properties.flatMap(({ property }) => [...store.triples({ predicate: property, limit: 1 })]));
}

export function aboutOf(store: Store): About {
  const [subject, coordinates] = [wholeOf(store), coordinatesOf(store)];
  if (!subject) return { coordinates };
  const values = (predicates: string[]): RDF.Term[] =>
    predicates.flatMap((predicate) => Array.from(store.triples({ subject, predicate }), ({ object }) => object));
  const text = (predicates: string[]): string | undefined => {
    const texts = values(predicates).filter((term) => term.termType === "Literal");
    const chosen = texts.find(({ language }) => /^(en\b|$)/.test(language)) ?? texts[0];
    return chosen && opening(chosen.value);
  };
  const namesOf = (predicates: string[]): string[] => [
    ...new Set(values(predicates).flatMap((term) => nameIn(store, term) ?? [])),
  ];
  const makers = namesOf(MAKERS).slice(0, MAX_MAKERS);
  const credit = [makers.length > 0 && `By ${makers.join(", ").replace(/\.$/, "")}.`, text(RIGHTS)];
  const urls = new Set(values(LICENCES).map(({ value }) => value));
  return {
    title: text(TITLES) ?? namesOf(TOPICS)[0],
    description: text(DESCRIPTIONS),
    credit: credit.filter(Boolean).join(" ") || undefined,
    licences: [...urls].filter((url) => /^https?:\/\/\S+$/.test(url)).map((url) => ({ name: licenceName(url), url })),
    coordinates,
  };
}

/** The commonest first. */
export function languagesOf(store: Store): string[] {
  const counts = [...new Set([...LABEL_PROPERTIES, ...store.profile().labels])].flatMap((property) => {
    const query = `SELECT ?tag (COUNT(*) AS ?labels) { ?thing <${property}> ?label } GROUP BY (LANG(?label) AS ?tag)`;
    return Array.from(select(store, query), ({ tag, labels }): [string, number] => [
      tag?.value ?? "",
      Number(labels?.value),
    ]);
  });
  return offeredLanguages(counts);
}
