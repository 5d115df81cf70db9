// Hierarchies, labels and text.
import type * as RDF from "@rdfjs/types";
import { amount, encodeResource, encodeTerm, isWildcard, list, optionalText, text, texts } from "../engine/argument.js";
import { receiveNumbered, receiveTerms } from "../engine/packet.js";
import { PacketIterator } from "../engine/selection.js";
import { engineMemory } from "../engine/start.js";
import { TrefoilError } from "../error.js";
import type { Pattern, Term } from "../terms.js";
import { Hierarchy, matchesText as passes, type TermList } from "../wasm/trefoil.js";
import { engineOf } from "./core.js";
import { type Page, type TextMethod, TripleLayer } from "./triples.js";

export interface HierarchyOptions {
  /** Only those one link away, without the start. */
  direct?: boolean;
  /** Also follows `skos:broader` and `skos:narrower`. */
  skos?: boolean;
}

export interface LabelOptions {
  /** The best first. After them come text without a language, English, and any other. */
  languages?: string[];
}

export interface FindOptions {
  /** Only members of this class, which may be an `owl:unionOf`, `owl:intersectionOf` or `owl:oneOf`. */
  class?: Term;
  /** Where to look, with their sub-properties. The labels when left out. */
  properties?: Term[];
  /** "substring" when left out. */
  method?: TextMethod;
  language?: string;
  limit?: number;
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

/** The test that `triples({ text })` makes, for two plain strings. It needs a store to have been made. */
export function matchesText(subject: string, method: TextMethod, value: string): boolean {
  engineMemory();
  return passes(text(subject, "text"), text(method, "method"), text(value, "value"));
}

const lazy = (terms: TermList): IterableIterator<RDF.Term> => new PacketIterator(terms, receiveTerms);
const isFilled = (terms: TermList): boolean => [...lazy(terms)].length > 0;
const classes = (options?: { skos?: boolean }): Hierarchy => (options?.skos ? Hierarchy.Kinds : Hierarchy.Classes);

/** The lists here are lazy, can be gone through once, and are unaffected by later edits. */
export class SchemaLayer extends TripleLayer {
  /**
   * The start, then breadth first, each once, through sub-properties too. Give the subject to go
   * forwards, or the object to go backwards. With both, it gives the object if it is reached.
   */
  reachable(subject: Pattern, predicate: Term, object?: Pattern): Iterable<RDF.Term> {
    const from = isWildcard(subject) ? undefined : encodeResource(subject as Term, "subject");
    const to = isWildcard(object) ? undefined : encodeTerm(object as Term, "object");
    const start = from ?? to;
    if (start === undefined) throw new TrefoilError("usage", "reachable() needs a subject, an object or both");
    return lazy(
      engineOf(this).reachable(start, encodeResource(predicate, "predicate"), from !== undefined, from && to),
    );
  }

  /** Whether the predicate leads from the subject to the object in any number of steps. */
  isReachable(subject: Term, predicate: Term, object: Term): boolean {
    const [from, to] = [encodeResource(subject, "subject"), encodeTerm(object, "object")];
    return isFilled(engineOf(this).reachable(from, encodeResource(predicate, "predicate"), true, to));
  }

  /** The class and all below it, nearest first. */
  subclasses(cls: Term, options?: HierarchyOptions): Iterable<RDF.Term> {
    return this.#walk(classes(options), cls, false, options);
  }

  /** The class and all above it, nearest first. */
  superclasses(cls: Term, options?: HierarchyOptions): Iterable<RDF.Term> {
    return this.#walk(classes(options), cls, true, options);
  }

  subproperties(property: Term, options?: { direct?: boolean }): Iterable<RDF.Term> {
    return this.#walk(Hierarchy.Properties, property, false, options);
  }

  superproperties(property: Term, options?: { direct?: boolean }): Iterable<RDF.Term> {
    return this.#walk(Hierarchy.Properties, property, true, options);
  }

  isSubclassOf(lower: Term, upper: Term, options?: { skos?: boolean }): boolean {
    return isFilled(
      engineOf(this).hierarchy(classes(options), encodeResource(lower, "class"), true, encodeResource(upper, "class")),
    );
  }

  isSubpropertyOf(lower: Term, upper: Term): boolean {
    const [start, goal] = [encodeResource(lower, "property"), encodeResource(upper, "property")];
    return isFilled(engineOf(this).hierarchy(Hierarchy.Properties, start, true, goal));
  }

  /** The named classes with none above them, and one class of each cycle that has none above it. */
  rootClasses(options?: { skos?: boolean }): Iterable<RDF.Term> {
    return lazy(engineOf(this).roots(classes(options)));
  }

  /** The classes directly below one, or the roots, ordered by label or with `largestFirst` by what is under them. */
  classTree(
    parent?: Term | null,
    options: { skos?: boolean; largestFirst?: boolean } & Page & LabelOptions = {},
  ): { total: number; nodes: ClassNode[] } {
    const { total, nodes } = engineOf(this).classTree(
      classes(options),
      parent == null ? undefined : encodeResource(parent, "class"),
      amount(options.offset, "offset", 0),
      amount(options.limit, "limit"),
      texts(options.languages, "languages"),
      Boolean(options.largestFirst),
    );
    const term = receiveNumbered();
    return { total, nodes: nodes.map((node: { class: number }) => ({ ...node, class: term(node.class) })) };
  }

  /** A shortest way from a root down to a class. */
  classPath(cls: Term, options?: { skos?: boolean }): RDF.Term[] {
    return [...lazy(engineOf(this).classPath(classes(options), encodeResource(cls, "class")))];
  }

  /** Whether it is used as a type, stands in a subclass link, or is declared to be a class. */
  isClass(term: Term): boolean {
    return engineOf(this).isClass(encodeTerm(term, "term"));
  }

  /** The members of a class, and then those of its subclasses, each once. */
  instances(cls: Term): Iterable<RDF.Term> {
    return lazy(engineOf(this).instances(encodeResource(cls, "class")));
  }

  instanceCount(cls: Term, options?: { direct?: boolean }): number {
    return engineOf(this).instanceCount(encodeResource(cls, "class"), Boolean(options?.direct));
  }

  /** The stated classes of a resource, and then their superclasses. */
  classesOf(resource: Term, options?: { direct?: boolean }): Iterable<RDF.Term> {
    return lazy(engineOf(this).classesOf(encodeResource(resource, "resource"), Boolean(options?.direct)));
  }

  /** The properties that apply to a class, by their domain or by use, the most used first. */
  propertiesOf(cls: Term, options?: LabelOptions): PropertyUse[] {
    const uses = engineOf(this).propertiesOf(encodeResource(cls, "class"), texts(options?.languages, "languages"));
    const term = receiveNumbered();
    return uses.map((use: { property: number; ranges: number[] }) => ({
      ...use,
      property: term(use.property),
      ranges: use.ranges.map(term),
    }));
  }

  /** The members of an `rdf:List` or a container, in order. */
  members(collection: Term): RDF.Term[] {
    return [...lazy(engineOf(this).members(encodeResource(collection, "collection")))];
  }

  /** The best label by `rdfs:label`, SKOS and their sub-properties, or else the local name. */
  label(resource: Term, options?: LabelOptions): string {
    return this.#labels([resource], options, false)[0] as string;
  }

  /** The label of each, in one call. */
  labels(resources: Term[], options?: LabelOptions): string[] {
    return this.#labels(resources, options, false);
  }

  /** The label after the prefix of the resource's namespace, such as "foaf:Person". */
  prefixedLabel(resource: Term, options?: LabelOptions): string {
    return this.#labels([resource], options, true)[0] as string;
  }

  /** The resources with this label, ignoring case and accents. */
  resourcesByLabel(label: string, options?: Pick<FindOptions, "method" | "language">): RDF.Term[] {
    return this.find(label, { ...options, method: options?.method ?? "exact" });
  }

  /** The resources that have a text, those with the shortest first. */
  find(value: string, options: FindOptions = {}): RDF.Term[] {
    const limit = amount(options.limit, "limit");
    const matching = engineOf(this).find(
      text(value, "text"),
      text(options.method ?? "substring", "method"),
      optionalText(options.language, "language"),
      options.class == null ? undefined : encodeResource(options.class, "class"),
      options.properties &&
        list(options.properties, "properties").map((property) => encodeResource(property, "property")),
    );
    const found: RDF.Term[] = [];
    for (const resource of lazy(matching)) {
      if (found.length >= limit) break;
      found.push(resource);
    }
    return found;
  }

  #walk(hierarchy: Hierarchy, start: Term, up: boolean, options?: { direct?: boolean }): Iterable<RDF.Term> {
    const [engine, encoded] = [engineOf(this), encodeResource(start, "start")];
    return lazy(options?.direct ? engine.neighbours(hierarchy, encoded, up) : engine.hierarchy(hierarchy, encoded, up));
  }

  #labels(resources: Term[], options: LabelOptions | undefined, prefixed: boolean): string[] {
    const encoded = list(resources, "resources").map((resource) => encodeTerm(resource, "resource"));
    return engineOf(this).labels(encoded, texts(options?.languages, "languages"), prefixed);
  }
}
