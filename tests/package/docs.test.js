import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { createStore } from "trefoil";
import { serveFolders } from "../../scripts/static-server.js";
import { complaintsOf, launch } from "../support/browser.js";
import { MAIN, served } from "../support/command.js";
import { BIBLIOGRAPHY, inRoot, scratch } from "../support/scratch.js";

const [endpoint, browser, store] = [await served(BIBLIOGRAPHY), await launch(), await createStore()];
await store.load(BIBLIOGRAPHY);

/** A project that has the package and the example file. */
function project() {
  const folder = scratch();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(inRoot("."), join(folder, "node_modules/trefoil"));
  symlinkSync(inRoot("node_modules/@comunica"), join(folder, "node_modules/@comunica"));
  cpSync(BIBLIOGRAPHY, join(folder, "bibliography.rdf"));
  return folder;
}

function run(cwd, command, ...args) {
  const { status, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
  assert.equal(status, 0, stderr);
}

/** How the examples of a page are run, by their language. In JavaScript, "// →" states a value. */
const RUNNERS = {
  js(blocks) {
    const code = blocks
      .join("\n")
      .replaceAll("http://localhost:8080", endpoint)
      .replace(/^(.*); \/\/ → (.*)$/gm, "assert.deepEqual($1, $2);");
    run(project(), process.execPath, "--input-type=module", "-e", `import assert from "node:assert/strict";\n${code}`);
  },
  sh: (blocks) =>
    run(project(), "sh", "-ec", `trefoil() { "${process.execPath}" "${MAIN}" "$@"; }\n${blocks.join("\n")}`),
  search(blocks) {
    for (const search of blocks.join("").trim().split("\n")) assert.ok(store.search(search).total > 0, search);
  },
  async html(blocks) {
    const folder = project();
    run(folder, process.execPath, MAIN, "publish", "bibliography.rdf", "-o", "pages");
    const server = await serveFolders({ "/trefoil/": inRoot("dist"), "/": folder });
    after(server.close);
    for (const block of blocks) {
      writeFileSync(join(folder, "index.html"), block);
      const page = await browser.newPage();
      const complaints = complaintsOf(page);
      await page.goto(server.url);
      await page.getByText("The Art of Prolog").waitFor();
      assert.deepEqual(complaints, []);
    }
  },
};

/** Whether a link on a page leads to a file, and to a heading of that file if it names one. */
function leadsSomewhere(page, link) {
  const [path, anchor] = link.split("#");
  const file = inRoot(path ? join(dirname(page), path) : page);
  if (!existsSync(file)) return false;
  if (!anchor) return true;
  const headings = Array.from(readFileSync(file, "utf8").matchAll(/^#+ (.*)$/gm), (match) => match[1].toLowerCase());
  return headings.some((heading) => heading.replace(/[^\w -]/g, "").replaceAll(" ", "-") === anchor);
}

for (const page of [
  "README.md",
  ...readdirSync(inRoot("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
]) {
  const text = readFileSync(inRoot(page), "utf8");
  for (const [language, runner] of Object.entries(RUNNERS)) {
    const blocks = Array.from(
      text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms")),
      (match) => match[1],
    );
    if (blocks.length > 0) test(`the ${language} examples of ${page} do what they say`, () => runner(blocks));
  }
  const links = Array.from(text.matchAll(/\]\((?!http)([^)]+)/g), (match) => match[1]);
  if (links.length > 0)
    test(`the links of ${page} lead somewhere`, () =>
      assert.deepEqual(
        links.filter((link) => !leadsSomewhere(page, link)),
        [],
      ));
}
