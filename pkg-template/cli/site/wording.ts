// What the front page lists and how its examples are put, so that they read as a visitor would say them.
import type * as RDF from "@rdfjs/types";
import { inWords, isCode, isLocalName, nameOf } from "../../display/names.js";
import { isBelow } from "../../display/parts.js";
import type { Hit, Store } from "../../index.js";

/** A class is judged by so many of its members. */
const SAMPLE = 12;
const MAX_NAME_LENGTH = 40;

/** The properties that give a resource its class. */
export const typeProperties = (store: Store): string[] =>
  [
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#type",
    "http://www.wikidata.org/prop/direct/P31",
    ...store.profile().types,
  ].filter((predicate) => store.count({ predicate }) > 0);

/** Whether a resource only serves another: it is a part of it, a second copy of its name, or an address. */
function isAuxiliary(store: Store, resource: RDF.Term): boolean {
  const label = store.label(resource);
  const hasNoName = resource.termType === "BlankNode" ? label.startsWith("_:") : isLocalName(resource, label);
  if (/^https?:/.test(label) || (hasNoName && resource.termType === "BlankNode")) return true;
  const [link, other] = store.triples({ object: resource, limit: 2 });
  return link !== undefined && !other && (isBelow(resource, link.subject) || store.label(link.subject) === label);
}

function firstMembers(store: Store, iri: string): RDF.Term[] {
  const members: RDF.Term[] = [];
  for (const member of store.instances(iri)) if (members.push(member) === SAMPLE) break;
  return members;
}

/** Whether a visitor would look for the members of a class. A museum has more titles and time-spans than it has objects. */
export function isSubjectMatter(store: Store, iri: string): boolean {
  const members = firstMembers(store, iri);
  if (members.length < 2 || isCode(store.label(iri))) return false;
  return members.filter((member) => isAuxiliary(store, member)).length <= members.length / 2;
}

/** Whether an example is free of codes and addresses. */
const readsWell = (text: string): boolean => !/[_%&]|:\/\/|\d{7}|\d-\d|\b[PQ]\d+\b/.test(text);

/** The words between some things and a value of their property, the most natural first. Some properties have none. */
function links(property: string): string[] {
  if (property === "related") return ["related to"];
  const preposition = /\b(of|in|into|by|to|on|at|from|with|about)$/.exec(property)?.[0];
  if (!preposition) return /^(made|in|\w+ed) /.test(property) ? [] : [`whose ${property} is`, `with ${property}`];
  return [
    ...(["by", "in", "from"].includes(preposition) ? [preposition] : []),
    ...(property.split(" ").length <= 2 ? [property] : []),
  ];
}

/** Ways to ask for the things that have a value, the most natural first. The value may lie behind a path of properties. */
export function phrasings(things: string, property: string, label: string, path = ""): string[] {
  const value = inWords(label);
  // A short code such as "en", or a hierarchy that is asked for within itself, makes an odd question.
  if (/^[a-z]{1,3}$/.test(value) || things.startsWith("kinds of ")) return [];
  if (!path.includes("/"))
    return links(property)
      .map((link) => `${things} ${link} ${value}`)
      .filter(readsWell);
  // The last step of a path is not said of the things. It names their maker, or what they are filed under.
  if (property.endsWith(" by")) return [`${things} by ${value}`].filter(readsWell);
  return /\p{Ll}s$/u.test(value) && !/,/.test(value) ? [value].filter(readsWell) : [];
}

/** The name of the thing that most is said of, among the first hits of some searches. It shows that a name is enough. */
export function wellKnownName(store: Store, searches: string[]): string[] {
  const hits = searches.flatMap((search) => store.search(search, { limit: SAMPLE, related: false }).hits);
  const weight = ({ resource }: Hit): number => store.count({ subject: resource }) + store.count({ object: resource });
  const name = hits
    .sort((one, other) => weight(other) - weight(one))
    .map(({ resource, label }) => nameOf(resource, label))
    .filter((name) => name.length <= MAX_NAME_LENGTH && readsWell(name))
    .find((name) => store.ask(name, { limit: 0, related: false }).total > 0);
  return name ? [name] : [];
}
