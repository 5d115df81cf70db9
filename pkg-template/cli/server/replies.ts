// A result in the media type that the client asks for.
import type * as RDF from "@rdfjs/types";
import { type QuadLike, type QueryResult, type Store, TrefoilError } from "../../index.js";
import { termText } from "../../term-text.js";
import { serializeQuads } from "../serialize-quads.js";
import { HttpError } from "./messages.js";
import type { Request } from "./request.js";

export interface Reply {
  /** When left out, 200 with a body and 204 without. */
  status?: number;
  headers?: Record<string, string>;
  /** The body's media type. */
  type?: string;
  body?: Iterable<string> | AsyncIterable<string | Uint8Array>;
}

const HTML = "text/html";
const RESULT_FORMATS: Record<string, string> = {
  "application/sparql-results+json": "json",
  "application/sparql-results+xml": "xml",
  "text/csv": "csv",
  "text/tab-separated-values": "tsv",
  "application/json": "json",
  "application/xml": "xml",
};
const DATASET_FORMATS: Record<string, string> = {
  "application/trig": "trig",
  "application/n-quads": "nquads",
  "application/ld+json": "jsonld",
};
const RDF_FORMATS: Record<string, string> = {
  "text/turtle": "turtle",
  "application/rdf+xml": "rdfxml",
  "application/n-triples": "ntriples",
  ...DATASET_FORMATS,
  "text/plain": "ntriples",
};

const PAGE_HEAD = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Trefoil</title>
<style>body { font: 15px system-ui } table { border-collapse: collapse } td, th { border: 1px solid #bbb; padding: .3em .6em; text-align: left }</style>\n`;

export const QUERY_FORM: Reply = {
  type: HTML,
  body: [
    PAGE_HEAD,
    '<form action="/sparql"><label>SPARQL<br><textarea name="query" rows="12" cols="80">SELECT * { ?s ?p ?o } LIMIT 20</textarea></label><br><button>Run</button></form>\n',
  ],
};

export const textReply = (value: string | number): Reply => ({ type: "text/plain", body: [String(value)] });

/** The media type that an Accept header prefers. Each offer has the quality of the most specific range that covers it. */
function negotiate(accept: string, offers: string[]): string {
  const ranges = accept
    .toLowerCase()
    .split(",")
    .map((range) => ({ type: range.split(";")[0]?.trim(), quality: Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1) }));
  const ranked = offers.map((offer) => {
    const matches = [offer, offer.replace(/\/.*/, "/*"), "*/*"].map((type) =>
      ranges.find((range) => range.type === type),
    );
    const generality = matches.findIndex(Boolean);
    return { offer, generality, quality: matches[generality]?.quality ?? 0 };
  });
  const [best] = ranked.sort((a, b) => b.quality - a.quality || a.generality - b.generality);
  if (!best?.quality) throw new HttpError(406, `The reply can be any of ${offers.join(", ")}`);
  return best.offer;
}

function* htmlTable<Item>(head: string[], items: Iterable<Item>, cellsOf: (item: Item) => string[]): Generator<string> {
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`)}</${tag}>`).join("")}</tr>\n`;
  yield `${PAGE_HEAD}<table>\n${row("th", head)}`;
  for (const item of items) yield row("td", cellsOf(item));
  yield "</table>\n";
}

const cellOf = (term: RDF.Term | undefined): string =>
  !term?.termType ? "" : term.termType === "NamedNode" ? term.value : termText(term);

/** As in RDF4J, a format without graphs gets the triples of all of them. */
export function graphReply(quads: Iterable<RDF.Quad>, { accept, cancelled }: Request, store: Store): Reply {
  const type = negotiate(accept, [...Object.keys(RDF_FORMATS), HTML]);
  if (type === HTML)
    return {
      type,
      body: htmlTable(["subject", "predicate", "object", "graph"], quads, (quad) =>
        [quad.subject, quad.predicate, quad.object, quad.graph].map(cellOf),
      ),
    };
  const keepsGraphs = type in DATASET_FORMATS;
  function* toWrite(): Generator<QuadLike> {
    for (const { subject, predicate, object, graph } of quads) {
      if (cancelled()) throw new TrefoilError("timeout", "The client has disconnected");
      yield { subject, predicate, object, graph: keepsGraphs ? graph : undefined };
    }
  }
  // A client of RDF4J names a blank node by the label that it was given.
  const options = { format: RDF_FORMATS[type] as string, keepLabels: true };
  return { type, body: serializeQuads(toWrite(), options, store.prefixes()) };
}

export function resultReply(result: QueryResult, request: Request, store: Store): Reply {
  if (result.type === "quads") return graphReply(result, request, store);
  const type = negotiate(request.accept, [
    ...Object.keys(RESULT_FORMATS),
    HTML,
    ...(result.type === "boolean" ? ["text/boolean"] : []),
  ]);
  const format = RESULT_FORMATS[type];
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
