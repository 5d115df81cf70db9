// What each address does: the SPARQL 1.1 Protocol, and the core of RDF4J's.
import type * as RDF from "@rdfjs/types";
import { type Entailment, factory, type QueryOptions, type Store } from "../../index.js";
import { termText } from "../../term-text.js";
import { graphReply, QUERY_FORM, resultReply } from "./replies.js";
import { Refusal, type Reply, type Request } from "./request.js";
import { contextsOf, inferred, infers, stated } from "./statements.js";

export interface Service {
  store: Store;
  repository: string;
  writable: boolean;
  timeoutMs: number;
}

const RDF4J_VERSION = "12";

const plain = (value: string | number): Reply => ({ type: "text/plain", body: [String(value)] });

function listing(columns: string[], rows: RDF.Term[][], { accept }: Request, store: Store): Reply {
  const variables = columns.map((name) => `?${name}`).join(" ");
  return resultReply(
    store.query(
      `SELECT ${variables} { VALUES (${variables}) { ${rows.map((row) => `(${row.map(termText).join(" ")})`).join(" ")} } }`,
    ),
    accept,
    store,
  );
}

function write({ writable, store }: Service, change: () => void): Reply {
  if (!writable) throw new Refusal(403, "This server is read-only. Start it with --writable to accept changes");
  store.transaction(change);
  store.clearHistory();
  return {};
}

/** RDF4J reasons and reads all graphs unless it is told not to, and the SPARQL protocol does not. */
function operation(request: Request, service: Service, isRdf4j: boolean): Reply {
  const { method, parameters, accept } = request;
  if (method !== "GET" && method !== "POST") throw new Refusal(405, "Use GET or POST", "GET, HEAD, POST");
  const [queries, updates] = [parameters.getAll("query"), parameters.getAll("update")];
  if (queries.length + updates.length === 0 && method === "GET" && accept.includes("text/html")) return QUERY_FORM;
  if (queries.length + updates.length !== 1) throw new Refusal(400, "Give exactly one query or update");
  const base = parameters.get("baseURI") ?? request.url.origin + request.url.pathname;
  const timeoutMs = Math.min(
    service.timeoutMs,
    Math.abs(Number(parameters.get("timeout"))) * 1000 || service.timeoutMs,
  );
  if (updates[0] !== undefined) {
    if (method !== "POST") throw new Refusal(405, "An update needs POST", "POST");
    if (service.writable && (parameters.has("using-graph-uri") || parameters.has("using-named-graph-uri")))
      throw new Refusal(400, "Write USING in the update itself");
    return write(service, () => service.store.update(updates[0] as string, { base, timeoutMs }));
  }
  const graphs = (name: string): string[] | undefined => (parameters.has(name) ? parameters.getAll(name) : undefined);
  const result = service.store.query(queries[0] as string, {
    language: parameters.get("queryLn")?.toLowerCase() as QueryOptions["language"],
    entailment: (parameters.get("entailment") as Entailment | null) ?? (infers(parameters, isRdf4j) ? "rdfs" : "none"),
    defaultGraphs: graphs("default-graph-uri"),
    namedGraphs: graphs("named-graph-uri"),
    unionDefaultGraph: isRdf4j,
    base,
    timeoutMs,
  });
  return resultReply(result, accept, service.store);
}

function statements(request: Request, service: Service): Reply {
  const [{ method, parameters, accept, body, type }, { store, timeoutMs }] = [request, service];
  if (method === "GET")
    return graphReply(
      infers(parameters, true) ? inferred(store, parameters, timeoutMs) : stated(store, parameters),
      accept,
      store,
    );
  if (parameters.has("update")) return operation(request, service, true);
  if (!["POST", "PUT", "DELETE"].includes(method))
    throw new Refusal(405, "Use GET, POST, PUT or DELETE", "GET, HEAD, POST, PUT, DELETE");
  return write(service, () => {
    if (method !== "POST") store.apply({ delete: [...stated(store, parameters)] });
    if (method === "DELETE") return;
    for (const graph of contextsOf(store, parameters))
      store.parse(body, { format: type, graph, base: parameters.get("baseURI") ?? undefined, strict: true });
  });
}

export function route(request: Request, service: Service): Reply {
  const [{ url, parameters }, { store, repository, writable }] = [request, service];
  const [path, home] = [url.pathname.replace(/\/$/, ""), `/repositories/${encodeURIComponent(repository)}`];
  if (path === "/sparql" || path === "" || path === home) return operation(request, service, path === home);
  if (path === `${home}/statements`) return statements(request, service);
  if (request.method !== "GET") throw new Refusal(405, "This can only be read", "GET, HEAD");
  const { namedNode, literal } = factory;
  const truth = (value: boolean): RDF.Term => literal(String(value), namedNode(store.expand("xsd:boolean")));
  const prefixes = Object.entries(store.prefixes());
  switch (path) {
    case "/protocol":
      return plain(RDF4J_VERSION);
    case "/repositories":
      return listing(
        ["uri", "id", "title", "readable", "writable"],
        [[namedNode(url.origin + home), literal(repository), literal("Trefoil"), truth(true), truth(writable)]],
        request,
        store,
      );
    case `${home}/size`:
      return plain(contextsOf(store, parameters).reduce((sum, graph) => sum + store.count({ graph }), 0));
    case `${home}/contexts`:
      return resultReply(store.query("SELECT ?contextID { GRAPH ?contextID {} }"), request.accept, store);
    case `${home}/namespaces`:
      return listing(
        ["prefix", "namespace"],
        prefixes.map((pair) => pair.map((text) => literal(text))),
        request,
        store,
      );
  }
  const namespace = prefixes.find(([prefix]) => path === `${home}/namespaces/${encodeURIComponent(prefix)}`)?.[1];
  if (namespace === undefined) throw new Refusal(404, `Nothing is at ${path}. Queries go to /sparql or ${home}`);
  return plain(namespace);
}
