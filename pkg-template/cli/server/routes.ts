// Which handler answers each address.
import { unescape as percentDecode } from "node:querystring";
import { describeService } from "./description.js";
import { directGraph, indirectGraph } from "./graph-store.js";
import { allNamespaces, listContexts, listRepositories, oneNamespace } from "./listings.js";
import { HttpError } from "./messages.js";
import { answerQuery, type EndpointDefaults, RDF4J_DEFAULTS, runUpdate, SPARQL_DEFAULTS } from "./operations.js";
import { QUERY_FORM, type Reply, textReply } from "./replies.js";
import type { Repository } from "./repository.js";
import { type Request, requireMethod } from "./request.js";
import { addStatements, countStatements, getStatements, removeStatements } from "./statements.js";
import { Transactions } from "./transactions.js";

const RDF4J_PROTOCOL_VERSION = 12;

export type Handler = (request: Request) => Reply | Promise<Reply>;

function endpoint(request: Request, repository: Repository, defaults: EndpointDefaults): Reply {
  const { method, parameters, accept } = request;
  requireMethod(request, "GET", "POST");
  if (parameters.has("update") && !parameters.has("query")) {
    requireMethod(request, "POST");
    return runUpdate(request, repository);
  }
  if (method === "POST" || parameters.has("query")) return answerQuery(request, repository, defaults);
  return accept.includes("text/html") ? QUERY_FORM : describeService(request, repository, defaults);
}

function statements(request: Request, repository: Repository): Reply | Promise<Reply> {
  const { method, parameters } = request;
  requireMethod(request, "GET", "POST", "PUT", "DELETE");
  if (parameters.has("update")) return endpoint(request, repository, RDF4J_DEFAULTS);
  if (method === "GET") return getStatements(request, repository);
  if (method === "DELETE") return removeStatements(request, repository);
  return addStatements(request, repository, method === "PUT");
}

export function createRouter(repository: Repository): Handler {
  const transactions = new Transactions(repository);

  /** What is under the repository's path, or undefined if nothing is there. */
  function inRepository(request: Request, resource: string, name: string): Reply | Promise<Reply> | undefined {
    switch (name ? `${resource}/*` : resource) {
      case "":
        return endpoint(request, repository, RDF4J_DEFAULTS);
      case "statements":
        return statements(request, repository);
      case "size":
        requireMethod(request, "GET");
        return countStatements(request, repository);
      case "contexts":
      case "rdf-graphs":
        return listContexts(request, repository);
      case "rdf-graphs/*":
        return (name === "service" ? indirectGraph : directGraph)(request, repository);
      case "namespaces":
        return allNamespaces(request, repository);
      case "namespaces/*":
        return oneNamespace(request, repository, name);
      case "transactions":
        return transactions.begin(request);
      case "transactions/*":
        return transactions.act(request, name);
    }
    return undefined;
  }

  return (request) => {
    const { pathname } = request.url;
    switch (pathname.replace(/\/$/, "")) {
      case "":
      case "/sparql":
        return endpoint(request, repository, SPARQL_DEFAULTS);
      case "/store":
        return indirectGraph(request, repository);
      case "/protocol":
        requireMethod(request, "GET");
        return textReply(RDF4J_PROTOCOL_VERSION);
      case "/repositories":
        return listRepositories(request, repository);
    }
    const [, root, id, resource = "", ...rest] = pathname.split("/").map((segment) => percentDecode(segment));
    // The address of the empty prefix ends in a slash. To take it for the list would delete every namespace.
    const isEmptyPrefix = resource === "namespaces" && rest.length === 1 && !rest[0] && request.method !== "GET";
    const isOurs = root === "repositories" && id === repository.settings.id;
    if (isOurs && isEmptyPrefix) return oneNamespace(request, repository, "");
    const reply = isOurs ? inRepository(request, resource, rest.join("/")) : undefined;
    if (!reply) throw new HttpError(404, `Nothing is at ${pathname}. Queries go to /sparql or ${repository.path}`);
    return reply;
  };
}
