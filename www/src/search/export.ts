// All the hits of a search as a CSV file.

import { formatSearch, type ReadingStore } from "trefoil/pages";
import { nameOf, namesIn } from "#display/names";
import { downloadCsv } from "../ui/download";
import type { SearchAnswer } from "./answer";
import type { Property } from "./details";

/** The columns are those after `show`, or else the properties that the hits on screen show. */
export async function exportHits(store: ReadingStore, answer: SearchAnswer, properties: Property[]): Promise<void> {
  const tree = await store.parseSearch(answer.search);
  const titles = tree.show.length > 0 ? tree.show : properties.map(({ label }) => label);
  const show = tree.show.length > 0 ? tree.show : properties.map(({ path }) => path);
  const { hits, columns } = await store.search(formatSearch({ ...tree, show }), { ...answer.options, related: false });
  const rows = hits.map((hit) => [
    nameOf(hit.resource, hit.label),
    nameOf(hit.class, hit.classLabel),
    ...columns.map((column) => namesIn(hit, column).join("; ")),
    hit.resource.value,
  ]);
  downloadCsv("hits.csv", [["Name", "Class", ...titles, "IRI"], ...rows]);
}
