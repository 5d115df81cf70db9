// Adding, removing and replacing quads. Each edit is a transaction.
import { encodeGraph, encodeResource, encodeTerm, text, wrongArgument } from "../engine/argument.js";
import { encodeParameters, encodeSettings, type UpdateOptions } from "../engine/settings.js";
import { TrefoilError } from "../error.js";
import type { Term } from "../terms.js";
import type { StoreState } from "./state.js";
import { editTransaction, type TransactionOptions } from "./transactions.js";
import { encodeFilter, type TripleFilter } from "./triples.js";

/** An RDF/JS quad, or the same with strings for IRIs and prefixed names. */
export interface QuadLike {
  subject: Term;
  predicate: Term;
  object: Term;
  graph?: Term;
}

export interface Changes {
  add?: Iterable<QuadLike>;
  delete?: Iterable<QuadLike>;
}

export interface Replacement {
  subject?: Term;
  predicate?: Term;
  object?: Term;
}

/** UTF-8 cannot encode a lone surrogate, so a term that has one would be stored as a different term. */
function wellFormed(encoded: string): string {
  if (!encoded.isWellFormed()) throw new TrefoilError("usage", "A term has a lone surrogate, which is not text");
  return encoded;
}

export function editQuad(state: StoreState, action: "add" | "delete", quad: QuadLike): void {
  if (typeof quad !== "object" || quad === null) throw wrongArgument("argument", "a quad", quad);
  const subject = wellFormed(encodeResource(quad.subject, "subject"));
  const predicate = wellFormed(encodeResource(quad.predicate, "predicate"));
  const object = wellFormed(encodeTerm(quad.object, "object"));
  const graph = wellFormed(encodeGraph(quad.graph) ?? "");
  editTransaction(state, () => state.engine.edit(action === "add", subject, predicate, object, graph));
}

export function apply(state: StoreState, changes: Changes, options?: TransactionOptions): void {
  const work = (): void => {
    for (const quad of changes.delete ?? []) editQuad(state, "delete", quad);
    for (const quad of changes.add ?? []) editQuad(state, "add", quad);
  };
  editTransaction(state, work, options);
}

export function removeMatches(state: StoreState, filter: TripleFilter): number {
  return editTransaction(state, () => state.engine.removeAll(encodeFilter(filter)));
}

export function replace(state: StoreState, filter: TripleFilter, terms: Replacement): number {
  const [subject, predicate, object] = (["subject", "predicate", "object"] as const).map((field) => {
    const encode = field === "object" ? encodeTerm : encodeResource;
    return terms?.[field] == null ? undefined : wellFormed(encode(terms[field], field));
  });
  if ((subject ?? predicate ?? object) === undefined)
    throw new TrefoilError("usage", "replace() needs a new subject, predicate or object");
  return editTransaction(state, () => state.engine.replaceAll(encodeFilter(filter), subject, predicate, object));
}

export function deleteResource(state: StoreState, resource: Term, options?: TransactionOptions): number {
  return editTransaction(state, () => state.engine.deleteResource(encodeResource(resource, "resource")), options);
}

export function update(state: StoreState, sparql: string, options: UpdateOptions & TransactionOptions): void {
  const work = (): void =>
    state.engine.update(text(sparql, "update"), encodeSettings(options), encodeParameters(options), options.cancelled);
  editTransaction(state, work, options);
}
