import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { openPages } from "trefoil/pages";
import { inRoot } from "../support/scratch.js";
import { becomes, click, named, rowNames, SITE, search, searchBox, sees, view, visit } from "../support/workbench.js";

/** Keeps a collection from completing itself in the background. */
const saveData = (page) =>
  page.evaluate(() => Object.defineProperty(navigator, "connection", { value: { saveData: true } }));

test("the site opens on WordNet, which is searched and browsed without being downloaded", async (context) => {
  const page = await visit(context, SITE);
  await saveData(page);
  const requests = new Set();
  page.context().on("request", (request) => requests.add(request.url()));
  await click(page, "German physicists", "link");
  await sees(page, "19 hits");
  await sees(page, "© Princeton University");

  await search(page, "river [partOf+: Europe]");
  await sees(page, "41 hits");
  await searchBox(page).fill("");
  await searchBox(page).pressSequentially("physicist [comment ~ German] show label, comment");
  await becomes(async () => (await rowNames(page)).length, 19);
  assert.ok(requests.size < 1000 && ![...requests].some((url) => url.includes("/host-")), `${requests.size} requests`);

  await view(page, "Browse");
  await named(page, "combobox", "Find by label").fill("beagle");
  await click(page, /^beagle hound/, "option");
  await click(page, "Show the tree of classes");
  const tree = named(page, "navigation", "Class tree");
  await becomes(() => tree.locator("[aria-current]").allTextContents(), ["beagle"]);
  await named(tree, "button", "Subclasses of hound").waitFor();
  assert.ok((await tree.locator("li").count()) < 400);
  await click(page, "Triples and sources");
  await click(page, /^wordnet.rdf.gz:\d+/);
  assert.match(await page.locator("dialog [aria-current]").textContent(), /<wns:Noun rdf:about="&wn;\d+">/);
});

test("the page goes on drawing while WordNet's RDF/XML loads", async (context) => {
  const page = await visit(context, "?view=data&collection=own");
  await named(page, "textbox", "URL").fill("data/wordnet.rdf.gz");
  await page.evaluate(() => {
    globalThis.values = new Set();
    new MutationObserver(() => values.add(document.querySelector("progress")?.value)).observe(document.body, {
      subtree: true,
      attributes: true,
    });
  });
  await click(page, "Open URL");
  await sees(named(page, "region", "Sources"), "590,952 triples");
  assert.deepEqual([(await page.evaluate(() => values.size)) > 3, page.workers().length], [true, 1]);
});

test("WordNet is the thesaurus on request", async (context) => {
  const page = await visit(context, "?collection=cities&q=metropolis [population > 14000000]");
  await saveData(page);
  await named(page, "checkbox", "Synonyms from WordNet").check();
  await becomes(async () => (await rowNames(page)).includes("Shanghai"), true);
});

test("every example of every collection finds something, and the front page's counts are right", async () => {
  const { collections } = JSON.parse(readFileSync(inRoot("www/dist/trefoil.json"), "utf8"));
  assert.equal(collections.filter((collection) => collection.credit && collection.licences.length > 0).length, 3);
  for (const { url, searches, holds, queries } of collections) {
    const pages = await openPages(inRoot(`www/dist/${url}`));
    for (const text of searches) {
      const { total, ignored } = await pages.ask(text, { limit: 0 });
      assert.deepEqual([total > 0, ignored], [true, []], text);
    }
    const smallest = holds.at(-1);
    assert.equal((await pages.ask(smallest.search, { limit: 0 })).total, smallest.count);
    for (const { title, text, language, entailment } of queries) {
      const rows = await pages.query(text, { language, entailment });
      assert.equal((await rows[Symbol.asyncIterator]().next()).done, false, title);
    }
    await pages.close();
  }
});
