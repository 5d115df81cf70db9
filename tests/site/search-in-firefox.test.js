import assert from "node:assert/strict";
import { test } from "node:test";
import { serveFolders } from "../../scripts/static-server.js";
import { firefox } from "../support/package-page.js";
import { inRoot } from "../support/scratch.js";

test("in Firefox, words lead to hits, a facet narrows them, Back undoes that, and a hit opens", async (context) => {
  const server = await serveFolders({ "/": inRoot("www/dist") });
  context.after(server.close);
  const page = await firefox.newPage();
  await page.setViewport({ width: 1200, height: 800 });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  const find = (selector, text) => page.waitForSelector(`${selector}::-p-text(${text})`);

  await page.goto(`${server.url}?collection=bibliography`);
  await (await page.waitForSelector("form input")).type("books about prolog\n");
  await page.waitForSelector('[data-text="books about prolog"]');
  await find("h2", "3 hits");
  await (await find(".facets:not([inert]) .facet-value ", "Addison-Wesley")).click();
  await find("h2", "1 hit");
  await page.evaluate(() => history.back());
  await find("h2", "3 hits");
  await (await find(".hits h3 ", "The Art of")).evaluate((name) => name.closest("a").click());
  await find("article ", "MIT Press");
  assert.deepEqual(errors, []);
});
