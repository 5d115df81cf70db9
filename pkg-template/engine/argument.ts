// Arguments on their way into the wasm module, whose glue code checks no types.
import type * as RDF from "@rdfjs/types";
import { TrefoilError } from "../error.js";
import { checkDirection, type Pattern, type Term, XSD_STRING } from "../terms.js";

function describe(value: unknown): string {
  const termType = (value as { termType?: unknown } | null)?.termType;
  if (typeof termType === "string") return `a ${termType}`;
  return typeof value === "object" && value !== null
    ? "an object"
    : typeof value === "string"
      ? `"${value}"`
      : String(value);
}

/** The `usage` error for an argument that is not what it must be. */
export function wrongArgument(name: string, expected: string, value: unknown): TrefoilError {
  return new TrefoilError("usage", `The ${name} must be ${expected}, not ${describe(value)}`);
}

/** Checks that an argument is a string. */
export function text(value: string, name: string): string {
  if (typeof value !== "string") throw wrongArgument(name, "a string", value);
  return value;
}

export function optionalText(value: string | null | undefined, name: string): string | undefined {
  return value == null ? undefined : text(value, name);
}

/** Checks that an argument is an array. */
export function list<T>(value: T[], name: string): T[] {
  if (!Array.isArray(value)) throw wrongArgument(name, "an array", value);
  return value;
}

/** An array of strings, which is empty when left out. */
export function texts(values: readonly string[] | undefined, name: string): string[] {
  return list((values ?? []) as string[], name).map((value) => text(value, name));
}

/** A count, which has no bound when left out. */
export function amount(value: number | undefined, name: string, otherwise = Number.POSITIVE_INFINITY): number {
  if (value == null) return otherwise;
  if (value === Number.POSITIVE_INFINITY || (Number.isInteger(value) && value >= 0)) return value;
  throw wrongArgument(name, "a whole number that is not negative", value);
}

/** A term as one string, as `wasm/argument.rs` reads it. `name` tells the argument in an error. */
export function encodeTerm(term: Term, name: string): string {
  if (typeof term === "string") return `?${term}`;
  if (typeof term?.value === "string") {
    if (term.termType === "NamedNode") return `<${term.value}`;
    if (term.termType === "BlankNode") return `_${term.value}`;
    if (term.termType === "Literal") {
      const qualifier = term.language ? `@${term.language.toLowerCase()}` : `^${(term.datatype ?? XSD_STRING).value}`;
      if (qualifier.includes(" ")) throw wrongArgument("language or datatype", "free of spaces", qualifier.slice(1));
      if (!term.direction) return `${qualifier} ${term.value}`;
      checkDirection(term);
      return `${qualifier}--${term.direction} ${term.value}`;
    }
  }
  if (term?.termType === "Quad") return encodeTripleTerm(term);
  throw wrongArgument(name, "an IRI, a blank node, a literal or a triple term", term);
}

const MAX_TRIPLE_DEPTH = 1000;

/** The parts have a NUL between them. Only the object, which comes last, may be a triple term again. */
function encodeTripleTerm(triple: RDF.BaseQuad): string {
  let [encoded, object]: [string, RDF.Term] = ["", triple];
  for (let depth = 1; object?.termType === "Quad"; depth++, object = object.object) {
    if (depth > MAX_TRIPLE_DEPTH)
      throw new TrefoilError("limit", "A triple term is nested more than 1,000 levels deep");
    if (object.graph && object.graph.termType !== "DefaultGraph")
      throw wrongArgument("graph of a triple term", "the default graph", object.graph);
    const subject = encodeResource(object.subject, "subject of a triple term");
    const predicate = encodeResource(object.predicate, "predicate of a triple term");
    if (predicate.startsWith("_")) throw wrongArgument("predicate of a triple term", "an IRI", object.predicate);
    if ((subject + predicate).includes("\0")) throw new TrefoilError("usage", "An IRI or a label cannot hold a NUL");
    encoded += `(${subject}\0${predicate}\0`;
  }
  return encoded + encodeTerm(object, "object of a triple term");
}

/** Like `encodeTerm`, where a literal or a triple term is a mistake. */
export function encodeResource(term: Term, name: string): string {
  if (typeof term !== "string" && (term?.termType === "Literal" || term?.termType === "Quad"))
    throw wrongArgument(name, "an IRI or a blank node", term);
  return encodeTerm(term, name);
}

/** Like `encodeResource`, with undefined for the default graph. */
export function encodeGraph(graph: Term | null | undefined): string | undefined {
  const isDefault = graph == null || (typeof graph === "object" && graph.termType === "DefaultGraph");
  return isDefault ? undefined : encodeResource(graph, "graph");
}

/** Whether a pattern matches all. */
export function isWildcard(pattern: Pattern): boolean {
  return pattern == null || (typeof pattern !== "string" && pattern.termType === "Variable");
}

/** Like `encodeTerm`, with undefined for a wildcard and the empty string for the default graph. */
export function encodePattern(pattern: Pattern, name: string): string | undefined {
  if (pattern == null || isWildcard(pattern)) return undefined;
  return typeof pattern !== "string" && pattern.termType === "DefaultGraph" ? "" : encodeTerm(pattern, name);
}
