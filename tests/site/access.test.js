import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  becomes,
  click,
  deleteValue,
  named,
  search,
  sees,
  startEditing,
  view,
  visit,
} from "../support/workbench.js";

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 375],
]) {
  test(`every view is free of axe violations and fits, ${colorScheme} at ${width} px`, async (context) => {
    const page = await visit(context, "?collection=bibliography&q=Book [topic: logic programming] show author", {
      colorScheme,
      viewport: { width, height: 800 },
    });
    const check = async (text) => {
      await sees(page, text);
      await assertAccessible(page, text);
    };
    await check("4 hits");
    await search(page, "Book [auther: Bratko]");
    await check("Did you mean");
    await search(page, "Book");
    await click(page, "The Art of Prolog", "link");
    await check("MIT Press");
    await startEditing(page);
    await check("Outgoing");
    await click(page, "Add a value");
    await check("Kind of value");
    await click(page, "Close");
    await deleteValue(page, /^Select .* publisher/);
    await click(page, "Article");
    await click(page, "Textbook", "link");
    await page.getByText("Properties of its members").click();
    await check("Its values");
    await view(page, "Diagram");
    await check("5 nodes");
    await view(page, "Query");
    await click(page, "Explain");
    await check("Estimated rows");
    await view(page, "Data");
    await check("bibliography.rdf");
    await view(page, "History");
    await check("Delete publisher");
    await page.goto(new URL("example/", page.url()).href);
    await check("The Craft of Prolog");
  });
}

test("the keyboard alone leads from a search to a resource and through the tree", async (context) => {
  const page = await visit(context, "?collection=bibliography&q=books");
  await sees(page, "4 hits");
  const focused = () =>
    page.evaluate(() => document.activeElement.getAttribute("aria-label") ?? document.activeElement.textContent);
  async function tabTo(name) {
    for (let presses = 0; (await focused()) !== name; presses++) {
      assert.ok(presses < 80, `${name} is out of reach`);
      await page.keyboard.press("Tab");
    }
  }
  await tabTo("Search");
  await page.keyboard.press("Tab");
  await tabTo("Search");
  await page.keyboard.type("Textbook\n");
  await sees(page, "2 hits");
  await tabTo("The Art of Prolog");
  await page.keyboard.press("Enter");
  await named(page, "heading", "The Art of Prolog").waitFor();
  await page.locator(".tree [aria-current]").waitFor();
  await tabTo("Book");
  for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
  await becomes(() => page.locator("article h2").textContent(), "Textbook");
});
