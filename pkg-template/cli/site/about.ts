// What a collection says about itself, and the languages of its labels.
import type * as RDF from "@rdfjs/types";
import type { Solutions, Store } from "../../index.js";

export interface About {
  title?: string | undefined;
  description?: string | undefined;
  credit?: string | undefined;
  licences?: { name: string; url: string }[];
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
const MAKERS = [...dublinCore("creator"), ...dublinCore("publisher"), ...schemaOrg("creator")];
const RIGHTS = dublinCore("rights");
const LICENCES = [...dublinCore("license"), "http://creativecommons.org/ns#license", ...schemaOrg("license")];

const MAX_DESCRIPTION = 600;
const MAX_MAKERS = 5;
/** A language is offered if it has at least this share of the labels of the commonest one. */
const MIN_LANGUAGE_SHARE = 0.05;
/** The tags for several languages, an unknown one and none. */
const NO_LANGUAGE = ["mul", "und", "zxx"];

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

export function aboutOf(store: Store): About {
  const subject = wholeOf(store);
  if (!subject) return {};
  const values = (predicates: string[]): RDF.Term[] =>
    predicates.flatMap((predicate) => Array.from(store.triples({ subject, predicate }), ({ object }) => object));
  const text = (predicates: string[]): string | undefined => {
    const texts = values(predicates).filter((term) => term.termType === "Literal");
    const chosen = texts.find(({ language }) => /^(en\b|$)/.test(language)) ?? texts[0];
    return chosen && opening(chosen.value);
  };
  const isNamed = (maker: RDF.Term): boolean =>
    maker.termType === "Literal" || TITLES.some((predicate) => store.count({ subject: maker, predicate }) > 0);
  const makers = [...new Set(store.labels(values(MAKERS).filter(isNamed)))].slice(0, MAX_MAKERS);
  const credit = [makers.length > 0 && `By ${makers.join(", ").replace(/\.$/, "")}.`, text(RIGHTS)];
  const urls = new Set(values(LICENCES).map(({ value }) => value));
  return {
    title: text(TITLES),
    description: text(DESCRIPTIONS),
    credit: credit.filter(Boolean).join(" ") || undefined,
    licences: [...urls]
      .filter((url) => /^https?:\/\/\S+$/.test(url))
      .map((url) => ({ name: url.replace(/^https?:\/\/(www\.)?|\/$/g, ""), url })),
  };
}

/** The commonest first. */
export function languagesOf(store: Store): string[] {
  const own = store.profile().labels.map((property) => store.expand(property));
  const properties = new Set([...TITLES, "http://www.w3.org/2008/05/skos-xl#literalForm", ...own]);
  const counts = new Map<string, number>();
  for (const property of properties) {
    const query = `SELECT ?tag (COUNT(*) AS ?labels) { ?thing <${property}> ?label } GROUP BY (LANG(?label) AS ?tag)`;
    for (const { tag, labels } of select(store, query))
      if (tag?.value && !NO_LANGUAGE.includes(tag.value))
        counts.set(tag.value, (counts.get(tag.value) ?? 0) + Number(labels?.value));
  }
  const least = MIN_LANGUAGE_SHARE * Math.max(...counts.values());
  return [...counts]
    .filter(([, count]) => count >= least)
    .sort(([a, aCount], [b, bCount]) => bCount - aCount || a.localeCompare(b, "en"))
    .map(([tag]) => tag);
}
