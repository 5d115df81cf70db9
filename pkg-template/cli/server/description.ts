// The SPARQL 1.1 Service Description of an endpoint.
import type * as RDF from "@rdfjs/types";
import { factory, type Solutions } from "../../index.js";
import type { EndpointDefaults } from "./operations.js";
import { graphReply, type Reply } from "./replies.js";
import type { Repository } from "./repository.js";
import type { Request } from "./request.js";

const { namedNode, blankNode, literal, quad } = factory;
const namespace = (iri: string) => (name: string) => namedNode(iri + name);
const sd = namespace("http://www.w3.org/ns/sparql-service-description#");
const format = namespace("http://www.w3.org/ns/formats/");
const regime = namespace("http://www.w3.org/ns/entailment/");
const TYPE = namedNode("http://www.w3.org/1999/02/22-rdf-syntax-ns#type");
const TRIPLES = namedNode("http://rdfs.org/ns/void#triples");
const INTEGER = namedNode("http://www.w3.org/2001/XMLSchema#integer");

const RESULT_FORMATS = [
  ...["JSON", "XML", "CSV", "TSV"].map((name) => `SPARQL_Results_${name}`),
  ...["Turtle", "RDF_XML", "N-Triples", "TriG", "N-Quads", "JSON-LD"],
];

export function describeService(request: Request, repository: Repository, defaults: EndpointDefaults): Reply {
  request.parameters.allowOnly();
  const quads: RDF.Quad[] = [];
  /** Adds a blank node of a class with these properties. */
  const node = (type: string, properties: [RDF.NamedNode, RDF.Quad_Object[]][]): RDF.BlankNode => {
    const subject = blankNode();
    quads.push(quad(subject, TYPE, sd(type)));
    for (const [predicate, objects] of properties)
      for (const object of objects) quads.push(quad(subject, predicate, object));
    return subject;
  };
  return repository.read((store) => {
    const graph = (size: number): RDF.BlankNode => node("Graph", [[TRIPLES, [literal(String(size), INTEGER)]]]);
    const names = store.query("SELECT ?name { GRAPH ?name {} FILTER isIRI(?name) }") as Solutions;
    const namedGraphs = Array.from(names, ({ name }) =>
      node("NamedGraph", [
        [sd("name"), [name as RDF.NamedNode]],
        [sd("graph"), [graph(store.count({ graph: name }))]],
      ]),
    );
    const { unionDefaultGraph, entailment } = defaults;
    const defaultSize = (store.query("SELECT * { ?s ?p ?o }", { unionDefaultGraph }) as Solutions).count();
    const dataset = node("Dataset", [
      [sd("defaultGraph"), [graph(defaultSize)]],
      [sd("namedGraph"), namedGraphs],
    ]);
    const languages = repository.settings.writable ? ["SPARQL11Query", "SPARQL11Update"] : ["SPARQL11Query"];
    node("Service", [
      [sd("endpoint"), [namedNode(request.url.origin + request.url.pathname)]],
      [sd("supportedLanguage"), languages.map(sd)],
      [sd("resultFormat"), RESULT_FORMATS.map(format)],
      [sd("feature"), unionDefaultGraph ? [sd("UnionDefaultGraph")] : []],
      [sd("defaultEntailmentRegime"), [regime(entailment === "rdfs" ? "RDFS" : "Simple")]],
      [sd("defaultDataset"), [dataset]],
    ]);
    return graphReply(quads, request, store);
  });
}
