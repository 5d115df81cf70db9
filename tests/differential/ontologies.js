// Random ontologies, and the checks of what follows from them.
import { isDeepStrictEqual as same } from "node:util";
import { IRIS, PREDICATES } from "./data.js";
import { Generator } from "./generator.js";
import { judge } from "./judge.js";
import { below, chance, pick, times, weighted } from "./random.js";
import { allowedTriples, requiredTriples, SAME_AS, SUBCLASS, SUBPROPERTY, TYPE } from "./reference/closure.js";
import { fromRdfJs, isVariable, PROLOGUE, toLines, unique } from "./terms.js";

const CLASSES = [":A", ":B", ":C", ":D"];
const VOCABULARY = [TYPE, SUBCLASS, SUBPROPERTY, "rdfs:domain", "rdfs:range", "owl:inverseOf", SAME_AS];
const CHARACTERISTICS = ["owl:TransitiveProperty", "owl:SymmetricProperty"];
const [thing, type, property] = [IRIS, CLASSES, PREDICATES].map((list) => () => pick(list));

export const ontologyQueries = new Generator(
  [...IRIS, ...CLASSES, ":p"],
  [...PREDICATES, ...PREDICATES, TYPE, TYPE, SUBCLASS, SUBPROPERTY],
);

const owlStatement = () =>
  pick([
    [property(), "owl:inverseOf", property()],
    ...CHARACTERISTICS.map((characteristic) => [property(), TYPE, characteristic]),
    [thing(), SAME_AS, thing()],
    [type(), "owl:equivalentClass", type()],
    [property(), "owl:equivalentProperty", property()],
  ]);

/** A statement about the vocabulary itself, or one that uses a class or a property as a thing. */
const metaStatement = () =>
  pick([
    [property(), SUBPROPERTY, pick([TYPE, SUBCLASS, SUBPROPERTY, "rdfs:domain", SAME_AS, "owl:inverseOf"])],
    [pick([TYPE, SUBCLASS]), pick(["rdfs:domain", "rdfs:range"]), type()],
    [type(), SUBCLASS, pick(CHARACTERISTICS)],
    [property(), TYPE, type()],
    [type(), property(), type()],
    [property(), property(), property()],
    [thing(), property(), type()],
    [type(), SAME_AS, type()],
    [property(), "owl:inverseOf", pick([TYPE, SUBCLASS])],
    [pick(VOCABULARY), pick([SUBPROPERTY, "owl:inverseOf", SAME_AS]), pick([property(), pick(VOCABULARY)])],
    [pick(VOCABULARY), pick([TYPE, "rdfs:domain", "rdfs:range"]), pick([type(), ...CHARACTERISTICS])],
    [pick([property(), "rdf:Property"]), pick([SAME_AS, SUBCLASS]), pick([property(), type()])],
  ]);

export function randomOntology(entailment, withMetaStatements) {
  const triple = () =>
    weighted(
      [6, () => [thing(), property(), chance(0.15) ? '"abc"' : thing()]],
      [2, () => [thing(), TYPE, type()]],
      [2, () => [type(), SUBCLASS, type()]],
      [1.5, () => [property(), SUBPROPERTY, property()]],
      [2, () => [property(), pick(["rdfs:domain", "rdfs:range"]), type()]],
      [entailment === "rdfs-plus" ? 4 : 0.5, owlStatement],
      [withMetaStatements ? 5 : 0, metaStatement],
    );
  const quad = () => [...triple(), ""];
  const quads = times(3 + below(12), quad);
  return { quads, edits: times(below(4), () => (chance(0.5) ? ["add", quad()] : ["delete", pick(quads)])) };
}

const ANYTHING = ["?s", "?p", "?o"];
const patternQuery = (pattern) => `SELECT * { ${pattern.join(" ")} }`;

function match(store, pattern, entailment) {
  const rows = store.query(PROLOGUE + patternQuery(pattern), { entailment });
  return Array.from(rows, (row) => pattern.map((slot) => (isVariable(slot) ? fromRdfJs(row[slot.slice(1)]) : slot)));
}

/** Triples to look for whether they hold or not. */
const PROBES = [
  [":a", TYPE, ":A"],
  [":b", ":p", ":c"],
  ['"abc"', ":q", ":a"],
  [":B", SUBCLASS, ":B"],
  [":r", SUBPROPERTY, ":r"],
];

/** The seven patterns that keep at least one term of a triple. */
const shapesOf = (triple) =>
  [1, 2, 3, 4, 5, 6, 7].map((mask) => triple.map((term, index) => (mask & (1 << index) ? term : ANYTHING[index])));

/** The view holds each required triple once and only allowed triples, and every shape of pattern sees the same ones. */
export function judgeClosure({ entailment }, { store, quads }) {
  const found = match(store, ANYTHING, entailment);
  const [observed, required, allowed] = [
    found,
    requiredTriples(quads, entailment),
    allowedTriples(quads, entailment),
  ].map(toLines);
  const query = patternQuery(ANYTHING);
  const extra = observed.filter((triple) => !allowed.includes(triple));
  const missing = required.filter((triple) => !observed.includes(triple));
  if (unique(observed).length < observed.length)
    return { kind: "repeated triples", observed, right: unique(observed), query };
  if (extra.length) return { kind: "unsound", observed: extra, right: "none of these", query };
  if (missing.length) return { kind: "incomplete", observed: "none of these", right: missing, query };

  // A few ontologies make all their properties equivalent. Every further query on one would take about a second.
  if (found.length > 500) return { kind: "large closure agrees" };
  const probes = [...found.filter((_, index) => index % 5 === 0), ...PROBES];
  for (const pattern of unique(probes.flatMap(shapesOf), String)) {
    const fits = (triple) => pattern.every((slot, index) => isVariable(slot) || slot === triple[index]);
    const [observed, right] = [match(store, pattern, entailment), found.filter(fits)].map(toLines);
    if (!same(observed, right)) return { kind: "shapes differ", observed, right, query: patternQuery(pattern) };
  }
  return { kind: "closure agrees" };
}

/** A query under entailment gives what the same query gives on the entailed triples. */
export function judgeEntailed(testCase, { store }) {
  const quads = match(store, ANYTHING, testCase.entailment).map((triple) => [...triple, ""]);
  return judge(testCase, { store, quads });
}
