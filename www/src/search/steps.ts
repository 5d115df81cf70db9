// The triples that prove a hit, as steps that can be said in words. OWL's blank nodes are folded into them.
import type * as RDF from "@rdfjs/types";
import { localName } from "#display/names";
import { isBlank } from "../read/reader";

/** The words for the properties of RDF, RDFS, OWL and SKOS, by their local names. */
const VERBS = new Map(
  Object.entries({
    type: "is a",
    subClassOf: "is a kind of",
    intersectionOf: "is a kind of",
    unionOf: "includes",
    oneOf: "includes",
    subPropertyOf: "counts as",
    equivalentClass: "is the same as",
    equivalentProperty: "is the same as",
    sameAs: "is the same as",
    inverseOf: "is the reverse of",
    broader: "comes under",
    narrower: "has under it",
    domain: "is said of any",
    range: "leads to a",
  }),
);
const QUANTIFIERS = new Map(Object.entries({ someValuesFrom: "some", allValuesFrom: "only", hasValue: "" }));

export interface Step {
  subject: RDF.Term;
  predicate: RDF.Term;
  /** The words for a standard property, or for one that counts as such. */
  verb?: string | undefined;
  /** The word before the object, where the step stands for a restriction. */
  quantifier?: string | undefined;
  object: RDF.Term;
}

const standardName = ({ value }: RDF.Term): string => (value.startsWith("http://www.w3.org/") ? localName(value) : "");

/** The triples that lead to a blank node of a class expression, the nearest first, from the thing that it describes. */
function wayTo(node: RDF.Term, triples: RDF.Quad[]): RDF.Quad[] {
  const way: RDF.Quad[] = [];
  for (let current = node; isBlank(current); ) {
    const link = triples.find(({ object }) => object.equals(current));
    if (!link || way.includes(link) || QUANTIFIERS.has(standardName(link.predicate))) break;
    way.push(link);
    current = link.subject;
  }
  return way;
}

function stepFor({ subject, predicate, object }: RDF.Quad, triples: RDF.Quad[]): Step | undefined {
  const name = standardName(predicate);
  const stated = (about: RDF.Term, property: string): RDF.Term | undefined =>
    triples.find((triple) => triple.subject.equals(about) && standardName(triple.predicate) === property)?.object;
  if (!name) {
    const above = stated(predicate, "subPropertyOf");
    return { subject, predicate, object, verb: above && VERBS.get(standardName(above)) };
  }
  // That a property counts as a standard one is said by its verb.
  if (name === "subPropertyOf" && standardName(object)) return undefined;
  if (!isBlank(subject) && !isBlank(object)) return { subject, predicate, object, verb: VERBS.get(name) };

  const way = wayTo(subject, triples);
  const owner = way.at(-1)?.subject ?? subject;
  const restricted = stated(subject, "onProperty");
  if (restricted && QUANTIFIERS.has(name)) {
    const isAlternative = way.some((link) => standardName(link.predicate) === "unionOf");
    return {
      subject: isAlternative ? subject : owner,
      predicate: restricted,
      quantifier: QUANTIFIERS.get(name),
      object,
    };
  }
  if (isBlank(object)) return undefined;
  if (name === "type" && !standardName(object)) return { subject, predicate, object, verb: VERBS.get(name) };
  const list = name === "first" && way.find((link) => standardName(link.predicate) !== "rest");
  return list ? { subject: owner, predicate, object, verb: VERBS.get(standardName(list.predicate)) } : undefined;
}

export function stepsOf(triples: RDF.Quad[]): Step[] {
  const steps = triples.flatMap((triple) => stepFor(triple, triples) ?? []);
  const distinct = new Map(
    steps.map((step) => [[step.subject, step.predicate, step.object].map(({ value }) => value).join(" "), step]),
  );
  // What is said of properties would break the chain from the hit to the value, so it goes last.
  const isOfProperty = ({ predicate }: Step): number => Number(/Property|inverseOf/.test(standardName(predicate)));
  return [...distinct.values()].sort((one, other) => isOfProperty(one) - isOfProperty(other));
}
