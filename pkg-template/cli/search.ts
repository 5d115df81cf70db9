// `trefoil search`.
import type { Hit, Reason, SearchOptions, SearchResult, Store } from "../index.js";
import { type Arguments, type Command, type Option, usageError } from "./command.js";
import { displayTerm, EVALUATION_OPTIONS, evaluationOptions, printPlan, withErrorsIn } from "./evaluation.js";
import { loadFiles } from "./load.js";
import { print, printable, printJson, table } from "./terminal.js";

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
  if (args.flag("quiet")) return;
  console.error(`${total} ${total === 1 ? "hit" : "hits"}`);
  for (const { name, suggestions } of result.unmatched) {
    const advice = suggestions.length > 0 ? `. Did you mean "${suggestions[0]}"?` : "";
    console.error(printable(`Nothing matches "${name}"${advice}`));
  }
}

async function printReasons(store: Store, hit: Hit, reasons: Reason[]): Promise<void> {
  const triples = reasons.flatMap((reason) => reason.triples);
  const rows = triples.map(({ subject, predicate, object }) =>
    [subject, predicate, object].map((term) => displayTerm(store, term)),
  );
  await print([`\n${printable(hit.label)}:\n`, ...table(rows)]);
}

export const search: Command = {
  synopsis: "SEARCH FILE…",
  summary: "Search by concept, such as 'river [partOf+: Europe]'",
  options: {
    ...SEARCH_OPTIONS,
    why: { help: "list the stated triples that make each hit one" },
    ...EVALUATION_OPTIONS,
  },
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
      const { total, hits, resolved, unmatched } = result;
      const why = (hit: Hit): Reason[] => store.whyHit(text, hit.resource, options) ?? [];
      if (args.flag("json")) {
        const related = args.flag("related") ? result.related : undefined;
        return printJson({
          total,
          hits,
          related,
          resolved,
          unmatched,
          reasons: args.flag("why") ? hits.map(why) : undefined,
        });
      }
      await printHits(store, result, args);
      if (args.flag("why")) for (const hit of hits) await printReasons(store, hit, why(hit));
    });
  },
};
