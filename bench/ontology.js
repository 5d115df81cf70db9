// A generated ontology in the shape of a large anatomy: a hierarchy of classes, each with three restrictions.
import { seededRandom } from "./timing.js";

const CLASSES = 100_000;
const PROPERTIES = ["partOf", "developsFrom", "adjacentTo"];

export const DEFINITIONS = 2000;

/** From a few hits to nearly every class. */
export const ontologySearches = [
  { search: "kinds of structure 0 [part of+: structure 3000]", hits: 394 },
  { search: "kinds of structure 0 [part of+: structure 100]", hits: 74_081 },
  { search: "Class [part of+: structure 100]", hits: 74_081 },
  { search: "kinds of structure 0 [part of+: structure 1]", hits: 99_998 },
];

/**
 * The ontology as Turtle. Each class is a kind of an earlier one, and its restrictions name earlier ones.
 * @param {number} definitions how many further classes are defined, each as a class with a restriction
 */
export function ontology(definitions = 0) {
  const random = seededRandom(15);
  const before = (/** @type {number} */ number) => `:C${Math.floor(random() * number)}`;
  const some = (/** @type {string} */ property, /** @type {string} */ filler) =>
    `[ a owl:Restriction ; owl:onProperty :${property} ; owl:someValuesFrom ${filler} ]`;
  const lines = [
    "@prefix : <http://example.org/anatomy/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .",
    "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .",
    ':Root a owl:Class ; rdfs:label "structure 0" . :C0 rdfs:subClassOf :Root .',
  ];
  for (let number = 1; number <= CLASSES; number++) {
    const above = [before(number), ...PROPERTIES.map((property) => some(property, before(number)))];
    lines.push(`:C${number} a owl:Class ; rdfs:label "structure ${number}" ; rdfs:subClassOf ${above.join(", ")} .`);
  }
  for (let number = 0; number < definitions; number++) {
    const parts = `${before(CLASSES / 10)} ${some("partOf", before(CLASSES / 10))}`;
    lines.push(`:D${number} a owl:Class ; owl:equivalentClass [ owl:intersectionOf (${parts}) ] .`);
  }
  return lines.join("\n");
}
