// `trefoil site`: the workbench, with the data as pages.
import { mkdir, readdir, readFile, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { TrefoilError } from "../../index.js";
import { type Command, usageError } from "../command.js";
import { writeOutput } from "../output.js";
import { fileNameOf, loadForPublishing } from "../publishing.js";
import { print, printable, printJson } from "../terminal.js";
import { pageFor, publishCollection } from "./collection.js";
import { notedFormer, SNAPSHOT, snapshotWithSameData } from "./former-snapshot.js";

const WORKBENCH = fileURLToPath(new URL("../../site", import.meta.url));
const SETTINGS = "trefoil.json";
const PAGE = "index.html";

/** Each file is written before those that refer to it, so the folder is a working site at every moment. */
async function writeWorkbench(folder: string, settings: object, page: string): Promise<void> {
  const put = async (name: string, content: string | Uint8Array): Promise<void> => {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeOutput(join(folder, name), [content]);
  };
  const copy = async (name: string): Promise<void> => put(name, await readFile(join(WORKBENCH, name)));
  for (const name of await readdir(join(WORKBENCH, "assets"))) await copy(join("assets", name));
  await put(SETTINGS, JSON.stringify(settings, undefined, 2));
  await put(PAGE, page);
  await copy("service-worker.js");
}

export const site: Command = {
  synopsis: "FILE… -o DIR",
  summary: "Make a static site that searches the data, offline too",
  options: {
    output: { short: "o", value: "DIR", help: "the folder, which may hold an earlier site made by this command" },
    title: { value: "TEXT", help: "the name of the collection" },
    description: { value: "TEXT", help: "what the collection is, for the front page" },
    credit: { value: "TEXT", help: "who made the data, and its licence" },
    example: { value: "SEARCH", help: "an example, in plain words or as a search; may be repeated" },
    "no-pictures": { help: "do not show the pictures that the data names" },
  },
  async run(args) {
    const folder = args.text("output");
    if (!folder) throw usageError("The output is missing: give -o DIR");
    const present = await readdir(folder).catch((): string[] => []);
    if (present.includes(PAGE) && !present.includes(SETTINGS)) {
      throw new TrefoilError("usage", "The folder holds another site, which would be overwritten", { source: folder });
    }
    const store = await loadForPublishing(args);
    for (const example of args.all("example"))
      if (store.ask(example, { limit: 0, related: false }).total === 0 && !args.flag("quiet"))
        console.error(`warning: The example "${printable(example)}" has no hits`);

    const snapshot = await snapshotWithSameData(store, folder, present);
    const given = {
      id: "data",
      title: args.text("title"),
      description: args.text("description"),
      credit: args.text("credit"),
      searches: args.flag("example") ? args.all("example") : undefined,
      profile: args.flag("profile") ? store.profile() : undefined,
      pictures: args.flag("no-pictures") ? false : undefined,
    };
    const published = await publishCollection(store, folder, "pages", given, { quiet: args.flag("quiet") });
    const { settings, manifest, triples } = published;
    const title = settings.title ?? fileNameOf(args.operands[0] as string).replace(/\..*/, "");
    const formerly = snapshot ? { url: snapshot, root: manifest.root } : await notedFormer(join(folder, SETTINGS));
    const page = pageFor(await readFile(join(WORKBENCH, PAGE), "utf8"), title, [published]);
    await writeWorkbench(folder, { title, collections: [{ ...settings, title, formerly }] }, page);
    for (const name of present) if (SNAPSHOT.test(name)) await rm(join(folder, name));

    if (args.flag("json")) await printJson({ output: folder, triples });
    else if (!args.flag("quiet")) await print([`${folder} is ready for any static host, with ${triples} triples\n`]);
  },
};
