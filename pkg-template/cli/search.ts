// `trefoil search`.
import type { Hit } from "../index.js";
import { type Command, usageError } from "./command.js";
import { displayTerm, EVALUATION_OPTIONS, evaluationOptions, printPlan, withErrorsIn } from "./evaluation.js";
import { loadFiles } from "./load.js";
import { print, printJson, table } from "./terminal.js";

export const search: Command = {
  synopsis: "SEARCH FILE…",
  summary: "Search by concept, such as 'river [partOf+: Europe]'",
  options: {
    related: { help: "list the related hits too" },
    thesaurus: { value: "FILE", help: "data in which the labels of one resource are synonyms" },
    sparql: { help: "print the search as standard SPARQL" },
    ...EVALUATION_OPTIONS,
  },
  async run(args) {
    const [text, ...files] = args.operands;
    if (text === undefined) throw usageError("The search is missing");
    const store = await loadFiles(files, args);
    const options = {
      ...evaluationOptions(args),
      thesaurus: args.flag("thesaurus") ? await loadFiles(args.all("thesaurus"), args) : undefined,
    };
    await withErrorsIn("search", async () => {
      if (args.flag("sparql")) return print([`${store.toSparql(text, options)}\n`]);
      if (args.flag("explain"))
        return printPlan(store.explain(text, { ...options, language: "search", analyze: true }), args);
      const result = store.search(text, options);
      const { total, hits, resolved, columns } = result;
      const related = args.flag("related") ? result.related : undefined;
      if (args.flag("json")) return printJson({ total, hits, related, resolved });
      const row = (hit: Hit): string[] => [
        hit.label,
        displayTerm(store, hit.resource),
        hit.classLabel,
        ...columns.map((column) => hit.labels[column]?.join("; ") ?? ""),
      ];
      await print(
        table([
          ["name", "resource", "class", ...columns],
          ...hits.map(row),
          ...(related ? [[], ["Related:"], ...related.map(row)] : []),
        ]),
      );
      if (!args.flag("quiet")) console.error(`${total} ${total === 1 ? "hit" : "hits"}`);
    });
  },
};
