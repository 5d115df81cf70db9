import assert from "node:assert/strict";
import { test } from "node:test";
import {
  becomes,
  click,
  deleteValue,
  named,
  rowNames,
  search,
  sees,
  startEditing,
  view,
  visit,
} from "../support/workbench.js";

const CODD = "?view=browse&resource=http://example.org/bibliography%23codd1970";
const outgoing = (page) => named(page, "table", "Outgoing triples");

test("values are added, changed and deleted, undone by key, listed, and kept over a reload", async (context) => {
  const page = await visit(context, CODD);
  await startEditing(page);
  await click(page, "Add a value");
  await named(page, "combobox", "Property").fill("auth");
  await click(page, "author", "option");
  await named(page, "combobox", "Kind of value").selectOption("resource");
  await named(page, "combobox", "A label or an IRI").fill("Nobody");
  await click(page, "Save");
  await sees(page.getByRole("dialog"), "Choose the resource from the suggestions");
  await named(page, "combobox", "A label or an IRI").fill("Ora");
  await click(page, /^Ora Lassila/, "option");
  await click(page, "Save");
  await sees(outgoing(page).locator("tr", { hasText: "Ora Lassila" }), "Your edits");

  await click(page, "Change year 1970");
  await named(page, "textbox", "Value").fill("1971");
  await click(page, "Save");
  await sees(outgoing(page).locator("tr", { hasText: "1971" }), "gYear");
  await deleteValue(page, /^Select .* journal/);
  const hasJournal = () => outgoing(page).getByText("Communications").count();
  await becomes(hasJournal, 0);
  for (const [keys, count] of [
    ["Control+z", 1],
    ["Control+Shift+z", 0],
    ["Control+z", 1],
    ["Control+y", 0],
  ]) {
    await page.keyboard.press(keys);
    await becomes(hasJournal, count);
  }
  await view(page, "History");
  await becomes(
    async () => (await rowNames(page, "History")).map((text) => text.split(" ").slice(0, 2).join(" ")),
    ["Delete journal", "Change year", "Add author"],
  );

  await page.reload();
  await view(page, "Search");
  await search(page, "Article [year = 1971, author: Lassila, not journal]");
  await sees(page, "1 hit");
});

test("a resource is made and deleted", async (context) => {
  const page = await visit(context, CODD);
  await startEditing(page);
  await page.locator(".tree [aria-current]").waitFor();
  await click(page, "New resource");
  await named(page, "textbox", "Label").fill("A new article");
  await click(page, "Save");
  await named(page, "heading", "A new article").waitFor();
  await sees(outgoing(page), "Article");
  await click(page, "Delete resource");
  await sees(page, "Nothing is said about this resource");
});

test("a second tab reads, and says why it cannot edit", async (context) => {
  const first = await visit(context, CODD);
  await startEditing(first);
  await deleteValue(first, /^Select .* journal/);
  await becomes(() => outgoing(first).getByText("Communications").count(), 0);
  const second = await first.context().newPage();
  await second.goto(first.url());
  await sees(second, "open in another tab");
  await click(second, "Triples and sources");
  await outgoing(second).waitFor();
  assert.equal(await named(second, "button", "Edit").count(), 0);
  await first.close();
  await click(second, "Try again");
  await named(second, "button", "Edit").waitFor();
});
