// The SPARQL 1.1 Graph Store HTTP Protocol. A named graph exists for as long as it holds a triple.
import { randomUUID } from "node:crypto";
import type * as RDF from "@rdfjs/types";
import { factory, type Store } from "../../index.js";
import { HttpError } from "./messages.js";
import { graphReply, type Reply } from "./replies.js";
import type { Repository } from "./repository.js";
import { type Request, requireMethod } from "./request.js";
import { addUpload, readUpload } from "./upload.js";

type Graph = RDF.NamedNode | RDF.DefaultGraph;

function exists(store: Store, graph: Graph): boolean {
  return graph.termType === "DefaultGraph" || store.count({ graph }) > 0;
}

function requireGraph(store: Store, graph: Graph): void {
  if (!exists(store, graph)) throw new HttpError(404, `There is no graph <${graph.value}>`);
}

function* withoutGraph(quads: Iterable<RDF.Quad>): Generator<RDF.Quad> {
  for (const { subject, predicate, object } of quads) yield factory.quad(subject, predicate, object);
}

async function handleGraph(request: Request, repository: Repository, graph: Graph): Promise<Reply> {
  requireMethod(request, "GET", "PUT", "POST", "DELETE");
  if (request.method === "GET") {
    return repository.read((store) => {
      requireGraph(store, graph);
      return graphReply(withoutGraph(store.match(null, null, null, graph)), request, store);
    });
  }
  if (request.method === "DELETE") {
    return repository.write((store) => {
      requireGraph(store, graph);
      store.removeMatches({ graph });
      return {};
    });
  }
  const upload = await readUpload(request, repository, {
    base: graph.value || request.url.origin + request.url.pathname,
  });
  const stray = upload.quads.find((quad) => quad.graph.termType !== "DefaultGraph" && !quad.graph.equals(graph));
  if (stray) throw new HttpError(400, `The body must be one graph, and it has triples in <${stray.graph.value}>`);
  return repository.write((store) => {
    const existed = exists(store, graph);
    if (request.method === "PUT") store.removeMatches({ graph });
    addUpload(store, upload, [graph]);
    return { status: !existed && exists(store, graph) ? 201 : 204 };
  });
}

/** A graph whose IRI is the request's address. */
export function directGraph(request: Request, repository: Repository): Promise<Reply> {
  request.parameters.allowOnly();
  return handleGraph(request, repository, factory.namedNode(request.url.origin + request.url.pathname));
}

/** A graph that `?graph=IRI` or `?default` names. A POST with neither makes a new graph. */
export async function indirectGraph(request: Request, repository: Repository): Promise<Reply> {
  const { parameters, method, url } = request;
  parameters.allowOnly(parameters.has("default") ? "default" : "graph");
  if (parameters.has("default")) return handleGraph(request, repository, factory.defaultGraph());
  const iri = parameters.iri("graph");
  if (iri !== undefined) return handleGraph(request, repository, factory.namedNode(iri));
  if (method !== "POST") throw new HttpError(400, "Name the graph with ?graph=IRI or ?default");
  const location = `${url.origin}${repository.path}/rdf-graphs/${randomUUID()}`;
  const reply = await handleGraph(request, repository, factory.namedNode(location));
  return reply.status === 201 ? { ...reply, headers: { location } } : reply;
}
