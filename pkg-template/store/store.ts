// The public face of a store. Each method is documented here, and delegates to a module of this folder.

import type * as RDF from "@rdfjs/types";
import type { UpdateOptions } from "../engine/settings.js";
import { startEngine } from "../engine/start.js";
import { factory, type Pattern, type Term } from "../terms.js";
import { type Asked, ask } from "./ask.js";
import type { Change } from "./changes.js";
import type { Input, LoadOptions, LoadReport } from "./documents.js";
import type { Changes, QuadLike, Replacement } from "./edit.js";
import * as edit from "./edit.js";
import { type Facet, type FacetOptions, facets } from "./facets.js";
import type { FindOptions, LabelOptions } from "./labels.js";
import * as labels from "./labels.js";
import type { StoreOptions } from "./lifecycle.js";
import * as lifecycle from "./lifecycle.js";
import * as prefixes from "./prefixes.js";
import * as profiles from "./profile.js";
import type { ExplainOptions, PlanNode, QueryOptions, QueryResult } from "./query.js";
import * as queries from "./query.js";
import type { ClassNode, ClassTreeOptions, HierarchyOptions, PropertyUse } from "./schema.js";
import * as schema from "./schema.js";
import type { Completions, Diagnosis, SearchOptions, SearchResult, SearchTree } from "./search.js";
import * as searches from "./search.js";
import type { RefreshOptions } from "./sources.js";
import * as sources from "./sources.js";
import { type StoreState, states } from "./state.js";
import { type Suggestion, suggest } from "./suggest.js";
import type { HistoryEntry, TransactionOptions } from "./transactions.js";
import * as transactions from "./transactions.js";
import type { Page, SourcedQuad, Statistics, TripleFilter } from "./triples.js";
import * as triples from "./triples.js";
import type { SerializeOptions } from "./writing.js";
import * as writing from "./writing.js";

export class Store implements RDF.DatasetCore {
  readonly #state: StoreState;

  /** @internal */
  constructor(state: StoreState) {
    this.#state = state;
    states.set(this, state);
  }

  // Sources

  /** Reads a document or a snapshot as it arrives. It is atomic: after a failure the store is as it was. */
  load(input: Input, options: LoadOptions = {}): Promise<LoadReport> {
    return sources.load(this.#state, input, options);
  }

  /** Reads a document from a string. */
  parse(document: string, options: LoadOptions = {}): LoadReport {
    return sources.parse(this.#state, document, options);
  }

  /**
   * Loads again the sources that have changed, or just one. A source whose new document is broken
   * keeps its triples; the first such error is thrown once the others are done.
   */
  refresh(source?: string, options: RefreshOptions = {}): Promise<LoadReport[]> {
    return sources.refresh(this.#state, source, options);
  }

  /** The loaded documents, and "user" if there are edits. */
  sources(): { source: string; triples: number }[] {
    return this.#state.engine.sources();
  }

  /** The sources that were loaded from an address. For a snapshot, those are the ones that it was saved with. */
  sourcesFrom(address: string | URL): string[] {
    return sources.loadedFrom(this.#state.engine, address);
  }

  /** Removes a source, or all the sources that came from a snapshot's address, and returns the number of their quads. */
  unload(source: string): number {
    return sources.unload(this.#state, source);
  }

  // Triples

  /** The number of quads. */
  get size(): number {
    return this.#state.engine.size();
  }

  /** A counter that increases with every change. */
  get generation(): number {
    return this.#state.engine.generation();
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

  /** A blank node that is in no store yet. */
  blankNode(): RDF.BlankNode {
    return factory.blankNode();
  }

  /** Sizes, memory by part, and lookups by pattern. */
  statistics(): Statistics {
    return this.#state.engine.statistics();
  }

  // Prefixes

  /** Defines a prefix. No document overrides it. */
  registerPrefix(prefix: string, namespace: string): void {
    prefixes.register(this.#state, prefix, namespace);
  }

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
  ask(text: string, options: SearchOptions = {}): Asked {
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

  /** Replaces the option `profile`. Its prefixed names may use the prefixes of what has been loaded. */
  setProfile(profile: profiles.Profile): void {
    profiles.set(this.#state.engine, profile);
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

  // Edits

  /** Commits on return and reverts on a throw. It nests, and reads inside see its changes. */
  transaction<T>(work: () => T, options: TransactionOptions = {}): T {
    return transactions.transaction(this.#state, work, options);
  }

  /** Adds a quad, with "user" as its source. */
  add(quad: QuadLike): this {
    edit.editQuad(this.#state, "add", quad);
    return this;
  }

  /** Removes a quad, whichever sources state it. */
  delete(quad: QuadLike): this {
    edit.editQuad(this.#state, "delete", quad);
    return this;
  }

  /** Deletes some quads and then adds some, as one transaction. Unlike `transaction`, it works through a worker. */
  apply(changes: Changes, options?: TransactionOptions): void {
    edit.apply(this.#state, changes, options);
  }

  /** Removes the quads that match, and returns their number. With `source`, what other sources state stays. */
  removeMatches(filter: TripleFilter): number {
    return edit.removeMatches(this.#state, filter);
  }

  /** Gives the quads that match another subject, predicate or object, and returns their number. */
  replace(filter: TripleFilter, terms: Replacement): number {
    return edit.replace(this.#state, filter, terms);
  }

  /** Removes every triple in which the resource is subject, predicate or object, and returns their number. */
  deleteResource(resource: Term, options?: TransactionOptions): number {
    return edit.deleteResource(this.#state, resource, options);
  }

  /** SPARQL Update, as one transaction. */
  update(update: string, options: UpdateOptions & TransactionOptions = {}): void {
    edit.update(this.#state, update, options);
  }

  /** Undoes the latest outermost transaction. False if there is none. */
  undo(): boolean {
    return transactions.step(this.#state, "undo");
  }

  redo(): boolean {
    return transactions.step(this.#state, "redo");
  }

  get canUndo(): boolean {
    return transactions.history(this.#state.engine, "undo", 1).length > 0;
  }

  get canRedo(): boolean {
    return transactions.history(this.#state.engine, "redo", 1).length > 0;
  }

  /** What can be undone and redone, the next first. */
  history(): { undo: HistoryEntry[]; redo: HistoryEntry[] } {
    const { engine } = this.#state;
    return { undo: transactions.history(engine, "undo"), redo: transactions.history(engine, "redo") };
  }

  /** Clears the undo and redo history, and frees its memory. */
  clearHistory(): void {
    this.#state.engine.clearHistory();
  }

  /** Calls the listener once after each commit, undo and redo. Returns the function that unsubscribes. */
  subscribe(listener: (change: Change) => void): () => void {
    return this.#state.listeners.subscribe(listener);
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

  // Persistence

  /** What was damaged, if the store was opened with `recover`. */
  get damage(): string[] {
    return [...(this.#state.persister?.damage ?? [])];
  }

  /** Resolves once all that is committed would survive a crash. */
  flush(): Promise<void> {
    return lifecycle.flush(this.#state);
  }

  /** Compacts the journal into a new snapshot now. That also happens by itself. */
  compactJournal(): Promise<void> {
    return lifecycle.compactJournal(this.#state);
  }

  /** The stored transactions since the latest compaction, the oldest first. */
  journal(): Promise<HistoryEntry[]> {
    return lifecycle.journalEntries(this.#state);
  }

  /** The transactions of `journal` as bytes, for `replay`. */
  exportJournal(): Promise<Uint8Array> {
    return lifecycle.exportJournal(this.#state);
  }

  /** Makes the changes of an exported journal, as one transaction, and returns how many it held. */
  replay(journal: Uint8Array): number {
    return lifecycle.replay(this.#state, journal);
  }

  /** Flushes, releases the storage's lock and frees the memory. If the flush fails, the store stays open. */
  close(): Promise<void> {
    return lifecycle.close(this.#state);
  }
}

/** Makes a store. It starts the wasm module by itself, in a page, a worker, a bundle or Node. */
export async function createStore(options: StoreOptions = {}): Promise<Store> {
  await startEngine(options.wasm);
  return new Store(await lifecycle.open(options));
}
