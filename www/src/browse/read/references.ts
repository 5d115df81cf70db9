// What refers to a resource. A restriction or a node without a name stands for the named thing that has it.

import type * as RDF from "@rdfjs/types";
import { isBelow, isOpaque } from "#display/parts";
import { groupsOf } from "../../read/groups";
import { distinct, isSame, type Named, type Reader } from "../../read/reader";
import { isStandard, OWL, RDF_NS, repeatsWikidata } from "../../read/vocabulary";
import { keyOf } from "../../route";
import type { Article } from "./article";
import { readValue, type Value } from "./values";

export interface References {
  /** The property, or none for the lists and definitions that mention the resource. */
  property: Named | undefined;
  total: number;
  /** Whether there may be more than `total`. */
  isPartial: boolean;
  /** The referrers, if they had to be read in order to count them. */
  owners?: RDF.Term[];
}

const BATCH = 8;
/** No more restrictions and list items than this are followed to their owners, for each of their properties. */
const MAX_TRACED = 200;
const MAX_STEPS = 40;

/** Only these restrictions say that there is a link to the resource. */
const FILLERS = ["someValuesFrom", "hasValue"].map((name) => OWL + name);
const MENTIONS = [
  `${RDF_NS}first`,
  ...["allValuesFrom", "onClass", "complementOf", "onProperty"].map((name) => OWL + name),
];

/** A restriction holds of its owner if only these lead to it. In a union or a complement it is merely mentioned. */
const ASSERTING = /#(subClassOf|equivalentClass|intersectionOf|first|rest|type)$/;

/** The triples by which the nearest named resource leads to a node, from that resource on. It is empty if none does. */
async function pathTo(reader: Reader, node: RDF.Term): Promise<RDF.Quad[]> {
  const path: RDF.Quad[] = [];
  while (path.length < MAX_STEPS) {
    const quads = await reader.triples({ object: path[0]?.subject ?? node }, 4);
    const quad = quads.find(({ predicate }) => !predicate.value.startsWith(`${OWL}annotated`));
    if (!quad) break;
    path.unshift(quad);
    if (quad.subject.termType !== "BlankNode") return path;
  }
  return [];
}

/** The named things whose restrictions or lists have the resource, by the restricted property. */
async function traced(reader: Reader, object: RDF.Term, predicates: RDF.Term[]): Promise<References[]> {
  const batches = await Promise.all(predicates.map((predicate) => reader.triples({ predicate, object }, MAX_TRACED)));
  const isPartial = batches.some((quads) => quads.length === MAX_TRACED);
  const found = await Promise.all(
    batches.flat().map(async ({ subject, predicate }) => {
      const [path, [restricted]] = await Promise.all([
        pathTo(reader, subject),
        FILLERS.includes(predicate.value) ? reader.triples({ subject, predicate: `${OWL}onProperty` }, 1) : [],
      ]);
      const [link] = path;
      const owner = subject.termType === "BlankNode" ? link?.subject : subject;
      if (restricted?.object.termType === "NamedNode" && path.every((step) => ASSERTING.test(step.predicate.value)))
        return { owner, property: restricted.object };
      // An item of a list, such as one of a book's authors, is a value of the property that leads to the list.
      return { owner, property: link && !isStandard(link.predicate) ? link.predicate : undefined };
    }),
  );
  const byProperty = new Map<string, { property: RDF.Term | undefined; owners: RDF.Term[] }>();
  for (const { owner, property } of found) {
    if (!owner || owner.equals(object)) continue;
    const key = property ? keyOf(property) : "";
    byProperty.set(key, { property, owners: distinct([...(byProperty.get(key)?.owners ?? []), owner]) });
  }
  return Promise.all(
    [...byProperty.values()].map(async ({ property, owners }) => ({
      property: property && (await reader.propertyName(property)),
      total: owners.length,
      isPartial,
      owners,
    })),
  );
}

export async function readReferences(reader: Reader, { term, roleOf, rows }: Article): Promise<References[]> {
  const groups = await groupsOf(reader.store, { object: term }, BATCH, reader.signal);
  const isTraced = (predicate: RDF.Term): boolean => [...FILLERS, ...MENTIONS].includes(predicate.value);
  const stated = new Set(groups.map(({ predicate }) => predicate.value));
  const plain = groups.filter(({ predicate, quads, total }) => {
    if (repeatsWikidata(predicate.value, stated)) return false;
    const role = roleOf(predicate.value);
    if (isTraced(predicate) || role === "hidden" || role === "type" || role === "broader" || role === "narrower")
      return false;
    // A link that is stated both ways is among the facts already.
    const own = rows.find((row) => row.predicate.equals(predicate))?.objects ?? [];
    return total > own.length || !quads.every(({ subject }) => own.some(isSame(subject)));
  });
  const references = await Promise.all([
    traced(reader, term, groups.map(({ predicate }) => predicate).filter(isTraced)),
    ...plain.map(async ({ predicate, total }) => ({
      property: await reader.propertyName(predicate),
      total,
      isPartial: false,
    })),
  ]);
  return references
    .flat()
    .sort((one, other) => Number(!one.property) - Number(!other.property) || other.total - one.total);
}

/** The first of the referrers. A part of something, such as an artist's birth, is shown as that thing. */
export async function readReferrers(
  reader: Reader,
  object: RDF.Term,
  { property, owners }: References,
  limit: number,
): Promise<Value[]> {
  const subjects =
    owners?.slice(0, limit) ??
    distinct((await reader.triples({ predicate: property?.term, object }, limit)).map((quad) => quad.subject));
  const names = await Promise.all(subjects.map((subject) => reader.name(subject)));
  return Promise.all(
    names.map(async (named): Promise<Value> => {
      const { term, label, hasLabel } = named;
      const isBlank = term.termType === "BlankNode";
      const isTelling = hasLabel && !names.some((other) => other !== named && other.label === label);
      const [link] = isTelling ? [] : await pathTo(reader, term);
      if (!link || !(isBlank || isOpaque(term) || isBelow(term, link.subject)) || link.subject.equals(object))
        return isBlank && !hasLabel ? readValue(reader, term, undefined, [object]) : { kind: "term", ...named };
      const [owner, via] = await Promise.all([reader.name(link.subject), reader.propertyName(link.predicate)]);
      const isWord = !isBlank && !hasLabel && /^[\p{L} ]+$/u.test(label);
      return {
        kind: "phrase",
        parts: [{ kind: "term", ...owner }, ` (${isWord ? label : via.label})`],
        isCompound: false,
      };
    }),
  );
}
