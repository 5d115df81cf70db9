// A value as a reader wants it: a name, a text, a class expression in words, or the facts of a node that has no name.

import type * as RDF from "@rdfjs/types";
import { localName } from "#display/names";
import { isBelow, isOpaque } from "#display/parts";
import { groupsOf } from "../../read/groups";
import { distinct, isSame, type Named, type Reader } from "../../read/reader";
import { isStandard, isWebAddress, OWL, RDF_NS } from "../../read/vocabulary";

export type Value =
  | ({ kind: "term" } & Named)
  | { kind: "address"; iri: string }
  | { kind: "phrase"; parts: (Value | string)[]; isCompound: boolean }
  | { kind: "node"; term: RDF.Term; title: Named | undefined; facts: Fact[]; isCut: boolean };

export interface Fact {
  property: Named;
  values: Value[];
}

/** A node that is nested deeper than this is a link. A class expression may go down to `MAX_DEPTH`. */
const MAX_NODE_DEPTH = 3;
const MAX_DEPTH = 12;
/** How much of a node or a list stands in place. */
const MAX_FACTS = 12;
const MAX_VALUES = 8;
const MAX_ITEMS = 40;

const QUANTIFIERS = { someValuesFrom: "some ", allValuesFrom: "only ", hasValue: "" };
const CARDINALITIES = {
  cardinality: "exactly",
  qualifiedCardinality: "exactly",
  minCardinality: "at least",
  minQualifiedCardinality: "at least",
  maxCardinality: "at most",
  maxQualifiedCardinality: "at most",
};
const FACETS = new Map([
  ["minInclusive", "at least"],
  ["minExclusive", "over"],
  ["maxInclusive", "at most"],
  ["maxExclusive", "under"],
]);
/** The word between the items of a list, by the property that leads to the list. */
const CONNECTIVES = new Map([
  [`${OWL}intersectionOf`, " and "],
  [`${OWL}unionOf`, " or "],
  [`${OWL}oneOf`, " or "],
  [`${OWL}withRestrictions`, " and "],
  [`${OWL}propertyChainAxiom`, ", then "],
]);

const phrase = (...parts: (Value | string)[]): Value => ({ kind: "phrase", parts, isCompound: false });
const bracketed = (value: Value): Value =>
  value.kind === "phrase" && value.isCompound ? phrase("(", value, ")") : value;

const hostOf = (term: RDF.Term): string | undefined => term.value.split("/")[2];
export const isForeign = (term: RDF.Term, owner: RDF.Term): boolean =>
  isWebAddress(term.value) && hostOf(term) !== hostOf(owner);

export async function readProperty(reader: Reader, term: RDF.Term): Promise<Value> {
  const [inverse] =
    term.termType === "BlankNode" ? await reader.triples({ subject: term, predicate: `${OWL}inverseOf` }, 1) : [];
  const named: Value = { kind: "term", ...(await reader.propertyName(inverse?.object ?? term)) };
  return inverse ? phrase("the reverse of ", named) : named;
}

async function readList(reader: Reader, list: RDF.Term, via: RDF.Term | undefined, path: RDF.Term[]): Promise<Value> {
  const members = await reader.store.members(list);
  reader.signal.throwIfAborted();
  const items = await Promise.all(
    members.slice(0, MAX_ITEMS).map((member) => readValue(reader, member, undefined, path)),
  );
  const connective = CONNECTIVES.get(via?.value ?? "") ?? ", ";
  const parts: (Value | string)[] = items.flatMap((item, at) =>
    at > 0 ? [connective, bracketed(item)] : [bracketed(item)],
  );
  if (members.length > items.length) parts.push(`${connective}${members.length - items.length} more`);
  return { kind: "phrase", parts, isCompound: items.length > 1 };
}

/** An OWL class expression or data range in words, or undefined if these triples are none. */
async function readExpression(reader: Reader, quads: RDF.Quad[], path: RDF.Term[]): Promise<Value | undefined> {
  const find = (name: string): RDF.Quad | undefined => quads.find((quad) => quad.predicate.value === OWL + name);
  const read = ({ object, predicate }: RDF.Quad): Promise<Value> => readValue(reader, object, predicate, path);
  const restricted = find("onProperty");
  if (restricted) {
    const restriction = async (words: string, filler: RDF.Quad | undefined): Promise<Value> => {
      const [property, value] = await Promise.all([readProperty(reader, restricted.object), filler && read(filler)]);
      return value ? phrase(property, ` ${words}`, bracketed(value)) : phrase(property, ` ${words.trim()}`);
    };
    for (const [name, words] of Object.entries(QUANTIFIERS)) if (find(name)) return restriction(words, find(name));
    const bounds = Object.entries(CARDINALITIES).flatMap(([name, words]) =>
      find(name) ? [`${words} ${find(name)?.object.value}`] : [],
    );
    if (bounds.length > 0) return restriction(`${bounds.join(" and ")} `, find("onClass") ?? find("onDataRange"));
    if (find("hasSelf")) return restriction("itself", undefined);
  }
  const combined = find("intersectionOf") ?? find("unionOf") ?? find("oneOf");
  if (combined) return read(combined);
  const complement = find("complementOf") ?? find("datatypeComplementOf");
  if (complement) return phrase("not ", bracketed(await read(complement)));
  const [datatype, facets] = [find("onDatatype"), find("withRestrictions")];
  if (datatype && facets) return phrase(await read(datatype), " ", await read(facets));
  const [only] = quads;
  if (only && find("inverseOf")) return readProperty(reader, only.subject);
  const bound = quads.length === 1 && only && isStandard(only.predicate) && FACETS.get(localName(only.predicate.value));
  return bound ? phrase(`${bound} `, await read(only)) : undefined;
}

async function readNode(reader: Reader, named: Named, via: RDF.Term | undefined, path: RDF.Term[]): Promise<Value> {
  const { term } = named;
  const groups = await groupsOf(reader.store, { subject: term }, 50, reader.signal);
  const inner = [...path, term];
  const isList = groups.some(({ predicate }) => [`${RDF_NS}first`, `${RDF_NS}_1`].includes(predicate.value));
  if (isList) return readList(reader, term, via, inner);
  const expression = await readExpression(
    reader,
    groups.flatMap((group) => group.quads),
    inner,
  );
  if (expression) return expression;
  if (groups.length === 0 || path.length > MAX_NODE_DEPTH) return { kind: "term", ...named };

  const objectsOf = (quads: RDF.Quad[]): RDF.Term[] =>
    reader
      .inBestLanguage(distinct(quads.map((quad) => quad.object)))
      .filter((object) => !(named.hasLabel && object.termType === "Literal" && object.value === named.label));
  const stated = groups
    .map((group) => ({ ...group, objects: objectsOf(group.quads) }))
    .filter(({ objects }) => objects.length > 0);
  // The property that leads to a node mostly says what it is, so its class is given only if nothing else is known.
  const telling = stated.filter(({ predicate }) => predicate.value !== `${RDF_NS}type`);
  const shown = telling.length > 0 || named.hasLabel ? telling : stated;
  if (shown.length === 0) return { kind: "term", ...named };
  const facts = await Promise.all(
    shown.slice(0, MAX_FACTS).map(async ({ predicate, objects }) => {
      const values = objects.slice(0, MAX_VALUES).map((object) => readValue(reader, object, predicate, inner));
      const [property, read] = await Promise.all([reader.propertyName(predicate), Promise.all(values)]);
      return { property, values: read };
    }),
  );
  const isCut = shown.length > MAX_FACTS || shown.some(({ objects }) => objects.length > MAX_VALUES);
  return { kind: "node", term, title: named.hasLabel ? named : undefined, facts, isCut };
}

/** `via` is the property that leads to the value, and `path` the resources that it stands within, outermost first. */
export async function readValue(
  reader: Reader,
  term: RDF.Term,
  via: RDF.Term | undefined,
  path: RDF.Term[],
): Promise<Value> {
  if (term.termType === "Literal" && isWebAddress(term.value)) return { kind: "address", iri: term.value };
  if (term.termType === "Literal" || term.termType === "Quad") return { kind: "term", term, label: "", hasLabel: true };
  if (term.value === `${RDF_NS}nil`) return phrase("none");
  const named = await reader.name(term);
  if (named.label === term.value && isWebAddress(term.value)) return { kind: "address", iri: term.value };
  const link: Value = { kind: "term", ...named };
  if (path.some(isSame(term)) || path.length > MAX_DEPTH) return link;
  if (term.termType === "BlankNode") return readNode(reader, named, via, path);
  const [owner] = path;
  if (named.hasLabel || !owner || isStandard(term)) return link;
  const isPart = isOpaque(term) || path.some((whole) => isBelow(term, whole));
  if (!isForeign(term, owner) && !isPart) return link;
  if ((await reader.count({ subject: term })) > 0) return isPart ? readNode(reader, named, via, path) : link;
  // A class from a vocabulary that was not loaded still reads better by its name than as an address.
  const isClass = await reader.store.isClass(term);
  return isForeign(term, owner) && !isClass && via && !/ValuesFrom$|#onClass$/.test(via.value)
    ? { kind: "address", iri: term.value }
    : link;
}

/** A value as plain text. */
export function textOf(value: Value | string): string {
  if (typeof value === "string") return value;
  if (value.kind === "phrase") return value.parts.map(textOf).join("");
  if (value.kind === "node") return value.title?.label ?? "unnamed";
  return value.kind === "address" ? value.iri : value.label || value.term.value;
}
