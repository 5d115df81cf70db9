// `trefoil site`: the workbench, with the data as a snapshot.
import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { quoteName, type Solutions, type Store, TrefoilError } from "../index.js";
import { type Command, usageError } from "./command.js";
import { gzipped } from "./convert.js";
import { writeOutput } from "./output.js";
import { fileNameOf, loadForPublishing } from "./publishing.js";
import { print, printJson } from "./terminal.js";

const WORKBENCH = fileURLToPath(new URL("../site", import.meta.url));
const SETTINGS = "trefoil.json";
const DATA = /^data-\w+\.trefoil\.gz$/;

/** Searches that are sure to find something: the largest classes, and the kinds of the roots. */
function examplesOf(store: Store): string[] {
  const largest = store.query(
    "SELECT ?class { ?member a ?class FILTER isIRI(?class) } GROUP BY ?class ORDER BY DESC(COUNT(*)) ?class LIMIT 4",
    { unionDefaultGraph: true },
  ) as Solutions;
  const classes = Array.from(largest, (row) => quoteName(store.label(row.class ?? "")));
  const roots = store.classTree(null, { limit: 1000 }).nodes.filter((node) => node.children > 0);
  const kinds = roots
    .sort((a, b) => b.children - a.children)
    .slice(0, 2)
    .map((node) => `kinds of ${quoteName(node.label)}`);
  return [...new Set([...classes, ...kinds])];
}

export const site: Command = {
  synopsis: "FILE… -o DIR",
  summary: "Make a static site that searches the data, offline too",
  options: {
    output: { short: "o", value: "DIR", help: "the folder, which may hold an earlier site made by this command" },
    title: { value: "TEXT", help: "the name of the collection" },
    credit: { value: "TEXT", help: "who made the data, and its licence" },
    example: { value: "SEARCH", help: "an example search; may be repeated" },
  },
  async run(args) {
    const folder = args.text("output");
    if (!folder) throw usageError("The output is missing: give -o DIR");
    const present = await readdir(folder).catch((): string[] => []);
    if (present.includes("index.html") && !present.includes(SETTINGS)) {
      throw new TrefoilError("usage", "The folder holds another site, which would be overwritten", { source: folder });
    }
    const store = await loadForPublishing(args);
    const searches = args.flag("example") ? args.all("example") : examplesOf(store);
    for (const search of args.all("example")) store.search(search, { limit: 0 });

    const snapshot = await buffer(gzipped(store.serializeStream({ format: "snapshot" })));
    const url = `data-${createHash("sha256").update(snapshot).digest("hex").slice(0, 10)}.trefoil.gz`;
    const title = args.text("title") ?? fileNameOf(args.operands[0] as string).replace(/\..*/, "");
    const profile = args.flag("profile") ? store.profile() : undefined;
    const collection = {
      id: "data",
      title,
      url,
      bytes: snapshot.length,
      credit: args.text("credit"),
      searches,
      profile,
    };
    const put = async (name: string, content: string | Uint8Array): Promise<void> => {
      await mkdir(dirname(join(folder, name)), { recursive: true });
      await writeOutput(join(folder, name), [content]);
    };
    // Data and assets are written before the pages that refer to them, so the folder is a working site at every moment.
    const names = (await readdir(WORKBENCH, { recursive: true })).sort(
      (a, b) => Number(dirname(a) === ".") - Number(dirname(b) === "."),
    );
    await put(url, snapshot);
    await put(SETTINGS, JSON.stringify({ title, collections: [collection] }, undefined, 2));
    for (const name of names)
      if ((await stat(join(WORKBENCH, name))).isFile()) await put(name, await readFile(join(WORKBENCH, name)));
    for (const name of present) if (DATA.test(name) && name !== url) await rm(join(folder, name));

    if (args.flag("json")) await printJson({ output: folder, triples: store.size });
    else if (!args.flag("quiet")) await print([`${folder} is ready for any static host, with ${store.size} triples\n`]);
  },
};
