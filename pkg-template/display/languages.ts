// Which languages to offer for a collection's names.

/** A language is offered if it has at least this share of the labels of the commonest one. */
const MIN_SHARE = 0.05;
/** The tags for no language, several, an unknown one and none that applies. */
const NO_LANGUAGE = ["", "mul", "und", "zxx"];

/** The properties whose values tell the languages, beside the profile's own. */
export const LABEL_PROPERTIES = [
  "http://purl.org/dc/terms/title",
  "http://purl.org/dc/elements/1.1/title",
  "http://www.w3.org/2004/02/skos/core#prefLabel",
  "http://www.w3.org/2000/01/rdf-schema#label",
  "http://schema.org/name",
  "https://schema.org/name",
  "http://www.w3.org/2008/05/skos-xl#literalForm",
];

/** The commonest first, given numbers of labels by their tags. A tag may come more than once. */
export function offeredLanguages(labels: [tag: string, count: number][]): string[] {
  const counts = new Map<string, number>();
  for (const [tag, count] of labels) if (!NO_LANGUAGE.includes(tag)) counts.set(tag, (counts.get(tag) ?? 0) + count);
  const least = MIN_SHARE * Math.max(...counts.values());
  return [...counts]
    .filter(([, count]) => count >= least)
    .sort(([a, aCount], [b, bCount]) => bCount - aCount || a.localeCompare(b, "en"))
    .map(([tag]) => tag);
}
