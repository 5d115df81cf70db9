// RDF/JS terms and their factory. They are plain values that hold nothing of a store.
import type * as RDF from "@rdfjs/types";
import { TrefoilError } from "./error.js";

/** A string is an IRI or a prefixed name. A literal is always a term. */
export type Term = RDF.Term | string;
/** Null, undefined or a variable matches all. */
export type Pattern = Term | null | undefined;

/** The base direction of a literal, which is empty if it has none. */
export type Direction = "ltr" | "rtl" | "";

export class NamedNode<Iri extends string = string> implements RDF.NamedNode<Iri> {
  declare readonly termType: "NamedNode";
  declare readonly value: Iri;

  constructor(value: Iri) {
    this.termType = "NamedNode";
    this.value = value;
  }

  equals(other: RDF.Term | null | undefined): boolean {
    return other?.termType === "NamedNode" && other.value === this.value;
  }
}

export class BlankNode implements RDF.BlankNode {
  declare readonly termType: "BlankNode";
  declare readonly value: string;

  constructor(value: string) {
    this.termType = "BlankNode";
    this.value = value;
  }

  equals(other: RDF.Term | null | undefined): boolean {
    return other?.termType === "BlankNode" && other.value === this.value;
  }
}

export class Literal implements RDF.Literal {
  declare readonly termType: "Literal";
  declare readonly value: string;
  declare readonly language: string;
  declare readonly datatype: RDF.NamedNode;
  declare readonly direction: Direction;

  // Only a literal that has a direction takes room for one.
  static {
    Object.defineProperty(Literal.prototype, "direction", { value: "", writable: true });
  }

  constructor(value: string, language: string, datatype: RDF.NamedNode, direction?: Direction) {
    this.termType = "Literal";
    this.value = value;
    this.language = language;
    this.datatype = datatype;
    if (direction) this.direction = direction;
  }

  equals(other: RDF.Term | null | undefined): boolean {
    return (
      other?.termType === "Literal" &&
      other.value === this.value &&
      other.language.toLowerCase() === this.language &&
      other.datatype.value === this.datatype.value &&
      (other.direction || "") === this.direction
    );
  }
}

export class Variable implements RDF.Variable {
  readonly termType = "Variable";

  constructor(readonly value: string) {}

  equals(other: RDF.Term | null | undefined): boolean {
    return other?.termType === "Variable" && other.value === this.value;
  }
}

class DefaultGraph implements RDF.DefaultGraph {
  readonly termType = "DefaultGraph";
  readonly value = "";

  equals(other: RDF.Term | null | undefined): boolean {
    return other?.termType === "DefaultGraph";
  }
}

export class Quad implements RDF.Quad {
  declare readonly termType: "Quad";
  declare readonly value: "";
  declare readonly subject: RDF.Quad_Subject;
  declare readonly predicate: RDF.Quad_Predicate;
  declare readonly object: RDF.Quad_Object;
  declare readonly graph: RDF.Quad_Graph;

  constructor(
    subject: RDF.Quad_Subject,
    predicate: RDF.Quad_Predicate,
    object: RDF.Quad_Object,
    graph: RDF.Quad_Graph,
  ) {
    this.termType = "Quad";
    this.value = "";
    this.subject = subject;
    this.predicate = predicate;
    this.object = object;
    this.graph = graph;
  }

  equals(other: RDF.Term | null | undefined): boolean {
    // Quads from older factories have no termType.
    if (!other || !("subject" in other)) return false;
    return (
      this.subject.equals(other.subject) &&
      this.predicate.equals(other.predicate) &&
      this.object.equals(other.object) &&
      this.graph.equals(other.graph)
    );
  }
}

export const DEFAULT_GRAPH: RDF.DefaultGraph = new DefaultGraph();
export const XSD_STRING = new NamedNode("http://www.w3.org/2001/XMLSchema#string");
export const RDF_LANG_STRING = new NamedNode("http://www.w3.org/1999/02/22-rdf-syntax-ns#langString");
export const RDF_DIR_LANG_STRING = new NamedNode("http://www.w3.org/1999/02/22-rdf-syntax-ns#dirLangString");

// The random part keeps a fresh node apart from those of other tabs, workers and earlier visits.
const freshPrefix = `t${Math.random().toString(36).slice(2, 12)}n`;
let freshCount = 0;

function literal(value: string, qualifier?: string | RDF.NamedNode | RDF.DirectionalLanguage): RDF.Literal {
  if (!qualifier) return new Literal(value, "", XSD_STRING);
  if (typeof qualifier === "string") return new Literal(value, qualifier.toLowerCase(), RDF_LANG_STRING);
  if ("termType" in qualifier) return new Literal(value, "", new NamedNode(qualifier.value));
  if (!qualifier.direction) return literal(value, qualifier.language);
  checkDirection(qualifier);
  return new Literal(value, qualifier.language.toLowerCase(), RDF_DIR_LANG_STRING, qualifier.direction);
}

/** Fails unless a direction is one of the two that RDF has, and goes with a language. */
export function checkDirection({ language, direction }: RDF.DirectionalLanguage): void {
  if (!language || (direction !== "ltr" && direction !== "rtl"))
    throw new TrefoilError("usage", 'A base direction must be "ltr" or "rtl", and needs a language');
}

function fromQuad(quad: RDF.BaseQuad): RDF.Quad {
  const { subject, predicate, object, graph } = quad as RDF.Quad;
  return new Quad(fromTerm(subject), fromTerm(predicate), fromTerm(object), fromTerm(graph));
}

/** A term of ours for any other factory's, or for one that has lost its methods in a message. */
function fromTerm<T extends RDF.Term>(term: T): T;
function fromTerm(term: RDF.Term): RDF.Term {
  switch (term.termType) {
    case "NamedNode":
      return new NamedNode(term.value);
    case "BlankNode":
      return new BlankNode(term.value);
    case "Literal":
      return literal(
        term.value,
        term.language ? { language: term.language, direction: term.direction } : term.datatype,
      );
    case "Variable":
      return new Variable(term.value);
    case "DefaultGraph":
      return DEFAULT_GRAPH;
    default:
      return fromQuad(term);
  }
}

/** Makes RDF/JS terms. Terms from any other factory are accepted too. */
export const factory: Required<RDF.DataFactory> = {
  namedNode: (value) => new NamedNode(value),
  blankNode: (label) => new BlankNode(label ?? freshPrefix + freshCount++),
  literal,
  variable: (name) => new Variable(name),
  defaultGraph: () => DEFAULT_GRAPH,
  quad: (subject, predicate, object, graph) => new Quad(subject, predicate, object, graph ?? DEFAULT_GRAPH),
  fromTerm,
  fromQuad,
};
