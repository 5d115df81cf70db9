import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  assertAccessible,
  becomes,
  click,
  files,
  named,
  PREFIXES,
  search,
  searchBox,
  sees,
  visit,
} from "../support/workbench.js";

const element = (page) => page.locator("trefoil-search");
const part = (page, name) => page.locator(`[part=${name}]`);
const set = (page, name, value) =>
  element(page).evaluate((element, [name, value]) => element.setAttribute(name, value), [name, value]);

test("the element takes plain words on pages, with completion, snippets, facets and related hits", async (context) => {
  const page = await visit(context, "example/");
  await sees(part(page, "hits"), "The Art of Prolog");
  await search(page, "books by bratkoo");
  await sees(part(page, "reading"), "“bratkoo” was read as “bratko”");
  await search(page, "Book [~ artificial]");
  await becomes(() => part(page, "mark").allTextContents(), ["Artificial"]);
  await searchBox(page).fill("bern");
  await page.locator("option[value='Tim Berners-Lee']").waitFor({ state: "attached" });

  await search(page, "publications");
  await sees(part(page, "status"), "7 hits");
  await part(page, "facet").filter({ hasText: "Article" }).locator("summary").click();
  await click(page, "Article 3");
  await sees(part(page, "status"), "3 hits");
  await click(page, /^Remove .*Article/);
  await sees(part(page, "status"), "7 hits");

  await search(page, "Book show author");
  await sees(page, "Ivan Bratko");
  await click(page, "Show related");
  await named(page, "table", "Related").waitFor();
  assert.equal(page.workers().length, 1);
  assert.equal(await element(page).evaluate(async ({ store }) => (await store).canUndo), true);
});

test("hits link to the host's own pages, and never to a script", async (context) => {
  const page = await visit(context, "example/");
  await set(page, "src", "../data/bibliography");
  await set(page, "query", "Article [year = 1970]");
  await set(page, "hit-href", "/works/{id}.html?iri={iri}");
  const href = () => part(page, "link").evaluateAll((links) => links.map((link) => link.getAttribute("href")));
  await becomes(href, ["/works/codd1970.html?iri=http%3A%2F%2Fexample.org%2Fbibliography%23codd1970"]);
  await element(page).evaluate((element) => {
    element.hitHref = () => "javascript:alert(1)";
  });
  await click(page, "Search");
  await becomes(href, []);
  await sees(part(page, "status"), "1 hit");
});

test("the element searches documents, keeps their text as text, and says what is wrong", async (context) => {
  const page = await visit(context, "example/");
  await set(page, "src", "../data/bibliography.rdf");
  await set(page, "query", "Book show author");
  await named(page, "table", "Related").waitFor();
  writeFileSync(join(files, "element.ttl"), `${PREFIXES} <javascript:x> a :Book ; rdfs:label "<i>x</i>" ; :author 1 .`);
  await set(page, "src", "/files/element.ttl");
  await sees(page, "<i>x</i>");
  assert.equal(await page.locator("trefoil-search a, trefoil-search i").count(), 0);
  const failure = element(page).evaluate(
    (element) =>
      new Promise((resolve) => {
        element.addEventListener("trefoil-error", ({ detail }) => resolve(detail.code));
        element.setAttribute("src", "/files/absent.ttl");
      }),
  );
  assert.equal(await failure, "network");
  await sees(part(page, "status"), "404");
});

test("the element completes its pages only with `offline`, and first asks a visitor who saves data", async (context) => {
  const page = await visit(context, "example/");
  const isComplete = () =>
    element(page).evaluate(async ({ reader }) => {
      const { bytes, totalBytes } = await (await reader).downloaded();
      return bytes === totalBytes;
    });
  await part(page, "facet").first().waitFor();
  assert.deepEqual([await isComplete(), await part(page, "offline").count()], [false, 0]);

  await page.evaluate(() => Object.defineProperty(navigator, "connection", { value: { saveData: true } }));
  await set(page, "offline", "");
  await named(page, "button", /^Keep it all for use offline \(\d+ KB\)/).waitFor();
  await assertAccessible(page, "the offer");
  assert.equal(await isComplete(), false);
  await click(page, /^Keep it all/);
  await sees(part(page, "offline"), "The whole collection is kept");

  await page.reload();
  await set(page, "src", "../data/schema/manifest.json");
  await set(page, "offline", "");
  await sees(part(page, "offline"), "The whole collection is kept");
  await page.context().setOffline(true);
  await search(page, "kinds of local business");
  await named(page, "link", "Animal Shelter").waitFor();
});
