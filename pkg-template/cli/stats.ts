// `trefoil stats`.
import type { Command } from "./command.js";
import { loadFiles } from "./load.js";
import { print, printable, printJson, table } from "./terminal.js";

export const stats: Command = {
  synopsis: "FILE…",
  summary: "Count triples, subjects and properties",
  options: {},
  async run(args) {
    const store = await loadFiles(args.operands, args);
    const { triples, subjects, properties, graphs, bytes, memory } = store.statistics();
    const counts = { triples, subjects, properties, graphs, bytes };
    if (args.flag("json")) return printJson({ ...counts, memory, sources: store.sources() });
    const sources = store.sources().map(({ source, triples }) => ["source", `${printable(source)} (${triples})`]);
    await print(table([...Object.entries(counts).map(([name, count]) => [name, String(count)]), ...sources]));
  },
};
