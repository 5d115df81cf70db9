// Names as a visitor reads them. Where the data has no label, a store gives the end of the IRI, such as `RedWine`.
import type * as RDF from "@rdfjs/types";

/** Such as the `P4_` of CIDOC CRM's `P4_has_time-span`. */
const LEADING_CODE = /^[A-Z]{1,3}\d+[a-z]?_(?=\p{L})/u;
/** The places between the words of `RedWine`, `USRegion` and `Zinfandel1998`, but not within `McDonald` or `iPhone`. */
const WORD_BREAK = /(?<=\p{L}\p{Ll})(?<!Mc)(?=\p{Lu}|\d{4}$)|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu;

export const localName = (iri: string): string => iri.replace(/[#/]+$/, "").replace(/.*[#/:]/, "");

/** An IRI's last part may be percent-encoded. */
export function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** Whether a property's name says nothing to a reader, as `P47` and `IAO_0000115` do. */
export const isCode = (name: string): boolean => /^([A-Z]?|[A-Za-z]+[_: ]\d{3})\d+$/.test(name);

/** An identifier as words: `E22_Man-Made_Object` gives "Man-Made Object". A phrase or an address stays as it is. */
export function inWords(identifier: string): string {
  if (/[\s/.@]/.test(identifier) && !/^[^\s/]*[_%][^\s/]*$/.test(identifier)) return identifier;
  const name = decoded(identifier).replace(LEADING_CODE, "");
  // Where underscores part the words, a capital within a word belongs to it.
  return (/[_ ]/.test(name) ? name.replace(/_+/g, " ").trim() : name.replace(WORD_BREAK, " ")) || identifier;
}

const uncapitalised = (words: string): string => words.replace(/(?<= )\p{Lu}(?=\p{Ll})/gu, (one) => one.toLowerCase());

/** A property's label in words: `hasBirthPlace` gives "has birth place". */
export function propertyInWords(label: string): string {
  if (label === "subClassOf") return "kind of";
  return label.includes(" ") ? label : uncapitalised(inWords(label));
}

/** Whether a resource's label only repeats the end of its IRI. */
export const isLocalName = ({ termType, value }: RDF.Term, label: string): boolean =>
  termType === "NamedNode" && label === localName(value);

/** The name to show for a resource with this label. A label that the data spells out is left alone. */
export function nameOf(resource: RDF.Term, label: string): string {
  if (!isLocalName(resource, label)) return label;
  return /^\p{Ll}[^_%]*$/u.test(label) ? uncapitalised(inWords(label)) : inWords(label);
}

interface Shown {
  values: Record<string, RDF.Term[]>;
  labels: Record<string, string[]>;
}

/** The names of a hit's values for one of the search's `show` paths. */
export const namesIn = ({ values, labels }: Shown, column: string): string[] =>
  (values[column] ?? []).map((term, at) => nameOf(term, labels[column]?.[at] ?? term.value));

/** The steps of a facet's label, such as `producedBy / carriedOutBy`, in words. A last `rdf:value` adds nothing. */
export function pathInWords(steps: string[]): string {
  const telling = steps.length > 1 && steps.at(-1) === "value" ? steps.slice(0, -1) : steps;
  const words = telling.map(propertyInWords);
  return (words.length > 1 ? words.map((step) => step.replace(/^(has|is|was|had) /, "")) : words).join(" › ");
}

interface Named {
  resource: RDF.Term;
  label: string;
  class: RDF.Term;
  classLabel: string;
}

/**
 * A facet's value comes without its IRI. It is put into words if it is a class, or if the hits or their classes go by
 * such local names too. In other data, "YouTube" stays as it is.
 */
export function facetValueName(kind: string, label: string, hits: Named[]): string {
  const needsWords = (hit: Named): boolean =>
    nameOf(hit.resource, hit.label) !== hit.label || nameOf(hit.class, hit.classLabel) !== hit.classLabel;
  return kind === "class" || (kind === "value" && hits.some(needsWords)) ? inWords(label) : label;
}
