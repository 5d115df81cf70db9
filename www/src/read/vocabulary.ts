// What each property is for: a name, a description, a place in the hierarchy, a picture or a plain fact.
import type * as RDF from "@rdfjs/types";
import type { ReadingStore } from "trefoil/pages";
import { localName } from "#display/names";

export const RDF_NS = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
export const RDFS = "http://www.w3.org/2000/01/rdf-schema#";
export const OWL = "http://www.w3.org/2002/07/owl#";
export const SKOS_XL = "http://www.w3.org/2008/05/skos-xl#";
const WDT = "http://www.wikidata.org/prop/direct/";
const SKOS = "http://www.w3.org/2004/02/skos/core#";
const XSD = "http://www.w3.org/2001/XMLSchema#";
const DC = "http://purl.org/dc/elements/1.1/";
const DCTERMS = "http://purl.org/dc/terms/";
const FOAF = "http://xmlns.com/foaf/0.1/";
const WIKIBASE = "http://wikiba.se/ontology#";
const OBO_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#";

export type Role = "name" | "synonym" | "description" | "type" | "broader" | "narrower" | "hidden" | "fact";

const within = (namespace: string, names: string): string[] => names.split(" ").map((name) => namespace + name);
const schemaOrg = (names: string): string[] =>
  ["http", "https"].flatMap((scheme) => within(`${scheme}://schema.org/`, names));

/** A definition comes before a comment. */
const DESCRIPTIONS = [
  `${SKOS}definition`,
  "http://purl.obolibrary.org/obo/IAO_0000115",
  ...schemaOrg("description"),
  ...within(DCTERMS, "description abstract"),
  `${DC}description`,
  `${SKOS}scopeNote`,
  `${RDFS}comment`,
];

/** Sorts the properties that give descriptions. The collection's own come first. */
export const byDescriptiveness = (one: { predicate: RDF.Term }, other: { predicate: RDF.Term }): number =>
  DESCRIPTIONS.indexOf(one.predicate.value) - DESCRIPTIONS.indexOf(other.predicate.value);

const BUILT_IN: [Role, string[]][] = [
  ["name", [`${RDFS}label`, `${SKOS}prefLabel`, `${SKOS_XL}prefLabel`, `${DCTERMS}title`, `${DC}title`]],
  ["name", [`${FOAF}name`, ...schemaOrg("name")]],
  ["synonym", [`${SKOS}altLabel`, `${SKOS_XL}altLabel`, `${DCTERMS}alternative`, ...schemaOrg("alternateName")]],
  ["synonym", within(OBO_IN_OWL, "hasSynonym hasExactSynonym hasRelatedSynonym hasBroadSynonym hasNarrowSynonym")],
  ["description", DESCRIPTIONS],
  ["type", [`${RDF_NS}type`, `${WDT}P31`]],
  ["broader", [`${RDFS}subClassOf`, `${SKOS}broader`, `${WDT}P279`]],
  ["narrower", [`${SKOS}narrower`]],
  ["hidden", [`${SKOS}hiddenLabel`, `${SKOS_XL}hiddenLabel`, ...within(OWL, "annotatedSource annotatedTarget")]],
];

/** The properties below which data usually declares its own. */
const EXTENDED: [Role, string][] = [
  ["name", `${RDFS}label`],
  ["synonym", `${SKOS}altLabel`],
  ["description", `${RDFS}comment`],
  ["description", `${SKOS}definition`],
  ["type", `${RDF_NS}type`],
  ["broader", `${RDFS}subClassOf`],
  ["broader", `${SKOS}broader`],
];

/** Vocabularies largely share these local names. */
const DESCRIPTION_NAMES = /^(definition|description|comment|abstract|gloss)$/;
const TECHNICAL_NAMES =
  /^(sameAs|seeAlso|isDefinedBy|inScheme|topConceptOf|hasTopConcept|\w+Match|modified|dateModified|version|id|hasDbXref|hasOBONamespace|hasAlternativeId|inSubset|wikiPage\w+)$/;

/** Whether a property is about the record, as its identifiers and its date of change are, and not about the thing. */
export const isTechnical = (property: string): boolean =>
  TECHNICAL_NAMES.test(localName(property)) || property.startsWith(WIKIBASE);

/** Wikidata says everything again as a statement node, and some things a third time as a normalised value. */
export const repeatsWikidata = (property: string, stated: Set<string>): boolean =>
  stated.has(
    WDT + /^http:\/\/www\.wikidata\.org\/prop\/(?:direct-normalized\/|statement\/)?(P\d+)$/.exec(property)?.[1],
  );

/** Gives the role of a property, by its IRI. */
export type RoleOf = (property: string) => Role;

/** The store tells what its profile adds, but not what is built in, so that is listed here. */
export async function readRoles(store: ReadingStore, signal: AbortSignal): Promise<RoleOf> {
  const { labels, synonyms, descriptions, types, broader } = await store.profile();
  const profiled = Object.entries({
    name: labels,
    synonym: synonyms,
    description: descriptions,
    type: types,
    broader,
  }).flatMap(([role, properties]) => properties.map((property) => [role, property] as [Role, string]));
  const family = async ([role, root]: [Role, string]): Promise<[Role, string[]]> => [
    role,
    (await store.subproperties(root, { signal })).map((property) => property.value),
  ];
  const [extended, chosen] = await Promise.all([Promise.all(EXTENDED.map(family)), Promise.all(profiled.map(family))]);
  // A later entry wins: SKOS declares its synonyms to be sub-properties of rdfs:label.
  const roles = new Map(
    [...extended, ...BUILT_IN, ...chosen].flatMap(([role, iris]) => iris.map((iri) => [iri, role] as const)),
  );
  return (property) => roles.get(property) ?? (DESCRIPTION_NAMES.test(localName(property)) ? "description" : "fact");
}

/** Plain words for the standard properties, whose own names only those who know RDF understand. */
export const PLAIN_WORDS = new Map([
  [`${RDF_NS}type`, "is a"],
  [`${RDF_NS}reifies`, "about the statement"],
  [`${RDFS}subClassOf`, "kind of"],
  [`${RDFS}subPropertyOf`, "special case of"],
  [`${RDFS}domain`, "said of"],
  [`${RDFS}range`, "takes as value"],
  [`${OWL}equivalentClass`, "defined as"],
  [`${OWL}disjointWith`, "never also"],
  [`${OWL}inverseOf`, "reverse of"],
  [`${OWL}propertyChainAxiom`, "follows from the chain"],
  [`${OWL}intersectionOf`, "defined as"],
  [`${OWL}unionOf`, "defined as"],
  [`${OWL}oneOf`, "defined as"],
  [`${OWL}complementOf`, "anything but"],
  [`${OWL}Thing`, "thing"],
  [`${SKOS}inScheme`, "in the vocabulary"],
  ...schemaOrg("domainIncludes").map((iri) => [iri, "said of"] as const),
  ...schemaOrg("rangeIncludes").map((iri) => [iri, "takes as value"] as const),
]);

const PICTURE_NAMES =
  /^(has_?)?(image|img|picture|photo|photograph|portrait|thumbnail|depiction|depicted_?by|logo)(_?ur[il])?$|_has_representation$/i;
const PICTURES = new Set([`${WDT}P18`, ...within("http://www.europeana.eu/schemas/edm/", "isShownBy preview object")]);
export const namesPicture = ({ value }: RDF.Term): boolean =>
  PICTURES.has(value) || PICTURE_NAMES.test(localName(value));

/** They lead from a node that describes a picture to its file. */
export const PICTURE_FILES = schemaOrg("contentUrl url");

/** Whether a term belongs to the means of description, as `owl:Class` and `wikibase:Item` do, and not to the subject matter. */
export const isStandard = ({ value }: RDF.Term): boolean =>
  [RDF_NS, RDFS, OWL, SKOS, XSD, WIKIBASE].some((namespace) => value.startsWith(namespace));
/** Whether a class says only how a thing is modelled, and nothing about the thing. */
export const isModelling = ({ value }: RDF.Term): boolean =>
  /^http:\/\/www\.w3\.org\/.*#(Class|Concept|Resource|Thing|NamedIndividual)$|^http:\/\/wikiba\.se\/ontology#Item$/.test(
    value,
  );
export const isWebAddress = (text: string): boolean => /^https?:\/\/\S+$/i.test(text);
