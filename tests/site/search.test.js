import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  becomes,
  click,
  downloaded,
  files,
  named,
  PREFIXES,
  rowNames,
  search,
  searchBox,
  sees,
  view,
  visit,
} from "../support/workbench.js";

const hasText = (page, text) => becomes(() => searchBox(page).inputValue(), text);

test("a first visit shows hits, how the words were understood, subclass marks and related hits", async (context) => {
  const page = await visit(context);
  await becomes(() => rowNames(page, "Related hits"), ["Algorithm = Logic + Control"]);
  assert.deepEqual(
    [(await rowNames(page)).length, await page.locator(".badge", { hasText: "subclass" }).count()],
    [4, 2],
  );
  await search(page, "books");
  await sees(page, "is the class Book, as a plural");
});

test("the command line completes by keyboard, and marks an error in place", async (context) => {
  const page = await visit(context);
  await searchBox(page).fill("Book [pub");
  await named(page, "option", /^publisher/)
    .first()
    .waitFor();
  await page.getByRole("listbox").getByText("publisher").waitFor();
  for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
  await hasText(page, "Book [publisher");
  await search(page, "Book [auther: Bratko]");
  await becomes(() => page.locator(".mirror mark").allTextContents(), ["auther"]);
  await click(page.getByRole("alert"), "author");
  await becomes(() => rowNames(page), ["Prolog Programming for Artificial Intelligence"]);
});

test("the form and the command line are kept in step", async (context) => {
  const page = await visit(context);
  await click(page, /Change class/);
  await click(page.getByRole("dialog"), "Subclasses of Publication");
  await click(page.getByRole("dialog"), "Article");
  await hasText(page, "Article");
  await named(page, "combobox", "Add a condition").selectOption("journal");
  await named(page, "combobox", "Value of journal").click();
  await click(page, /^Communications of the ACM/, "option");
  await hasText(page, "Article [journal: Communications of the ACM]");
  await named(page, "checkbox", "year").click();
  await hasText(page, "Article [journal: Communications of the ACM] show year");
  await named(page, "checkbox", "Not journal").click();
  await becomes(() => rowNames(page), ["The Semantic Web"]);

  await search(page, "Book [year > 1985] show publisher");
  await becomes(
    () =>
      Promise.all([
        named(page, "combobox", "Test of year").inputValue(),
        named(page, "combobox", "Value of year").inputValue(),
        named(page, "checkbox", "publisher").isChecked(),
      ]),
    [">", "1985", true],
  );
  await named(page, "combobox", "Test of year").selectOption("<");
  await becomes(() => rowNames(page), ["Logic for Problem Solving"]);
});

test("an empty result names the constraint that emptied it", async (context) => {
  const page = await visit(context, "?q=Book [author: Bratko, year > 2000]");
  await sees(page, "The condition year > 2000 leaves nothing");
  await click(page, "Search without it", "link");
  await hasText(page, "Book [author: Bratko]");
});

test("hits are paged and sorted, and Back goes through the searches", async (context) => {
  writeFileSync(
    join(files, "many.ttl"),
    PREFIXES +
      Array.from({ length: 60 }, (_, at) => `:m${at} a :Map ; rdfs:label "map ${at}" ; :sheet ${at} .`).join("\n"),
  );
  const page = await visit(context, "?data=/files/many.ttl&q=Map show sheet");
  await click(page, "Next");
  await sees(page, "26–50 of 60");
  await click(page, "sheet");
  await page.locator("th[aria-sort=ascending]").waitFor();
  await click(page, "sheet");
  await becomes(async () => (await rowNames(page)).slice(0, 2), ["map 59", "map 58"]);
  await page.goBack();
  await hasText(page, "Map show sheet sort sheet");
  await becomes(async () => (await rowNames(page))[0], "map 0");
});

test("text from data stays text, in the page and in a spreadsheet", async (context) => {
  const markup = "<img src=x onerror=alert(1)>";
  writeFileSync(
    join(files, "hostile.ttl"),
    `${PREFIXES} <javascript:alert(1)> a :Thing ; rdfs:label "${markup}" ; :note "=1+1", "<b>bold</b>"^^rdf:XMLLiteral ; :size -5 . :b a :Thing ; rdfs:label "@SUM(\\"x\\")" .`,
  );
  const page = await visit(context, "?data=/files/hostile.ttl&q=Thing show note, size");
  await becomes(async () => (await rowNames(page))[0], markup);
  assert.deepEqual(
    String(await downloaded(page, "Export as CSV"))
      .split("\r\n")
      .slice(1, 3),
    [
      `"${markup}","Thing","'=1+1; <b>bold</b>","-5","javascript:alert(1)"`,
      `"'@SUM(""x"")","Thing","","","http://example.org/b"`,
    ],
  );
  await click(page, markup, "link");
  await sees(page, "<b>bold</b>");
  assert.equal(await page.locator('main img, main b, [href^="javascript"]').count(), 0);
  await view(page, "Diagram");
  await sees(page, "6 nodes");
});
