// RDF4J's lists of repositories, contexts and namespaces.
import type * as RDF from "@rdfjs/types";
import { factory } from "../../index.js";
import { decodeText } from "../../input/encoding.js";
import { termText } from "../../term-text.js";
import { HttpError } from "./messages.js";
import { type Reply, resultReply, textReply } from "./replies.js";
import type { Repository } from "./repository.js";
import { type Request, requireMethod } from "./request.js";

const { namedNode, literal } = factory;
const BOOLEAN = namedNode("http://www.w3.org/2001/XMLSchema#boolean");

function queryReply(query: string, request: Request, repository: Repository): Reply {
  requireMethod(request, "GET");
  request.parameters.allowOnly();
  return repository.read((store) => resultReply(store.query(query), request, store));
}

/** A query whose result is these rows, so that the engine can write them in every result format. */
function tableQuery(columns: string[], rows: RDF.Term[][]): string {
  const variables = columns.map((name) => `?${name}`).join(" ");
  const values = rows.map((row) => `(${row.map(termText).join(" ")})`).join(" ");
  return `SELECT ${variables} { VALUES (${variables}) { ${values} } }`;
}

export function listRepositories(request: Request, repository: Repository): Reply {
  const { id, writable } = repository.settings;
  const access = [true, writable].map((value) => literal(String(value), BOOLEAN));
  const row = [namedNode(request.url.origin + repository.path), literal(id), literal("Trefoil"), ...access];
  return queryReply(tableQuery(["uri", "id", "title", "readable", "writable"], [row]), request, repository);
}

export function listContexts(request: Request, repository: Repository): Reply {
  return queryReply("SELECT ?contextID { GRAPH ?contextID {} }", request, repository);
}

function namespacesOf(repository: Repository): Map<string, string> {
  const all = Object.entries(repository.read((store) => store.prefixes()));
  return new Map(all.filter(([prefix]) => !repository.deletedPrefixes.has(prefix)));
}

function deletePrefixes(repository: Repository, prefixes: string[]): Reply {
  return repository.write(() => {
    for (const prefix of prefixes) repository.deletedPrefixes.add(prefix);
    return {};
  });
}

export function allNamespaces(request: Request, repository: Repository): Reply {
  requireMethod(request, "GET", "DELETE");
  request.parameters.allowOnly();
  const namespaces = namespacesOf(repository);
  if (request.method === "DELETE") return deletePrefixes(repository, [...namespaces.keys()]);
  const rows = Array.from(namespaces, (pair) => pair.map((text) => literal(text)));
  return queryReply(tableQuery(["prefix", "namespace"], rows), request, repository);
}

export function oneNamespace(request: Request, repository: Repository, prefix: string): Reply {
  requireMethod(request, "GET", "PUT", "DELETE");
  request.parameters.allowOnly();
  if (request.method === "DELETE") return deletePrefixes(repository, [prefix]);
  if (request.method === "PUT") {
    repository.write((store) => store.registerPrefix(prefix, decodeText(request.body, request.contentType).trim()));
    repository.deletedPrefixes.delete(prefix);
    return {};
  }
  const namespace = namespacesOf(repository).get(prefix);
  if (namespace === undefined) throw new HttpError(404, `The prefix "${prefix}" is not defined`);
  return textReply(namespace);
}
