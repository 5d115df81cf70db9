// Reads the expected results of the SPARQL suites with other people's parsers, and compares ours with them.
import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { DataFactory, Store } from "n3";
import { isomorphic } from "rdf-isomorphic";
import { RdfXmlParser } from "rdfxml-streaming-parser";
import { SparqlXmlParser } from "sparqlxml-parse";
import { nodeOf, parse, read } from "./manifest.js";

const { blankNode, literal, namedNode, quad } = DataFactory;
const XSD = "http://www.w3.org/2001/XMLSchema#";
const mapValues = (row, change) => Object.fromEntries(Object.entries(row).map(([name, term]) => [name, change(term)]));

function termFromJson({ type, value, datatype, "xml:lang": language, "its:dir": direction }) {
  if (type === "uri") return namedNode(value);
  if (type === "bnode") return blankNode(value);
  if (type === "triple") return quad(...[value.subject, value.predicate, value.object].map(termFromJson));
  return literal(value, language ? { language, direction } : datatype && namedNode(datatype));
}

/** A boolean, or a list of rows. */
export function fromJson(text) {
  const { boolean, results } = JSON.parse(text);
  return boolean ?? results.bindings.map((row) => mapValues(row, termFromJson));
}

export function fromXml(text) {
  const answer = /<boolean>\s*(\w+)/.exec(text)?.[1];
  return answer ? answer === "true" : new SparqlXmlParser().parseXmlResultsStream(Readable.from([text])).toArray();
}

/** A result set that is itself written as RDF. */
function fromGraph(quads) {
  const set = nodeOf(new Store(quads), quads.find(({ object }) => object.value.endsWith("#ResultSet")).subject);
  if (set.get("boolean")) return set.get("boolean").value === "true";
  const solutions = set.all("solution").sort((a, b) => a.get("index")?.value - b.get("index")?.value);
  const entry = (binding) => [binding.get("variable").value, binding.get("value").term];
  return solutions.map((solution) => Object.fromEntries(solution.all("binding").map(entry)));
}

export async function expectedSolutions(url) {
  const text = read(url).toString();
  if (url.endsWith(".srx")) return fromXml(text);
  if (url.endsWith(".srj")) return fromJson(text);
  if (!url.endsWith(".rdf")) return fromGraph(parse(url));
  return fromGraph(
    await Readable.from([text])
      .pipe(new RdfXmlParser({ baseIRI: url }))
      .toArray(),
  );
}

/** The suites spell a computed number as the engine did that made them, so numbers are compared by exact value. */
function canonicalNumber({ value, datatype }) {
  const type = datatype.value.replace(XSD, "");
  if ((type === "double" || type === "float") && /\d/.test(value) && !Number.isNaN(Number(value)))
    return String(type === "float" ? Math.fround(Number(value)) : Number(value));
  const parts = /^\+?(-?)0*(\d*)(?:\.(\d*?)0*)?$/.exec(value);
  const isExact = type === "decimal" || (type === "integer" && !value.includes("."));
  if (!isExact || !parts || !/\d/.test(value)) return value;
  const [, sign, whole, fraction = ""] = parts;
  return whole || fraction ? `${sign}${whole}.${fraction}` : "0";
}

/** A term as text in which all blank nodes look the same. */
function textOf(term) {
  if (term.termType === "Quad") return `<<( ${[term.subject, term.predicate, term.object].map(textOf).join(" ")} )>>`;
  if (term.termType === "BlankNode") return "_:";
  if (term.termType === "NamedNode") return `<${term.value}>`;
  const suffix = term.language ? `@${term.language}--${term.direction || ""}` : `^^${term.datatype.value}`;
  return JSON.stringify(canonicalNumber(term)) + suffix;
}

const rowText = (row) =>
  Object.entries(row)
    .map(([name, term]) => `${name}=${textOf(term)}`)
    .sort()
    .join(" ");
export const withoutRepeats = (rows) => [...new Map(rows.map((row) => [rowText(row), row])).values()];

function blankNodesOf(term) {
  if (term.termType === "Quad") return [term.subject, term.object].flatMap(blankNodesOf);
  return term.termType === "BlankNode" ? [term] : [];
}

/** A graph that says which blank nodes stand where in which rows. */
function blankNodeGraph(rows) {
  return rows.flatMap((row, index) => {
    const node = blankNode(`row${index}`);
    const links = Object.entries(row).flatMap(([name, term]) =>
      blankNodesOf(term).map((blank, place) => quad(node, namedNode(`urn:${name}:${place}`), blank)),
    );
    return links.length ? [...links, quad(node, namedNode("urn:text"), literal(rowText(row)))] : [];
  });
}

export function assertSameRows(actual, expected, { ordered }) {
  const texts = (rows) => (ordered ? rows.map(rowText) : rows.map(rowText).sort());
  assert.deepEqual(texts(actual), texts(expected));
  assert.ok(isomorphic(blankNodeGraph(actual), blankNodeGraph(expected)), "the blank nodes differ");
}

/** CSV or TSV, but for what the formats leave open: the labels of blank nodes, line ends, and how a number is written. */
export function normalTable(text) {
  return text
    .replaceAll("\r", "")
    .replace(/_:\w+/g, "_:")
    .replace(/"(-?\d+)"\^\^<\S+#integer>|"(-?\d+\.\d+)"\^\^<\S+#decimal>|"(\S+e\S+)"\^\^<\S+#double>/gi, "$1$2$3")
    .replace(/(?<=\d)e(?=\d)/g, "E")
    .trim();
}
