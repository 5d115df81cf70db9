// RDF4J's statements: getting, counting, adding and removing those that `subj`, `pred`, `obj` and `context` select.
import type * as RDF from "@rdfjs/types";
import { factory, type QueryOptions, type Solutions, type Store } from "../../index.js";
import { limitsOf } from "./operations.js";
import type { Parameters } from "./parameters.js";
import { graphReply, type Reply, textReply } from "./replies.js";
import type { Session } from "./repository.js";
import type { Request } from "./request.js";
import { addUpload, readUpload } from "./upload.js";

const FIELDS = ["subj", "pred", "obj"];
/** In a statement that is to be removed, these stand for any term and for the default graph. */
const WILDCARD = "http://www.openrdf.org/schema/sesame#wildcard";
const NULL_CONTEXTS = ["http://www.openrdf.org/schema/sesame#nil", "http://rdf4j.org/schema/rdf4j#nil"];

/** A subject, a predicate and an object, where undefined matches any. */
type TriplePattern = (RDF.Term | undefined)[];

const patternOf = (parameters: Parameters): TriplePattern => FIELDS.map((name) => parameters.term(name));

/** The stated quads that match, in some graphs or in all. Later changes to the store do not affect them. */
function stated(store: Store, pattern: TriplePattern, graphs: RDF.Term[] | undefined): RDF.DatasetCore[] {
  const [subject, predicate, object] = pattern;
  return (graphs ?? [undefined]).map((graph) => store.match(subject, predicate, object, graph));
}

function remove(store: Store, pattern: TriplePattern, graphs: RDF.Term[] | undefined): void {
  for (const quads of stated(store, pattern, graphs)) store.apply({ delete: quads });
}

/** The triples that follow by RDFS and that no graph states. Later changes to the store do not affect them. */
function inferred(store: Store, pattern: TriplePattern, limits: QueryOptions): Iterable<RDF.Quad> {
  const bindings = Object.fromEntries(FIELDS.flatMap((name, at) => (pattern[at] ? [[name, pattern[at]]] : [])));
  const options: QueryOptions = { ...limits, bindings, entailment: "rdfs", unionDefaultGraph: true };
  const entailed = store.query("SELECT * { ?subj ?pred ?obj }", options) as Solutions;
  const all = store.match();
  return (function* () {
    for (const { subj, pred, obj } of entailed) {
      if (all.match(subj, pred, obj).size === 0)
        yield factory.quad(subj as RDF.Quad_Subject, pred as RDF.Quad_Predicate, obj as RDF.Quad_Object);
    }
  })();
}

function* concat<T>(parts: Iterable<T>[]): Generator<T> {
  for (const part of parts) yield* part;
}

/** As in RDF4J, inferred statements are in the default graph, and are included unless `infer` is false. */
export function getStatements(request: Request, session: Session): Reply {
  const { parameters } = request;
  parameters.allowOnly(...FIELDS, "context");
  const pattern = patternOf(parameters);
  const graphs = parameters.contexts();
  const hasDefaultGraph = graphs?.some((graph) => graph.termType === "DefaultGraph") ?? true;
  const infers = hasDefaultGraph && (parameters.boolean("infer") ?? true);
  return session.read((store) => {
    const implied = infers ? inferred(store, pattern, limitsOf(request, session)) : [];
    return graphReply(concat([...stated(store, pattern, graphs), implied]), request, store);
  });
}

export function countStatements({ parameters }: Request, session: Session): Reply {
  parameters.allowOnly("context");
  const graphs = parameters.contexts() ?? [undefined];
  return session.read((store) => textReply(graphs.reduce((sum, graph) => sum + store.count({ graph }), 0)));
}

/** With `replace`, the contexts are emptied first. */
export async function addStatements(request: Request, session: Session, replace = false): Promise<Reply> {
  request.parameters.allowOnly("context");
  const graphs = request.parameters.contexts();
  const upload = await readUpload(request, session);
  session.write((store) => {
    if (replace) remove(store, [], graphs);
    addUpload(store, upload, graphs);
  });
  return {};
}

export function removeStatements({ parameters }: Request, session: Session): Reply {
  parameters.allowOnly(...FIELDS, "context");
  session.write((store) => remove(store, patternOf(parameters), parameters.contexts()));
  return {};
}

/** Removes the statements of the body. One without a graph is removed from all graphs, unless `context` names some. */
export async function removeListedStatements(request: Request, session: Session): Promise<Reply> {
  request.parameters.allowOnly("context");
  const contexts = request.parameters.contexts();
  const { quads } = await readUpload(request, session, { keepLabels: true });
  session.write((store) => {
    for (const { subject, predicate, object, graph } of quads) {
      const isWildcard = (term: RDF.Term): boolean => term.termType === "NamedNode" && term.value === WILDCARD;
      const pattern = [subject, predicate, object].map((term) => (isWildcard(term) ? undefined : term));
      const ownGraph = NULL_CONTEXTS.includes(graph.value) ? factory.defaultGraph() : graph;
      remove(store, pattern, contexts ?? (graph.termType === "DefaultGraph" ? undefined : [ownGraph]));
    }
  });
  return {};
}
