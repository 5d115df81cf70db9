// Reading one term from an argument or a parameter.
import type * as RDF from "@rdfjs/types";
import { factory } from "../index.js";

const IRI = /^<([a-z][a-z\d+.-]*:[^<>\s]*)>$/i;
const BLANK_NODE = /^_:(\S+)$/;
/** rdflib writes text that has a line break between triple quotes. */
const LITERAL = /^("""|")(.*)\1(?:@([a-z][a-z\d-]*?)(?:--(ltr|rtl))?|\^\^(<[^<>\s]*>))?$/is;
const TRIPLE_TERM = /^<<\(\s*(\S+)\s+(\S+)\s(.*)\)>>$/s;
const MAX_DEPTH = 200;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|U(000[\da-fA-F]{5}|0010[\da-fA-F]{4})|([tbnrf"'\\]))/g;
const CONTROLS: Record<string, string> = { t: "\t", b: "\b", n: "\n", r: "\r", f: "\f" };

/** Undefined if an escape is not valid, or if `forbidden` stands outside of one. */
function unescaped(text: string, forbidden: string): string | undefined {
  const rest = text.replace(ESCAPE, " ");
  if (rest.includes("\\") || rest.includes(forbidden)) return undefined;
  return text.replace(ESCAPE, (_, short: string | undefined, long: string | undefined, letter: string) => {
    const hex = short ?? long;
    return hex ? String.fromCodePoint(Number.parseInt(hex, 16)) : (CONTROLS[letter] ?? letter);
  });
}

function parseIri(text: string): RDF.NamedNode | undefined {
  const iri = unescaped(IRI.exec(text)?.[1] ?? "", '"');
  return iri ? factory.namedNode(iri) : undefined;
}

function parseLiteral(text: string): RDF.Literal | undefined {
  const [, quotes, content = "", language, direction, datatypeText] = LITERAL.exec(text) ?? [];
  const value = quotes && unescaped(content, quotes);
  if (value === undefined) return undefined;
  if (language) return factory.literal(value, direction ? { language, direction: direction as "ltr" } : language);
  if (!datatypeText) return factory.literal(value);
  const datatype = parseIri(datatypeText);
  return datatype && factory.literal(value, datatype);
}

function parseTriple(text: string, depth: number): RDF.Quad | undefined {
  const parts = depth < MAX_DEPTH ? TRIPLE_TERM.exec(text)?.slice(1) : undefined;
  const [subject, predicate, object] = parts?.map((part) => parseTerm(part.trim(), depth + 1)) ?? [];
  const isResource = subject?.termType === "NamedNode" || subject?.termType === "BlankNode";
  return isResource && predicate?.termType === "NamedNode" && object
    ? factory.quad(subject, predicate, object as RDF.Quad_Object)
    : undefined;
}

/** A term as N-Triples writes it, or undefined for any other text. */
export function parseTerm(text: string, depth = 0): RDF.Term | undefined {
  const label = BLANK_NODE.exec(text)?.[1];
  return label ? factory.blankNode(label) : (parseIri(text) ?? parseLiteral(text) ?? parseTriple(text, depth));
}
