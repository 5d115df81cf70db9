import assert from "node:assert/strict";
import { test } from "node:test";
import { becomes, click, named, rowNames, SITE, search, searchBox, sees, view, visit } from "../support/workbench.js";

test("the site opens on WordNet, which is searched and browsed without being downloaded", async (context) => {
  const page = await visit(context, SITE);
  const requests = new Set();
  page.context().on("request", (request) => requests.add(request.url()));
  await click(page, "German physicists", "link");
  await sees(page, "19 hits");
  await sees(page, "© Princeton University");

  await search(page, "river [partOf+: Europe]");
  await sees(page, "41 hits");
  await searchBox(page).fill("");
  await searchBox(page).pressSequentially("physicist [comment ~ German] show label, comment");
  await becomes(async () => (await rowNames(page)).includes("Einstein"), true);
  assert.ok(requests.size < 1000 && ![...requests].some((url) => url.includes("/host-")), `${requests.size} requests`);

  await view(page, "Browse");
  await named(page, "combobox", "Find by label").fill("beagle");
  await click(page, /^beagle hound/, "option");
  const tree = named(page, "navigation", "Class tree");
  await becomes(() => tree.locator("[aria-current]").allTextContents(), ["beagle"]);
  await named(tree, "button", "Subclasses of hound").waitFor();
  assert.ok((await tree.locator("li").count()) < 400);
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
  await named(page, "checkbox", "Synonyms from WordNet").check();
  await becomes(async () => (await rowNames(page)).includes("Shanghai"), true);
});

test("every example of every collection finds something", async (context) => {
  const page = await visit(context);
  const { collections } = await page.evaluate(async () => (await fetch("trefoil.json")).json());
  assert.equal(collections.filter((collection) => collection.credit && collection.licences.length > 0).length, 3);
  for (const { id, searches, queries } of collections) {
    await named(page, "combobox", "Collection").selectOption(id);
    await view(page, "Search");
    for (const text of searches) {
      await click(named(page, "region", "Examples"), text, "link");
      await page.locator(`[data-text="${text}"] [aria-label=Hits]`).first().waitFor();
      await page.goBack();
    }
    await view(page, "Query");
    for (const index of queries.keys()) {
      await named(page, "combobox", "Examples").selectOption({ index: index + 1 });
      await click(page, "Explain");
      await named(page, "table", "Plan").waitFor();
      await click(page, "Run");
      await named(page, "table", "Answers").waitFor();
    }
  }
});
