// The statements that RDF4J's parameters `subj`, `pred`, `obj`, `context` and `infer` select.
import type * as RDF from "@rdfjs/types";
import { factory, type Solutions, type Store } from "../../index.js";
import { termText } from "../../term-text.js";
import { Refusal } from "./request.js";

const N_TRIPLES_TERM = /^(<[^<>\s]*>|"([^"\\]|\\.)*"(@[\w-]+|\^\^<[^<>\s]*>)?)$/;

function parseTerm(store: Store, text: string): RDF.Term {
  if (/^_:\S+$/.test(text)) return factory.blankNode(text.slice(2));
  if (!N_TRIPLES_TERM.test(text)) throw new Refusal(400, `${text} is not a term as N-Triples writes it`);
  const [row] = store.query(`SELECT ?term { VALUES ?term { ${text} } }`) as Solutions;
  return row?.term as RDF.Term;
}

function patternOf(store: Store, parameters: URLSearchParams): (RDF.Term | undefined)[] {
  return ["subj", "pred", "obj"].map((name) =>
    parameters.has(name) ? parseTerm(store, parameters.get(name) as string) : undefined,
  );
}

export function infers(parameters: URLSearchParams, otherwise: boolean): boolean {
  return parameters.has("infer") ? parameters.get("infer")?.toLowerCase() === "true" : otherwise;
}

/** Without the parameter there is one context, undefined, which stands for all. */
export function contextsOf(store: Store, parameters: URLSearchParams): (RDF.Term | undefined)[] {
  const given = [...new Set(parameters.getAll("context"))].map((text) =>
    text === "null" ? factory.defaultGraph() : parseTerm(store, text),
  );
  return given.length > 0 ? given : [undefined];
}

export function* stated(store: Store, parameters: URLSearchParams): Generator<RDF.Quad> {
  const [subject, predicate, object] = patternOf(store, parameters);
  for (const graph of contextsOf(store, parameters)) yield* store.match(subject, predicate, object, graph);
}

/** The stated ones, and in the default graph those that follow from them by RDFS. */
export function* inferred(store: Store, parameters: URLSearchParams, timeoutMs: number): Generator<RDF.Quad> {
  yield* stated(store, parameters);
  if (!contextsOf(store, parameters).some((graph) => !graph || graph.termType === "DefaultGraph")) return;
  const pattern = patternOf(store, parameters);
  // SPARQL cannot name a blank node, so that field is left open and tested here.
  const fields = pattern.map((term, at) => (term && term.termType !== "BlankNode" ? termText(term) : `?v${at}`));
  if (pattern[1]?.termType === "Literal") return;
  for (const row of store.query(`SELECT * { ${fields.join(" ")} }`, {
    entailment: "rdfs",
    unionDefaultGraph: true,
    timeoutMs,
  }) as Solutions) {
    const terms = pattern.map((term, at) => row[`v${at}`] ?? term) as [
      RDF.Quad_Subject,
      RDF.Quad_Predicate,
      RDF.Quad_Object,
    ];
    const fits = pattern.every((term, at) => !term || term.equals(terms[at]));
    if (fits && store.match(...terms).size === 0) yield factory.quad(...terms);
  }
}
