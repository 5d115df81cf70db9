// Terms as N-Triples and SPARQL write them.
import type * as RDF from "@rdfjs/types";
import { XSD_STRING } from "./terms.js";

/** A term as text that cannot be taken for anything else. The default graph is the empty string. */
export function termText(term: RDF.Term): string {
  if (term.termType === "BlankNode") return `_:${term.value}`;
  if (term.termType === "NamedNode") {
    return `<${term.value.replace(/[^!-\u{10ffff}]|[<>"{}|^`\\]/gu, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`)}>`;
  }
  if (term.termType === "Quad") return `<<( ${[term.subject, term.predicate, term.object].map(termText).join(" ")} )>>`;
  if (term.termType !== "Literal") return "";
  const qualifier = term.language
    ? `@${term.language}${term.direction ? `--${term.direction}` : ""}`
    : XSD_STRING.equals(term.datatype)
      ? ""
      : `^^${termText(term.datatype)}`;
  return JSON.stringify(term.value) + qualifier;
}

/** A quad as a line of N-Quads. */
export function quadText({ subject, predicate, object, graph }: RDF.Quad): string {
  return `${[subject, predicate, object, graph].map(termText).join(" ").trimEnd()} .\n`;
}
