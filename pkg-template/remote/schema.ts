// Reading an endpoint's schema: its classes and properties, with their links and labels.
import type * as RDF from "@rdfjs/types";
import { among, type Mirror } from "./mirror.js";

/** It stands in for the endpoint's data, so that what is in use there is in use here. */
const SOMETHING = "urn:trefoil:something";
const CLASS_LINKS = ["rdfs:subClassOf", "owl:equivalentClass", "skos:broader", "skos:narrower"];
const METACLASSES = [
  "rdfs:Class",
  "owl:Class",
  "rdf:Property",
  "owl:ObjectProperty",
  "owl:DatatypeProperty",
  "owl:AnnotationProperty",
];
const NAMED = "?s ?p ?o FILTER(isIRI(?s) && isIRI(?o))";

export async function readSchema(mirror: Mirror): Promise<void> {
  const { store, endpoint, signal } = mirror;
  const distinct = async (pattern: string): Promise<RDF.Term[]> => {
    const found: RDF.Term[] = [];
    for await (const { x } of endpoint.rows("?x", pattern, signal)) if (x?.termType === "NamedNode") found.push(x);
    return found;
  };
  const predicates = await distinct("?s ?x ?o");
  store.apply({ add: predicates.map((predicate) => ({ subject: SOMETHING, predicate, object: SOMETHING })) });

  // A sub-property of rdfs:subPropertyOf brings further links.
  for (let done: string[] = []; ; ) {
    const links = mirror.family("rdfs:subPropertyOf", "owl:equivalentProperty").filter((link) => !done.includes(link));
    if (links.length === 0) break;
    await mirror.copy(links, NAMED);
    done = [...done, ...links];
  }
  await mirror.copy(mirror.family(...CLASS_LINKS, "rdfs:domain", "rdfs:range"), NAMED);
  const typing = mirror.family("rdf:type");
  const classes = typing.length > 0 ? await distinct(`${among("?p", typing)} ?s ?p ?x`) : [];
  store.apply({ add: classes.map((object) => ({ subject: SOMETHING, predicate: typing[0] as string, object })) });
  const metaclasses = METACLASSES.flatMap((name) => Array.from(store.subclasses(name), (term) => term.value));
  await mirror.follow(metaclasses, [{ predicates: typing, backwards: true, repeated: false }]);

  const named = new Set(predicates.map((term) => term.value));
  for (const { subject, object } of store)
    for (const term of [subject, object]) if (term.termType === "NamedNode") named.add(term.value);
  await mirror.describe([...named], mirror.labelling);
}
