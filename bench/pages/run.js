// The benchmark of pages: `npm run bench:pages -- [PART]… [--data FILE] [--search TEXT]…`.
//
// A site is visited in Chromium behind a 4G line. Each part keeps its figures in the ignored folder `data`, and the
// report shows the latest of each, so the parts can be run one at a time.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { openPages } from "trefoil/pages";
import { wordnetFile } from "../../scripts/data/wordnet.js";
import { fail, root } from "../../scripts/setup/commands.js";
import { writePagefindSite } from "./pagefind.js";
import { report } from "./report.js";
import { visitSite } from "./visits.js";
import { keywordsOf, wordnetInOtherWords, wordnetTexts } from "./workload.js";

/** @typedef {import("./report.js").Figures} Figures */

const { values, positionals } = parseArgs({
  options: { data: { type: "string" }, search: { type: "string", multiple: true } },
  allowPositionals: true,
});
const file = values.data ?? (await wordnetFile());
const texts = values.search ?? wordnetTexts();
const home = join(root, "data", `pages-${createHash("sha256").update(readFileSync(file)).digest("hex").slice(0, 8)}`);

/** @param {string} folder */
function sizeOf(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const files = names.map((name) => statSync(join(folder, name))).filter((stats) => stats.isFile());
  return { files: files.length, bytes: files.reduce((sum, { size }) => sum + size, 0) };
}

/**
 * What the site must show for each text.
 * @param {string} folder of the pages
 */
async function expectedHits(folder) {
  const pages = await openPages(folder, { maxMemory: 2e9 });
  const searches = [];
  for (const text of texts) {
    const [hit] = (await pages.ask(text, { limit: 1, languages: ["en"] })).hits;
    searches.push({ text, label: hit?.label ?? "" });
  }
  await pages.close();
  return searches;
}

/**
 * @param {string} input
 * @returns {Promise<Figures>}
 */
async function trefoilSite(input) {
  const [site, start] = [join(home, "site"), performance.now()];
  rmSync(site, { recursive: true, force: true });
  execFileSync(process.execPath, [join(root, "dist/cli/main.js"), "site", input, "-o", site], {
    stdio: ["ignore", 2, 2],
  });
  const seconds = (performance.now() - start) / 1000;
  const manifest = readdirSync(site, { recursive: true, encoding: "utf8" }).find((name) =>
    name.endsWith("manifest.json"),
  );
  const pages = dirname(join(site, manifest ?? fail("The site has no pages")));
  const figures = { ...sizeOf(pages), seconds, ...(await visitSite(site, await expectedHits(pages))) };
  rmSync(site, { recursive: true });
  return figures;
}

/** @param {number} copies */
async function largerSite(copies) {
  if (values.data) fail("The parts with more copies are of WordNet alone");
  const input = join(home, "copies.rdf");
  await writeFile(input, wordnetInOtherWords(copies));
  return trefoilSite(input).finally(() => rmSync(input));
}

/** @type {Record<string, () => Promise<Figures>>} */
const PARTS = {
  site: () => trefoilSite(file),
  async pagefind() {
    const site = join(home, "pagefind");
    await writePagefindSite(file, site);
    const searches = texts.map(keywordsOf).map((text) => ({ text, label: "" }));
    return { ...sizeOf(site), ...(await visitSite(site, searches)) };
  },
  copies: () => largerSite(10),
  scale: () => largerSite(68),
};

const names = Object.keys(PARTS);
const unknown = positionals.find((name) => name !== "report" && !names.includes(name));
if (unknown) fail(`Unknown part "${unknown}". The parts are ${names.join(", ")}, and "report" runs none`);
mkdirSync(home, { recursive: true });
/** @param {string} name */
const savedAt = (name) => join(home, `${name}.json`);
for (const [name, run] of Object.entries(PARTS))
  if (positionals.length === 0 || positionals.includes(name))
    writeFileSync(savedAt(name), JSON.stringify({ texts, ...(await run()) }));

const saved = names.flatMap((name) =>
  existsSync(savedAt(name)) ? [[name, JSON.parse(readFileSync(savedAt(name), "utf8"))]] : [],
);
// Medians over other searches cannot be compared.
console.log(report(texts, Object.fromEntries(saved.filter(([, figures]) => String(figures.texts) === String(texts)))));
