// `trefoil ask`.
import type { Asked } from "../index.js";
import { type Command, usageError } from "./command.js";
import { EVALUATION_OPTIONS, printPlan, withErrorsIn } from "./evaluation.js";
import { loadFiles } from "./load.js";
import { printHits, SEARCH_OPTIONS, searchOptions } from "./search.js";
import { print, printable, printJson } from "./terminal.js";

/** What the person should know about how the text was read. */
function remarks({ search, description, corrections, ignored, readings }: Asked): string[] {
  return [
    `Read as: ${description}`,
    `Search: ${search}`,
    ...corrections.map(({ typed, used }) => `Corrected: ${typed} → ${used}`),
    ...(ignored.length > 0 ? [`Left out: ${ignored.join(", ")}`] : []),
    ...readings.map((reading) => `Or: ${reading.search}`),
  ];
}

export const ask: Command = {
  synopsis: "TEXT FILE…",
  summary: "Search in plain words, such as 'rivers in Europe'",
  options: { ...SEARCH_OPTIONS, ...EVALUATION_OPTIONS },
  async run(args) {
    const [text, ...files] = args.operands;
    if (text === undefined) throw usageError("The text is missing");
    const store = await loadFiles(files, args);
    const options = await searchOptions(args);
    await withErrorsIn("search", async () => {
      const result = store.ask(text, options);
      const { search, description, readings, corrections, ignored, total, hits, resolved } = result;
      if (!args.flag("quiet") && !args.flag("json")) console.error(remarks(result).map(printable).join("\n"));
      if (args.flag("sparql")) return print([`${store.toSparql(search, options)}\n`]);
      if (args.flag("explain"))
        return printPlan(store.explain(search, { ...options, language: "search", analyze: true }), args);
      if (!args.flag("json")) return printHits(store, result, args);
      const related = args.flag("related") ? result.related : undefined;
      return printJson({ search, description, readings, corrections, ignored, total, hits, related, resolved });
    });
  },
};
