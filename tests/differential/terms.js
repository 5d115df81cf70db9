// In these tests a term is its text in Turtle, such as `:a`, `_:m`, `?x` or `"1"^^xsd:integer`.
// A quad is an array of four, with "" for the default graph.
const NAMESPACES = {
  "": "urn:x:",
  xsd: "http://www.w3.org/2001/XMLSchema#",
  rdf: "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
  rdfs: "http://www.w3.org/2000/01/rdf-schema#",
  owl: "http://www.w3.org/2002/07/owl#",
};
export const PROLOGUE = Object.entries(NAMESPACES)
  .map(([prefix, iri]) => `PREFIX ${prefix}: <${iri}>\n`)
  .join("");

/** A number's rank is the place of its type here. Arithmetic gives the higher rank of its operands. */
const NUMERIC_TYPES = ["xsd:integer", "xsd:decimal", "xsd:double"];

export const isVariable = (term) => typeof term === "string" && term[0] === "?";
export const isLiteral = (term) => term[0] === '"';
export const number = (value, rank = 0) => `"${value}"^^${NUMERIC_TYPES[rank]}`;
export const boolean = (value) => `"${value}"^^xsd:boolean`;

export function expand(name) {
  const colon = name.indexOf(":");
  return NAMESPACES[name.slice(0, colon)] + name.slice(colon + 1);
}

function compact(iri) {
  const [prefix, namespace] = Object.entries(NAMESPACES).find((entry) => iri.startsWith(entry[1])) ?? [];
  return namespace ? `${prefix}:${iri.slice(namespace.length)}` : `<${iri}>`;
}

function parse(term) {
  if (term[0] === "_") return { kind: "blank" };
  if (!isLiteral(term)) return { kind: "iri", text: expand(term), value: expand(term) };
  const [, text, language, type = language ? "rdf:langString" : "xsd:string"] = /^"(.*)"(?:@(.+)|\^\^(.+))?$/.exec(
    term,
  );
  const literal = { isLiteral: true, text, language, type };
  const rank = NUMERIC_TYPES.indexOf(type);
  if (rank >= 0) return { ...literal, kind: "number", rank, value: Number(text) };
  if (language) return { ...literal, kind: "tagged", value: text };
  if (type === "xsd:string") return { ...literal, kind: "string", value: text };
  if (type === "xsd:boolean") return { ...literal, kind: "boolean", value: Number(text === "true") };
  if (type === "xsd:dateTime") return { ...literal, kind: "dateTime", value: Date.parse(text) };
  return { ...literal, kind: "other" };
}

const parsed = new Map();

/** A term's kind, text and value. */
export function partsOf(term) {
  if (!parsed.has(term)) parsed.set(term, parse(term));
  return parsed.get(term);
}

/** Writes integers, decimals and booleans without quotes. */
export const abbreviate = (term) =>
  term.replace(/^"(-?\d+)"\^\^xsd:integer$|^"(-?\d+\.\d+)"\^\^xsd:decimal$|^"(\w+)"\^\^xsd:boolean$/, "$1$2$3");

export const toTrig = (quads) =>
  quads
    .map(([s, p, o, graph]) => (graph ? `${graph} { ${s} ${p} ${abbreviate(o)} }` : `${s} ${p} ${abbreviate(o)} .`))
    .join("\n");

/** Blank nodes lose their labels, since each engine chooses its own. */
export function fromRdfJs(term) {
  if (!term) return undefined;
  if (term.termType === "NamedNode") return compact(term.value);
  if (term.termType === "BlankNode") return "_:";
  if (term.termType === "DefaultGraph") return "";
  if (term.language) return `"${term.value}"@${term.language}`;
  const type = compact(term.datatype.value);
  return type === "xsd:string" ? `"${term.value}"` : `"${term.value}"^^${type}`;
}

function comparable(term) {
  if (term === undefined) return "-";
  if (term[0] === "_") return "_:";
  if (!isLiteral(term) || partsOf(term).kind !== "number") return abbreviate(term);
  const { value, rank } = partsOf(term);
  return abbreviate(number(Number(value.toPrecision(10)), rank));
}

/** Rows as sorted lines that can be compared. The reference computes in doubles, so numbers keep ten digits. */
export const toLines = (rows) => rows.map((row) => row.map(comparable).join(" ")).sort();

/** Keeps the first item of each key. */
export function unique(list, keyOf = (item) => item) {
  const seen = new Set();
  return list.filter((item) => !seen.has(keyOf(item)) && seen.add(keyOf(item)));
}
