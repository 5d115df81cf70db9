// Queries and updates, with the parameters of the SPARQL protocol and of RDF4J's.
import type { Entailment, QueryOptions } from "../../index.js";
import { HttpError } from "./messages.js";
import { type Reply, resultReply } from "./replies.js";
import { requireWritable, type Session } from "./repository.js";
import type { Request } from "./request.js";

/** What a query sees when its parameters do not say. */
export interface EndpointDefaults {
  entailment: Entailment;
  unionDefaultGraph: boolean;
}

export const SPARQL_DEFAULTS: EndpointDefaults = { entailment: "none", unionDefaultGraph: false };
export const RDF4J_DEFAULTS: EndpointDefaults = { entailment: "rdfs", unionDefaultGraph: true };

/** What stops a request's work: the server's time limit, a shorter `timeout` in seconds, or the client's leaving. */
export function limitsOf({ parameters, cancelled }: Request, { settings }: Session): QueryOptions {
  const wantedMs = Math.abs(Number(parameters.text("timeout"))) * 1000;
  return { timeoutMs: Math.min(settings.timeoutMs, wantedMs || settings.timeoutMs), cancelled };
}

/** The options that queries and updates read in the same way. */
function commonOptions(request: Request, session: Session, defaultEntailment: Entailment): QueryOptions {
  const { parameters, url } = request;
  const infer = parameters.boolean("infer");
  const inferred = infer === undefined ? defaultEntailment : infer ? "rdfs" : "none";
  return {
    ...limitsOf(request, session),
    language: parameters.text("queryLn")?.toLowerCase() as QueryOptions["language"],
    entailment: (parameters.text("entailment") as Entailment | undefined) ?? inferred,
    base: parameters.iris("baseURI") ? parameters.iri("baseURI") : url.origin + url.pathname,
    bindings: parameters.bindings(),
  };
}

function operationText({ parameters }: Request, name: "query" | "update"): string {
  const [text, ...others] = parameters.all(name);
  if (text === undefined || others.length > 0) throw new HttpError(400, "Give exactly one query or update");
  return text;
}

export function answerQuery(request: Request, session: Session, defaults: EndpointDefaults): Reply {
  const { parameters } = request;
  const query = operationText(request, "query");
  parameters.allowOnly(
    "query",
    "$",
    "entailment",
    "default-graph-uri",
    "named-graph-uri",
    "distinct",
    "offset",
    "limit",
  );
  const options = {
    ...commonOptions(request, session, defaults.entailment),
    unionDefaultGraph: defaults.unionDefaultGraph,
    defaultGraphs: parameters.iris("default-graph-uri"),
    namedGraphs: parameters.iris("named-graph-uri"),
    distinct: parameters.boolean("distinct"),
    offset: parameters.count("offset"),
    // In RDF4J, a limit of 0 is no limit.
    limit: parameters.count("limit") || undefined,
  };
  return session.read((store) => resultReply(store.query(query, options), request, store));
}

export function runUpdate(request: Request, session: Session): Reply {
  const { parameters } = request;
  const update = operationText(request, "update");
  requireWritable(session);
  parameters.allowOnly(
    ...["update", "$", "entailment"],
    ...["using-graph-uri", "using-named-graph-uri", "insert-graph-uri", "remove-graph-uri"],
  );
  const [insertGraph, ...otherInsertGraphs] = parameters.graphs("insert-graph-uri");
  if (otherInsertGraphs.length > 0) throw new HttpError(400, "The parameter insert-graph-uri has two values");
  const options = {
    ...commonOptions(request, session, "none"),
    defaultGraphs: parameters.iris("using-graph-uri"),
    namedGraphs: parameters.iris("using-named-graph-uri"),
    insertGraph,
    deleteGraphs: parameters.has("remove-graph-uri") ? parameters.graphs("remove-graph-uri") : undefined,
  };
  if (options.language !== undefined && options.language !== "sparql")
    throw new HttpError(400, "The queryLn of an update must be SPARQL");
  session.write((store) => store.update(update, options));
  return {};
}
