// `trefoil search`.
import type { Hit, SearchOptions, SearchResult, Store } from "../index.js";
import { type Arguments, type Command, type Option, usageError } from "./command.js";
import { displayTerm, EVALUATION_OPTIONS, evaluationOptions, printPlan, withErrorsIn } from "./evaluation.js";
import { loadFiles } from "./load.js";
import { print, printJson, table } from "./terminal.js";

export const SEARCH_OPTIONS: Record<string, Option> = {
  related: { help: "list the related hits too" },
  thesaurus: { value: "FILE", help: "data in which the labels of one resource are synonyms" },
  sparql: { help: "print the search as standard SPARQL" },
};

export const searchOptions = async (args: Arguments): Promise<SearchOptions> => ({
  ...evaluationOptions(args),
  thesaurus: args.flag("thesaurus") ? await loadFiles(args.all("thesaurus"), args) : undefined,
});

export async function printHits(store: Store, result: SearchResult, args: Arguments): Promise<void> {
  const { total, hits, columns } = result;
  const row = (hit: Hit): string[] => [
    hit.label,
    displayTerm(store, hit.resource),
    hit.classLabel,
    ...columns.map((column) => hit.labels[column]?.join("; ") ?? ""),
  ];
  const related = args.flag("related") ? [[], ["Related:"], ...result.related.map(row)] : [];
  await print(table([["name", "resource", "class", ...columns], ...hits.map(row), ...related]));
  if (!args.flag("quiet")) console.error(`${total} ${total === 1 ? "hit" : "hits"}`);
}

export const search: Command = {
  synopsis: "SEARCH FILE…",
  summary: "Search by concept, such as 'river [partOf+: Europe]'",
  options: { ...SEARCH_OPTIONS, ...EVALUATION_OPTIONS },
  async run(args) {
    const [text, ...files] = args.operands;
    if (text === undefined) throw usageError("The search is missing");
    const store = await loadFiles(files, args);
    const options = await searchOptions(args);
    await withErrorsIn("search", async () => {
      if (args.flag("sparql")) return print([`${store.toSparql(text, options)}\n`]);
      if (args.flag("explain"))
        return printPlan(store.explain(text, { ...options, language: "search", analyze: true }), args);
      const result = store.search(text, options);
      if (!args.flag("json")) return printHits(store, result, args);
      const { total, hits, resolved } = result;
      return printJson({ total, hits, related: args.flag("related") ? result.related : undefined, resolved });
    });
  },
};
