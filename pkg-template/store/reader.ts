// The methods of a store that only read. They need nothing that loads or edits, so pages run them too.

import type * as RDF from "@rdfjs/types";
import type { Pattern, Term } from "../terms.js";
import { type Asked, type AskOptions, ask } from "./ask.js";
import { type Facet, type FacetOptions, facets } from "./facets.js";
import type { FindOptions, LabelOptions } from "./labels.js";
import * as labels from "./labels.js";
import * as prefixes from "./prefixes.js";
import * as profiles from "./profile.js";
import type { ExplainOptions, PlanNode, QueryOptions, QueryResult } from "./query.js";
import * as queries from "./query.js";
import type { ClassNode, ClassTreeOptions, HierarchyOptions, PropertyUse } from "./schema.js";
import * as schema from "./schema.js";
import type { Completions, Diagnosis, SearchOptions, SearchResult, SearchTree } from "./search.js";
import * as searches from "./search.js";
import type { StoreState } from "./state.js";
import { type Suggestion, suggest } from "./suggest.js";
import type { Page, SourcedQuad, Statistics, TripleFilter } from "./triples.js";
import * as triples from "./triples.js";
import type { SerializeOptions } from "./writing.js";
import * as writing from "./writing.js";

export class StoreReader {
  readonly #state: Pick<StoreState, "engine">;

  /** @internal */
  constructor(state: Pick<StoreState, "engine">) {
    this.#state = state;
  }

  // Sources

  /** The loaded documents, and "user" if there are edits. */
  sources(): { source: string; triples: number }[] {
    return this.#state.engine.sources();
  }

  // Triples

  /** The number of quads. */
  get size(): number {
    return this.#state.engine.size();
  }

  /**
   * The quads that match, as an RDF/JS dataset of its own: later edits of the store do not change it,
   * and editing it does not change the store.
   */
  match(subject?: Pattern, predicate?: Pattern, object?: Pattern, graph?: Pattern): RDF.DatasetCore {
    return triples.match(this.#state.engine, this, subject, predicate, object, graph);
  }

  /** Whether the store holds a quad. */
  has(quad: RDF.Quad): boolean {
    return triples.has(this.#state.engine, quad);
  }

  /** Every quad, lazily and as the store was at the start. */
  [Symbol.iterator](): Iterator<RDF.Quad> {
    return triples.allQuads(this.#state.engine);
  }

  /** The quads that match, each with its source and line. It is lazy, and unaffected by later edits. */
  triples(filter: TripleFilter & Page = {}): Iterable<SourcedQuad> {
    return triples.withSources(this.#state.engine, filter);
  }

  /** The number of quads that match. For a plain pattern it comes straight from an index. */
  count(filter: TripleFilter = {}): number {
    return triples.count(this.#state.engine, filter);
  }

  /** Every subject, once. It is lazy, and unaffected by later edits. */
  subjects(): Iterable<RDF.Term> {
    return triples.subjects(this.#state.engine);
  }

  /** Where a subject was first described: the first line about it in the first document that has one. */
  describedAt(subject: Term): { source: string; line?: number } | undefined {
    return triples.describedAt(this.#state.engine, subject);
  }

  /** Sizes, memory by part, and lookups by pattern. */
  statistics(): Statistics {
    return this.#state.engine.statistics();
  }

  // Prefixes

  /** The namespace of each prefix: built in, met in documents, and registered. */
  prefixes(): Record<string, string> {
    return prefixes.all(this.#state.engine);
  }

  /** The IRI of a prefixed name. An IRI stays as it is, and an unknown prefix is an `unknown-name` error. */
  expand(name: string): string {
    return prefixes.expand(this.#state.engine, name);
  }

  /** An IRI as a prefixed name, or in full when no prefix fits. */
  compact(iri: Term): string {
    return prefixes.compact(this.#state.engine, iri);
  }

  /** Splits an IRI or a prefixed name after the IRI's last `#`, `/` or `:`. */
  splitIri(iri: Term): { namespace: string; localName: string } {
    return prefixes.splitIri(this.#state.engine, iri);
  }

  // Hierarchies. An `Iterable` here is lazy, can be iterated once, and is unaffected by later edits.

  /**
   * The resources that the predicate or its sub-properties lead to in zero or more steps, breadth first. Give the
   * subject to go forwards, or the object to go backwards. With both, it gives the object if that is reached.
   */
  reachable(subject: Pattern, predicate: Term, object?: Pattern): Iterable<RDF.Term> {
    return schema.reachable(this.#state.engine, subject, predicate, object);
  }

  /** Whether the predicate leads from the subject to the object in any number of steps. */
  isReachable(subject: Term, predicate: Term, object: Term): boolean {
    return schema.isReachable(this.#state.engine, subject, predicate, object);
  }

  /** The class and all its subclasses, nearest first. */
  subclasses(cls: Term, options?: HierarchyOptions): Iterable<RDF.Term> {
    return schema.walkClasses(this.#state.engine, cls, "down", options);
  }

  /** The class and all its superclasses, nearest first. */
  superclasses(cls: Term, options?: HierarchyOptions): Iterable<RDF.Term> {
    return schema.walkClasses(this.#state.engine, cls, "up", options);
  }

  subproperties(property: Term, options?: { direct?: boolean }): Iterable<RDF.Term> {
    return schema.walkProperties(this.#state.engine, property, "down", options);
  }

  superproperties(property: Term, options?: { direct?: boolean }): Iterable<RDF.Term> {
    return schema.walkProperties(this.#state.engine, property, "up", options);
  }

  isSubclassOf(lower: Term, upper: Term, options?: { skos?: boolean }): boolean {
    return schema.isSubclassOf(this.#state.engine, lower, upper, options);
  }

  isSubpropertyOf(lower: Term, upper: Term): boolean {
    return schema.isSubpropertyOf(this.#state.engine, lower, upper);
  }

  /** The named classes that have no superclass, and one class from each top-level cycle of subclass links. */
  rootClasses(options?: { skos?: boolean }): Iterable<RDF.Term> {
    return schema.rootClasses(this.#state.engine, options);
  }

  /** The classes directly below one, or the roots, ordered by label, or with `largestFirst` by size. */
  classTree(parent?: Term | null, options: ClassTreeOptions = {}): { total: number; nodes: ClassNode[] } {
    return schema.classTree(this.#state.engine, parent, options);
  }

  /** A shortest path from a root down to a class. */
  classPath(cls: Term, options?: { skos?: boolean }): RDF.Term[] {
    return schema.classPath(this.#state.engine, cls, options);
  }

  /** Whether the term is used as a type, occurs in a subclass link, or is declared to be a class. */
  isClass(term: Term): boolean {
    return schema.isClass(this.#state.engine, term);
  }

  /** The members of a class, and then those of its subclasses, each once. */
  instances(cls: Term): Iterable<RDF.Term> {
    return schema.instances(this.#state.engine, cls);
  }

  instanceCount(cls: Term, options?: { direct?: boolean }): number {
    return schema.instanceCount(this.#state.engine, cls, options);
  }

  /** The stated classes of a resource, and then their superclasses. */
  classesOf(resource: Term, options?: { direct?: boolean }): Iterable<RDF.Term> {
    return schema.classesOf(this.#state.engine, resource, options);
  }

  /** The properties that apply to a class, by their domain or by use, the most used first. */
  propertiesOf(cls: Term, options?: LabelOptions): PropertyUse[] {
    return schema.propertiesOf(this.#state.engine, cls, options);
  }

  /** The members of an `rdf:List` or a container, in order. */
  members(collection: Term): RDF.Term[] {
    return schema.members(this.#state.engine, collection);
  }

  // Labels and text

  /** The best label by `rdfs:label`, SKOS and their sub-properties, or else the local name. */
  label(resource: Term, options?: LabelOptions): string {
    return labels.of(this.#state.engine, [resource], options, "plain")[0] as string;
  }

  /** The label of each resource, in one call. */
  labels(resources: Term[], options?: LabelOptions): string[] {
    return labels.of(this.#state.engine, resources, options, "plain");
  }

  /** The label after the prefix of the resource's namespace, such as "foaf:Person". */
  prefixedLabel(resource: Term, options?: LabelOptions): string {
    return labels.of(this.#state.engine, [resource], options, "prefixed")[0] as string;
  }

  /** The resources with this label, ignoring case and accents. */
  resourcesByLabel(label: string, options?: Pick<FindOptions, "method" | "language">): RDF.Term[] {
    return labels.find(this.#state.engine, label, { ...options, method: options?.method ?? "exact" });
  }

  /** The resources with a literal that matches a text, ordered by the length of that literal. */
  find(value: string, options: FindOptions = {}): RDF.Term[] {
    return labels.find(this.#state.engine, value, options);
  }

  // Searches and queries

  /** Finds the members of a class that meet some constraints, such as `river [partOf+: Europe]`. */
  search(search: string, options: SearchOptions = {}): SearchResult {
    return searches.run(this.#state.engine, search, options);
  }

  /**
   * Takes whatever a person types, such as `rivers in Europe`, and says how it read that.
   * It throws only for a search with brackets that is wrong, or for a limit.
   */
  ask(text: string, options: AskOptions = {}): Asked {
    return ask(this.#state.engine, text, options);
  }

  /** Tells which constraint leaves a search without hits. */
  whyEmpty(search: string, options: SearchOptions = {}): Diagnosis {
    return searches.whyEmpty(this.#state.engine, search, options);
  }

  /** The stated triples that make a resource a hit, for the class and for each constraint. `undefined` if it is none. */
  whyHit(search: string, resource: Term, options: SearchOptions = {}): searches.Reason[] | undefined {
    return searches.whyHit(this.#state.engine, search, resource, options);
  }

  /** The properties that play a part beside the built-in ones, as IRIs. */
  profile(): Required<profiles.Profile> {
    return profiles.get(this.#state.engine);
  }

  /** Standard SPARQL 1.1 that gives the same hits, as `?hit`, on this data in any engine. */
  toSparql(search: string, options: SearchOptions & { related?: boolean } = {}): string {
    return searches.toSparql(this.#state.engine, search, options);
  }

  /** The parts of a search. No name is looked up. */
  parseSearch(search: string): SearchTree {
    return searches.parse(this.#state.engine, search);
  }

  /** Completions at the cursor of a partly typed search, the most used first. */
  complete(search: string, cursor?: number, options: { limit?: number } & LabelOptions = {}): Completions {
    return searches.complete(this.#state.engine, search, cursor, options);
  }

  /** Ways to finish some plain words: things by any word of a name, classes, and whole searches. */
  suggest(words: string, options: { limit?: number } & LabelOptions = {}): Suggestion[] {
    return suggest(this.#state.engine, words, options);
  }

  /** The most useful ways to narrow a search, the best first. `limit` is the values of each. */
  facets(search: string, options: FacetOptions = {}): Facet[] {
    return facets(this.#state.engine, search, options);
  }

  /** Answers SPARQL 1.2, or SeRQL. The store's prefixes need no declaration. */
  query(query: string, options: QueryOptions = {}): QueryResult {
    return queries.run(this.#state.engine, query, options);
  }

  /** The plan of a query or a search, as a tree. */
  explain(query: string, options: ExplainOptions = {}): PlanNode {
    return queries.explain(this.#state.engine, query, options);
  }

  // Writing

  /** Writes a document. What the format cannot express is a `format` error that names the triple. */
  serialize(options: SerializeOptions): string {
    return writing.serialize(this.#state.engine, options);
  }

  /** Writes a document or a snapshot of any size, of the store as it is now. */
  serializeStream(options: SerializeOptions): ReadableStream<Uint8Array> {
    return writing.serializeStream(this.#state.engine, options);
  }

  /** The store, or one source, in the binary format that `load` opens fastest. */
  snapshot(options: { source?: string } = {}): Uint8Array {
    return writing.snapshot(this.#state.engine, options);
  }
}
