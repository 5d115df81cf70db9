// Entailment by applying each rule until nothing is new.
import { isLiteral, partsOf } from "../terms.js";

export const [TYPE, SUBCLASS, SUBPROPERTY, SAME_AS] = [
  "rdf:type",
  "rdfs:subClassOf",
  "rdfs:subPropertyOf",
  "owl:sameAs",
];

class Graph {
  triples = new Map();
  #byPredicate = new Map();

  /** A generalised graph allows literals as subjects, through which further triples can follow. */
  constructor(isGeneralised) {
    this.isGeneralised = isGeneralised;
  }

  add(s, p, o) {
    const key = `${s} ${p} ${o}`;
    if (this.triples.has(key) || (isLiteral(s) && !this.isGeneralised)) return;
    this.triples.set(key, [s, p, o]);
    if (!this.#byPredicate.has(p)) this.#byPredicate.set(p, []);
    this.#byPredicate.get(p).push([s, o]);
  }

  all() {
    return [...this.triples.values()];
  }

  pairs(predicate) {
    return [...(this.#byPredicate.get(predicate) ?? [])];
  }

  /** `a first b` and `b second c` give `a first c`. */
  chain(first, second = first) {
    const continuations = this.pairs(second);
    for (const [a, b] of this.pairs(first)) for (const [c, d] of continuations) if (b === c) this.add(a, first, d);
  }

  reverse(from, to = from) {
    for (const [s, o] of this.pairs(from)) this.add(o, to, s);
  }
}

function applyRdfs(graph) {
  for (const [property, type] of graph.pairs("rdfs:domain"))
    for (const [s] of graph.pairs(property)) graph.add(s, TYPE, type);
  for (const [property, type] of graph.pairs("rdfs:range"))
    for (const [, o] of graph.pairs(property)) graph.add(o, TYPE, type);
  for (const [lower, upper] of graph.pairs(SUBPROPERTY))
    for (const [s, o] of graph.pairs(lower)) graph.add(s, upper, o);
  graph.chain(TYPE, SUBCLASS);
  graph.chain(SUBCLASS);
  graph.chain(SUBPROPERTY);
}

/** What RDFS allows and the manual does not promise: reflexive links, and derived predicates as properties. */
function applyOptional(graph) {
  for (const [s, p, o] of graph.all()) {
    graph.add(p, TYPE, "rdf:Property");
    if (p === SUBCLASS || p === SUBPROPERTY) for (const end of [s, o]) graph.add(end, p, end);
    if (p !== TYPE) continue;
    graph.add(o, SUBCLASS, o);
    if (o === "rdf:Property") graph.add(s, SUBPROPERTY, s);
    if (o.endsWith(":Class")) graph.add(s, SUBCLASS, s);
  }
}

function applyOwl(graph) {
  for (const [one, other] of graph.pairs("owl:inverseOf")) {
    graph.reverse(one, other);
    graph.reverse(other, one);
  }
  for (const [property, type] of graph.pairs(TYPE)) {
    if (type === "owl:TransitiveProperty") graph.chain(property);
    if (type === "owl:SymmetricProperty") graph.reverse(property);
  }
  for (const equivalence of ["owl:equivalentClass", "owl:equivalentProperty", SAME_AS]) {
    graph.chain(equivalence);
    graph.reverse(equivalence);
  }
  for (const [s, o] of graph.pairs("owl:equivalentClass")) graph.add(s, SUBCLASS, o);
  for (const [s, o] of graph.pairs("owl:equivalentProperty")) graph.add(s, SUBPROPERTY, o);
  const sameAs = graph.pairs(SAME_AS).filter(([, other]) => graph.isGeneralised || !isLiteral(other));
  for (const [s, p, o] of graph.all()) {
    for (const [one, other] of sameAs) {
      if (s === one) graph.add(other, p, o);
      if (o === one) graph.add(s, p, other);
      if (p === one && graph.isGeneralised) graph.add(s, other, o);
    }
  }
}

function closure(stated, entailment, isGeneralised) {
  const graph = new Graph(isGeneralised);
  for (const [s, p, o] of stated) {
    graph.add(s, p, o);
    graph.add(p, TYPE, "rdf:Property");
  }
  for (let size = 0; size < graph.triples.size; ) {
    size = graph.triples.size;
    applyRdfs(graph);
    if (isGeneralised) applyOptional(graph);
    if (entailment === "rdfs-plus") applyOwl(graph);
  }
  return graph.all().filter(([s, p]) => !isLiteral(s) && partsOf(p).kind === "iri");
}

/** The triples that the manual promises. */
export const requiredTriples = (stated, entailment) => closure(stated, entailment, false);

/** The triples that RDFS and OWL allow under the same rules. */
export const allowedTriples = (stated, entailment) => closure(stated, entailment, true);
