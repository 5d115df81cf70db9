// Hierarchies of classes and properties, and the members of classes and lists.
import type * as RDF from "@rdfjs/types";
import { amount, encodeResource, encodeTerm, isWildcard, texts } from "../engine/argument.js";
import { bindings } from "../engine/bindings.js";
import { receiveNumbered, receiveTerms } from "../engine/packet.js";
import { PacketIterator } from "../engine/selection.js";
import { TrefoilError } from "../error.js";
import type { Pattern, Term } from "../terms.js";
import type { Engine, Hierarchy, TermList } from "../wasm/trefoil.js";
import type { LabelOptions } from "./labels.js";
import type { Page } from "./triples.js";

export interface HierarchyOptions {
  /** Only those one link away, without the start. */
  direct?: boolean;
  /** Also follows `skos:broader` and `skos:narrower`. */
  skos?: boolean;
}

export interface ClassNode {
  class: RDF.Term;
  label: string;
  /** Those of its subclasses too. */
  instances: number;
  children: number;
}

export interface PropertyUse {
  property: RDF.Term;
  label: string;
  /** Whether the schema gives it this class, or a superclass, as a domain. */
  declared: boolean;
  /** How many triples about the class's members use it. */
  count: number;
  ranges: RDF.Term[];
}

export type ClassTreeOptions = { skos?: boolean; largestFirst?: boolean } & Page & LabelOptions;

type Direction = "up" | "down";

const lazy = (terms: TermList): IterableIterator<RDF.Term> => new PacketIterator(terms, receiveTerms);
const hasAny = (terms: TermList): boolean => [...lazy(terms)].length > 0;
const classHierarchy = (options?: { skos?: boolean }): Hierarchy =>
  options?.skos ? bindings.Hierarchy.Kinds : bindings.Hierarchy.Classes;

export function reachable(engine: Engine, subject: Pattern, predicate: Term, object: Pattern): Iterable<RDF.Term> {
  const from = isWildcard(subject) ? undefined : encodeResource(subject as Term, "subject");
  const to = isWildcard(object) ? undefined : encodeTerm(object as Term, "object");
  const start = from ?? to;
  if (start === undefined) throw new TrefoilError("usage", "reachable() needs a subject, an object or both");
  return lazy(engine.reachable(start, encodeResource(predicate, "predicate"), from !== undefined, from && to));
}

export function isReachable(engine: Engine, subject: Term, predicate: Term, object: Term): boolean {
  const [from, to] = [encodeResource(subject, "subject"), encodeTerm(object, "object")];
  return hasAny(engine.reachable(from, encodeResource(predicate, "predicate"), true, to));
}

function walk(
  engine: Engine,
  hierarchy: Hierarchy,
  start: Term,
  direction: Direction,
  options?: { direct?: boolean },
): Iterable<RDF.Term> {
  const [encoded, up] = [encodeResource(start, "start"), direction === "up"];
  return lazy(options?.direct ? engine.neighbours(hierarchy, encoded, up) : engine.hierarchy(hierarchy, encoded, up));
}

export function walkClasses(
  engine: Engine,
  start: Term,
  direction: Direction,
  options?: HierarchyOptions,
): Iterable<RDF.Term> {
  return walk(engine, classHierarchy(options), start, direction, options);
}

export function walkProperties(
  engine: Engine,
  start: Term,
  direction: Direction,
  options?: { direct?: boolean },
): Iterable<RDF.Term> {
  return walk(engine, bindings.Hierarchy.Properties, start, direction, options);
}

export function isSubclassOf(engine: Engine, lower: Term, upper: Term, options?: { skos?: boolean }): boolean {
  const [start, goal] = [encodeResource(lower, "class"), encodeResource(upper, "class")];
  return hasAny(engine.hierarchy(classHierarchy(options), start, true, goal));
}

export function isSubpropertyOf(engine: Engine, lower: Term, upper: Term): boolean {
  const [start, goal] = [encodeResource(lower, "property"), encodeResource(upper, "property")];
  return hasAny(engine.hierarchy(bindings.Hierarchy.Properties, start, true, goal));
}

export function rootClasses(engine: Engine, options?: { skos?: boolean }): Iterable<RDF.Term> {
  return lazy(engine.roots(classHierarchy(options)));
}

export function classTree(
  engine: Engine,
  parent: Term | null | undefined,
  options: ClassTreeOptions,
): { total: number; nodes: ClassNode[] } {
  const { total, nodes } = engine.classTree(
    classHierarchy(options),
    parent == null ? undefined : encodeResource(parent, "class"),
    amount(options.offset, "offset", 0),
    amount(options.limit, "limit"),
    texts(options.languages, "languages"),
    Boolean(options.largestFirst),
  );
  const term = receiveNumbered();
  return { total, nodes: nodes.map((node: { class: number }) => ({ ...node, class: term(node.class) })) };
}

export function classPath(engine: Engine, cls: Term, options?: { skos?: boolean }): RDF.Term[] {
  return [...lazy(engine.classPath(classHierarchy(options), encodeResource(cls, "class")))];
}

export function isClass(engine: Engine, term: Term): boolean {
  return engine.isClass(encodeTerm(term, "term"));
}

export function instances(engine: Engine, cls: Term): Iterable<RDF.Term> {
  return lazy(engine.instances(encodeResource(cls, "class")));
}

export function instanceCount(engine: Engine, cls: Term, options?: { direct?: boolean }): number {
  return engine.instanceCount(encodeResource(cls, "class"), Boolean(options?.direct));
}

export function classesOf(engine: Engine, resource: Term, options?: { direct?: boolean }): Iterable<RDF.Term> {
  return lazy(engine.classesOf(encodeResource(resource, "resource"), Boolean(options?.direct)));
}

export function propertiesOf(engine: Engine, cls: Term, options?: LabelOptions): PropertyUse[] {
  const uses = engine.propertiesOf(encodeResource(cls, "class"), texts(options?.languages, "languages"));
  const term = receiveNumbered();
  return uses.map((use: { property: number; ranges: number[] }) => ({
    ...use,
    property: term(use.property),
    ranges: use.ranges.map(term),
  }));
}

export function members(engine: Engine, collection: Term): RDF.Term[] {
  return [...lazy(engine.members(encodeResource(collection, "collection")))];
}
