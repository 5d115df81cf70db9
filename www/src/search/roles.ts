// Which part a property plays in a hit: a name, a description, a parent, or bookkeeping that no visitor needs.
import type { ReadingStore } from "trefoil/pages";
import { localName } from "./naming";

export type Role = "name" | "description" | "parent" | "bookkeeping";

/** By local names, which vocabularies largely share. */
const PATTERNS: Record<Role, RegExp> = {
  name: /^(label|prefLabel|altLabel|name|alternateName|title|has(Exact)?Synonym)$/,
  description: /^(definition|IAO_0000115|description|comment|abstract|gloss|scopeNote)$/,
  parent: /^(subClassOf|broader|P279)$/,
  bookkeeping:
    /^(type|P31|hiddenLabel|sameAs|seeAlso|isDefinedBy|inScheme|topConceptOf|\w+Match|modified|dateModified|version|id|hasDbXref|hasOBONamespace|hasAlternativeId|inSubset|has\w+Synonym|wikiPage\w+)$/,
};

export const isBookkeeping = (property: string): boolean => PATTERNS.bookkeeping.test(localName(property));

/** A property has the role that the profile or its name gives it, or else that of a property above it. */
export async function readRoles(
  store: ReadingStore,
  properties: string[],
  signal: AbortSignal,
): Promise<Map<string, Role | undefined>> {
  const { labels, synonyms, descriptions, broader, types } = await store.profile();
  const listed = { name: [...labels, ...synonyms], description: descriptions, parent: broader, bookkeeping: types };
  const roles = Object.keys(PATTERNS) as Role[];
  const ownRole = (iri: string): Role | undefined =>
    roles.find((role) => listed[role].includes(iri)) ?? roles.find((role) => PATTERNS[role].test(localName(iri)));
  const inheritedRole = async (iri: string): Promise<Role | undefined> =>
    (await store.superproperties(iri, { signal })).map(({ value }) => ownRole(value)).find(Boolean);
  return new Map(
    await Promise.all(properties.map(async (iri) => [iri, ownRole(iri) ?? (await inheritedRole(iri))] as const)),
  );
}
