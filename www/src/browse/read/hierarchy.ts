// Walking the hierarchy around a resource, through the class expressions that stand between named classes.
import type * as RDF from "@rdfjs/types";
import { distinct, isBlank, type Named, type Reader } from "../../read/reader";
import { isStandard, OWL } from "../../read/vocabulary";
import { keyOf } from "../../route";
import type { Article } from "./article";
import { readValue, textOf, type Value } from "./values";

type Way = "superclasses" | "subclasses";

/** Only the nearest classes are asked for their restrictions. */
const MAX_ANCESTORS = 30;
const MAX_RESTRICTION_TRIPLES = 10;
const QUANTIFIERS = ["someValuesFrom", "allValuesFrom", "hasValue", "onClass"].map((name) => OWL + name);

/** The nearest named things above or below a resource, and the class expressions on the way to them. */
async function nearest({ store, signal }: Reader, way: Way, term: RDF.Term): Promise<RDF.Term[]> {
  const seen = new Map([[keyOf(term), term]]);
  for (let level = [term]; level.length > 0; ) {
    const reached = await Promise.all(level.map((from) => store[way](from, { direct: true, skos: true, signal })));
    const unseen = distinct(reached.flat()).filter((next) => !seen.has(keyOf(next)));
    for (const next of unseen) seen.set(keyOf(next), next);
    level = unseen.filter(isBlank);
  }
  return [...seen.values()].slice(1);
}

/** The named things directly above or below a resource. */
export const neighbours = async (reader: Reader, way: Way, term: RDF.Term): Promise<RDF.Term[]> =>
  (await nearest(reader, way, term)).filter((next) => next.termType === "NamedNode");

/** What holds of a resource because it is a kind or a member of a class. */
export interface Inheritance {
  from: Named;
  restrictions: Value[];
}

/** The restrictions that a class states, by itself or within its definition. Those that only count values say little. */
async function restrictionsOf(reader: Reader, owner: RDF.Term): Promise<Value[]> {
  const expressions = (await nearest(reader, "superclasses", owner)).filter(isBlank);
  const read = expressions.map(async (subject) => {
    const quads = await reader.triples({ subject }, MAX_RESTRICTION_TRIPLES);
    const namesValue = quads.some(({ predicate }) => QUANTIFIERS.includes(predicate.value));
    return namesValue ? [await readValue(reader, subject, undefined, [owner])] : [];
  });
  return (await Promise.all(read)).flat();
}

/** The nearest class first. A restriction is listed once, and not at all if the resource states it itself. */
export async function readInherited(reader: Reader, { term }: Article): Promise<Inheritance[]> {
  const { store, signal } = reader;
  const [above, classes] = await Promise.all([store.superclasses(term, { signal }), store.classesOf(term, { signal })]);
  const all = distinct([...above, ...classes]);
  if (!all.some(isBlank)) return [];
  const ancestors = all.filter((one) => !isBlank(one) && !isStandard(one) && !one.equals(term)).slice(0, MAX_ANCESTORS);
  const [own, stated] = await Promise.all([
    restrictionsOf(reader, term),
    Promise.all(
      ancestors.map(async (one) => ({ from: await reader.name(one), restrictions: await restrictionsOf(reader, one) })),
    ),
  ]);
  const listed = new Set(own.map(textOf));
  const inherited: Inheritance[] = [];
  for (const { from, restrictions } of stated) {
    const unlisted = new Map(restrictions.map((value) => [textOf(value), value]));
    for (const text of listed) unlisted.delete(text);
    for (const text of unlisted.keys()) listed.add(text);
    if (unlisted.size > 0) inherited.push({ from, restrictions: [...unlisted.values()] });
  }
  return inherited;
}
