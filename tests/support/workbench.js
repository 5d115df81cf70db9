import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after } from "node:test";
import axe from "axe-core";
import { serveFolders } from "../../scripts/static-server.js";
import { complaintsOf, launch } from "./browser.js";
import { inRoot, scratch } from "./scratch.js";

/** The built site in a folder of a plain host, beside a folder for the tests' own files. */
export const files = scratch();
export const server = await serveFolders({ "/some/folder/": inRoot("www/dist"), "/files/": files });
export const SITE = `${server.url}some/folder/`;
after(server.close);
const browser = await launch();

/**
 * Opens the site as a new visitor, with the bibliography unless the address names other data.
 * The test fails if the page throws or breaks its policy.
 */
export async function visit(test, address = "", options = {}) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const complaints = complaintsOf(page);
  test.after(async () => {
    await context.close();
    assert.deepEqual(complaints, []);
  });
  const url = new URL(address, SITE);
  if (address !== SITE && url.origin + url.pathname === SITE && !/[?&](collection|data)=/.test(url.search))
    url.searchParams.set("collection", "bibliography");
  await page.goto(url.href);
  return page;
}

export const named = (scope, role, name) => scope.getByRole(role, { name, exact: typeof name === "string" });
export const click = (scope, name, role = "button") => named(scope, role, name).first().click();
export const view = (page, name) => click(named(page, "navigation", "Views"), name, "link");
export const sees = (scope, text) => scope.getByText(text).first().waitFor();
export const searchBox = (page) => named(page, "combobox", "Search");

export async function search(page, text) {
  await searchBox(page).fill(text);
  await searchBox(page).press("Enter");
}

/** Opens the editing of a resource on published pages, which takes the whole data. */
export async function startEditing(page) {
  await click(page, "Edit");
  await click(page, "Load it and edit");
  await named(page, "button", "Add a value").waitFor();
}

export async function deleteValue(page, name) {
  await named(page, "checkbox", name).check();
  await click(page, "Delete selected");
}

/** Waits for something to come to a value, and fails with the last one seen. */
export async function becomes(read, expected) {
  for (let tries = 0; ; tries++) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (tries === 400) throw error;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
}

/** The names in a table. The hits may also be a list. */
export const rowNames = (page, table = "Hits") =>
  named(page, "table", table)
    .locator("tbody th")
    .or(named(page, "list", table).locator("h3"))
    .allTextContents();

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), click(page, button)]);
  return readFileSync(await download.path());
}

export async function assertAccessible(page, what) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
  assert.deepEqual(
    violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target} ${node.failureSummary}`)),
    [],
    what,
  );
  assert.ok(
    await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
    `${what} is wider than the window`,
  );
}

/** For Turtle, on the first line. */
export const PREFIXES =
  "PREFIX : <http://example.org/> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> ";
