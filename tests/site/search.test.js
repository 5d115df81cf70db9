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

const BOOKS = "?collection=bibliography";

test("a link to a search shows its columns, how it was read, and related hits", async (context) => {
  const page = await visit(context, `${BOOKS}&q=Book [topic: logic programming] show author, year`);
  await becomes(() => rowNames(page, "Related hits"), ["Algorithm = Logic + Control"]);
  assert.equal((await rowNames(page)).length, 4);
  await sees(named(page, "table", "Hits"), "Ivan Bratko");
  await sees(page, "Any Book whose topic is logic programming");
});

test("plain words find hits as they are typed, and make one step in the history", async (context) => {
  const page = await visit(context, `${BOOKS}&q=articles`);
  await sees(page, "3 hits");
  await searchBox(page).fill("books");
  await sees(page, "4 hits");
  await searchBox(page).pressSequentially(" by bratko");
  await page.locator('[data-text="books by bratko"]').waitFor();
  assert.deepEqual(await rowNames(page), ["Prolog Programming for Artificial Intelligence"]);
  await sees(page, "Any Book whose author is Ivan Bratko");
  await click(page, "Edit as a search");
  await hasText(page, "Book [author: Ivan Bratko]");
  await page.goBack();
  await hasText(page, "books by bratko");
  await page.goBack();
  await hasText(page, "articles");
});

test("corrections and words left out are told, and another reading can be chosen", async (context) => {
  const page = await visit(context, `${BOOKS}&q=books by kowalsky`);
  await sees(page, /“kowalsky” was read as “kowalski”/i);
  await search(page, "prolog xyzzy");
  await sees(page, "Left out: “xyzzy”");
  await search(page, "books");
  await click(named(page, "list", "Other readings"), /mentions/, "link");
  await page.reload();
  await sees(page.locator(".reading strong"), "Anything that mentions");
  await hasText(page, "books");
  await click(named(page, "list", "Other readings"), /^any book/i, "link");
  await sees(page, "4 hits");
});

test("a suggested thing opens its page", async (context) => {
  const page = await visit(context, BOOKS);
  await searchBox(page).fill("bern");
  await click(page, /^Tim Berners-Lee/, "option");
  await page.waitForURL(/view=browse/);
  await named(page, "heading", "Tim Berners-Lee").waitFor();
});

test("hits show marked words and the values that tell them apart, and why they are hits", async (context) => {
  const page = await visit(context, `${BOOKS}&q=Book [~ prolog, topic: logic programming]`);
  const hit = named(page, "list", "Hits").locator("> li", { hasText: "The Art of Prolog" });
  await sees(hit.locator("dl"), "Leon Sterling");
  assert.deepEqual(await hit.locator("mark").allTextContents(), ["Prolog"]);
  await click(hit, /^Why/);
  await sees(hit, "The Art of Prolog is a Textbook, which is a kind of Book");
  await sees(hit, /has topic Prolog, which is a kind of logic programming/i);
});

test("a hit that follows from OWL restrictions is explained without blank nodes", async (context) => {
  const red = "[ a owl:Restriction ; owl:onProperty :colour ; owl:hasValue :Red ]";
  writeFileSync(
    join(files, "wines.ttl"),
    `${PREFIXES} PREFIX owl: <http://www.w3.org/2002/07/owl#> :Merlot rdfs:subClassOf :Wine, ${red} .
    :Claret owl:equivalentClass [ owl:intersectionOf ( :Wine ${red} ) ] . :Petrus a :Merlot .`,
  );
  const page = await visit(context, "?data=/files/wines.ttl&q=Claret");
  await click(page, /^Why/);
  const why = await named(page, "list", "Why Petrus is a hit").textContent();
  for (const step of [/Petrus is a Merlot/, /Merlot(, which)? has colour Red/, /Claret(, which)? has colour Red/])
    assert.match(why, step);
  assert.doesNotMatch(why, /something|_:/);
});

test("a link with a filter that does not fit says so, and offers the text alone", async (context) => {
  const page = await visit(context, `${BOOKS}&q=books&filter=[colour: red]`);
  await sees(page.getByRole("alert"), /does not fit this data.*colour/);
  await click(page, "Search for the text alone", "link");
  await sees(page, "4 hits");
});

test("the box completes a search by keyboard, and marks an error in place", async (context) => {
  const page = await visit(context, BOOKS);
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

test("the form and the box are kept in step", async (context) => {
  const page = await visit(context, BOOKS);
  await search(page, "books");
  await click(page, "Advanced search");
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
  const page = await visit(context, `${BOOKS}&q=Book [author: Bratko, year > 2000]`);
  await sees(page, "The condition year > 2000 leaves nothing");
  await click(page, "Any Book whose author is Bratko", "link");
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
  await sees(page, "21–40 of 60");
  await click(page, "sheet");
  await page.locator("th[aria-sort=ascending]").waitFor();
  await click(page, "sheet");
  await becomes(async () => (await rowNames(page)).slice(0, 2), ["map 59", "map 58"]);
  await page.goBack();
  await page.locator("th[aria-sort=ascending]").waitFor();
  await becomes(async () => (await rowNames(page))[0], "map 0");
  await page.goBack();
  await sees(page, "21–40 of 60");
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
