// A result in the media type that the client asks for.
import type * as RDF from "@rdfjs/types";
import type { QueryResult, Store } from "../../index.js";
import { termText } from "../../term-text.js";
import { serializeQuads } from "../serialize-quads.js";
import { negotiate, type Reply } from "./request.js";

const HTML = "text/html";
const TABLES: Record<string, string> = {
  "application/sparql-results+json": "json",
  "application/sparql-results+xml": "xml",
  "text/csv": "csv",
  "text/tab-separated-values": "tsv",
  "application/json": "json",
  "application/xml": "xml",
};
const DATASETS: Record<string, string> = {
  "application/trig": "trig",
  "application/n-quads": "nquads",
  "application/ld+json": "jsonld",
};
const GRAPHS: Record<string, string> = {
  "text/turtle": "turtle",
  "application/rdf+xml": "rdfxml",
  "application/n-triples": "ntriples",
  ...DATASETS,
  "text/plain": "ntriples",
};

const HEAD = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Trefoil</title>
<style>body { font: 15px system-ui } table { border-collapse: collapse } td, th { border: 1px solid #bbb; padding: .3em .6em; text-align: left }</style>\n`;

export const QUERY_FORM: Reply = {
  type: HTML,
  body: [
    HEAD,
    '<form action="/sparql"><label>SPARQL<br><textarea name="query" rows="12" cols="80">SELECT * { ?s ?p ?o } LIMIT 20</textarea></label><br><button>Run</button></form>\n',
  ],
};

function* htmlTable<Item>(head: string[], items: Iterable<Item>, cellsOf: (item: Item) => string[]): Generator<string> {
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`)}</${tag}>`).join("")}</tr>\n`;
  yield `${HEAD}<table>\n${row("th", head)}`;
  for (const item of items) yield row("td", cellsOf(item));
  yield "</table>\n";
}

const cellOf = (term: RDF.Term | undefined): string =>
  !term?.termType ? "" : term.termType === "NamedNode" ? term.value : termText(term);

/** As in RDF4J, a format without graphs gets the triples of all of them. */
export function graphReply(quads: Iterable<RDF.Quad>, accept: string, store: Store): Reply {
  const type = negotiate(accept, [...Object.keys(GRAPHS), HTML]);
  if (type === HTML)
    return {
      type,
      body: htmlTable(["subject", "predicate", "object", "graph"], quads, (quad) =>
        [quad.subject, quad.predicate, quad.object, quad.graph].map(cellOf),
      ),
    };
  function* triples(): Generator<RDF.Quad> {
    for (const { subject, predicate, object } of quads) yield { subject, predicate, object } as RDF.Quad;
  }
  return { type, body: serializeQuads(type in DATASETS ? quads : triples(), GRAPHS[type] as string, store.prefixes()) };
}

export function resultReply(result: QueryResult, accept: string, store: Store): Reply {
  if (result.type === "quads") return graphReply(result, accept, store);
  const type = negotiate(accept, [
    ...Object.keys(TABLES),
    HTML,
    ...(result.type === "boolean" ? ["text/boolean"] : []),
  ]);
  const format = TABLES[type];
  if (result.type === "solutions")
    return {
      type,
      body: format
        ? result.chunks(format)
        : htmlTable(result.variables, result, (row) => result.variables.map((name) => cellOf(row[name]))),
    };
  return {
    type,
    body:
      type === HTML
        ? htmlTable(["answer"], [result.value], (value) => [String(value)])
        : [format ? result.serialize(format) : String(result.value)],
  };
}
