// Reading an endpoint's schema: its classes and properties, with their links, definitions and labels.
import { TrefoilError } from "../error.js";
import { factory } from "../terms.js";
import { among, type Mirror, PLACEHOLDER } from "./mirror.js";

const METACLASSES = [
  "rdfs:Class",
  "owl:Class",
  "rdf:Property",
  "owl:ObjectProperty",
  "owl:DatatypeProperty",
  "owl:AnnotationProperty",
  "owl:SymmetricProperty",
  "owl:TransitiveProperty",
];
const EXPRESSIONS = ["owl:onProperty", "owl:intersectionOf", "owl:unionOf", "owl:oneOf", "owl:complementOf"];
const NAMED = "?s ?p ?o FILTER(isIRI(?s) && isIRI(?o))";

/** Returns a warning for each part of the schema that could not be read. */
export async function readSchema(mirror: Mirror): Promise<string[]> {
  const { store } = mirror;
  const placeholder = (predicate: string, object: string) => ({
    subject: PLACEHOLDER,
    predicate: factory.namedNode(predicate),
    object: factory.namedNode(object),
  });
  const predicates = await mirror.iris("?s ?name ?o");
  store.apply({ add: predicates.map((predicate) => placeholder(predicate, PLACEHOLDER)) });

  // A sub-property of rdfs:subPropertyOf brings further links.
  for (let done: string[] = []; ; ) {
    const links = mirror.family("rdfs:subPropertyOf", "owl:equivalentProperty").filter((link) => !done.includes(link));
    if (links.length === 0) break;
    await mirror.copy(links, NAMED);
    done = [...done, ...links];
  }
  const { types, hierarchy, directClaims } = mirror.vocabulary;
  const ofProperties = mirror.family("rdfs:domain", "rdfs:range", "owl:inverseOf");
  await mirror.copy([...hierarchy, ...ofProperties, ...directClaims], NAMED);
  const classes = types.length > 0 ? await mirror.iris(`${among("?p", types)} ?s ?p ?name`) : [];
  store.apply({ add: classes.map((iri) => placeholder(types[0] as string, iri)) });
  const metaclasses = METACLASSES.flatMap((name) => Array.from(store.subclasses(name), (term) => term.value));
  await mirror.follow(metaclasses, [[{ predicates: types, backwards: true, repeated: false }]]);
  const warnings = await readExpressions(mirror);

  // A predicate of Wikidata has the labels of the entity with its number.
  const named = predicates.flatMap((iri) => [iri, iri.replace("/prop/direct/", "/entity/")]);
  for (const { subject, object } of store)
    for (const term of [subject, object]) if (term.termType === "NamedNode") named.push(term.value);
  await mirror.name(named);
  return warnings;
}

async function readExpressions(mirror: Mirror): Promise<string[]> {
  if (mirror.family(...EXPRESSIONS).length === 0) return [];
  const { hierarchy, expressions } = mirror.vocabulary;
  const links = [...hierarchy, mirror.store.expand("owl:inverseOf")];
  try {
    await mirror.copyConnected(
      `{ ${among("?p", expressions)} ?s ?p ?o } UNION { ${among("?p", links)} ?s ?p ?o FILTER(isBlank(?s) || isBlank(?o)) }`,
    );
    return [];
  } catch (error) {
    if (!(error instanceof TrefoilError) || error.code !== "limit") throw error;
    return [`OWL's restrictions and definitions are left out. ${error.reason}`];
  }
}
