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
  sees,
  startEditing,
  view,
  visit,
} from "../support/workbench.js";

const BIB = "http://example.org/bibliography%23";

test("a class has counts, a class view, and triples with their lines", async (context) => {
  const page = await visit(context, "?view=browse");
  await sees(page.locator(".row", { hasText: "Publication" }), "7");
  await click(page, "Subclasses of Publication");
  await click(page, "Book");
  await sees(named(page, "region", "In the hierarchy"), "Search 4 members");
  await page.getByText("Properties of its members").click();
  await sees(named(page, "table", "Properties of its members").locator("tr", { hasText: "author" }), "declared");
  await click(page, "Triples and sources");
  await click(named(page, "table", "Incoming triples"), "Textbook", "link");
  await named(page, "heading", "Textbook").waitFor();
  await click(page, /^bibliography.rdf:\d+/);
  assert.match(await page.locator("dialog [aria-current]").textContent(), /rdf:ID="Textbook"/);
});

test("a triple term is shown by its parts, and text in its own direction", async (context) => {
  writeFileSync(join(files, "claim.ttl"), `${PREFIXES} :cat :name "قطة!"@ar--rtl ~ :claim {| :source :dictionary |} .`);
  const page = await visit(context, "?data=/files/claim.ttl&view=browse&resource=http://example.org/claim");
  const row = page.locator(".facts > div", { hasText: "about the statement" });
  assert.equal(await row.locator("bdi").getAttribute("dir"), "rtl");
  await click(row, /cat$/, "link");
  await named(page, "heading", "cat").waitFor();
});

test("the tree copes with a cycle", async (context) => {
  writeFileSync(join(files, "cycle.ttl"), `${PREFIXES} :A rdfs:subClassOf :B . :B rdfs:subClassOf :A .`);
  const page = await visit(context, "?data=/files/cycle.ttl&view=browse");
  for (let level = 0; level < 2; level++) await page.locator(".twist[aria-expanded=false]").click();
  await sees(page.locator(".tree"), "cycle");
  assert.equal(await page.locator(".twist[aria-expanded=false]").count(), 0);
});

test("the diagram expands and collapses, caps a hub, and is saved as an image", async (context) => {
  const page = await visit(context, `?view=diagram&resource=${BIB}codd1970`);
  await sees(page, "7 nodes and 6 arrows");
  await named(page, "combobox", "Node").selectOption({ label: "Edgar F. Codd" });
  await named(page, "checkbox", "surname").click();
  await named(page, "checkbox", "type").click();
  await sees(page, "9 nodes");
  await named(page, "combobox", "Node").selectOption({ label: "Person" });
  await named(page, "checkbox", "type incoming").click();
  await sees(page, "15 nodes");
  await click(page, "More of type");
  await sees(page, "17 nodes");
  assert.equal((await downloaded(page, "Save as image")).toString("latin1", 1, 4), "PNG");
  await named(page, "combobox", "Node").selectOption({ index: 0 });
  await named(page, "checkbox", "author").click();
  await sees(page, "6 nodes");
});

test("a query is highlighted, run under an entailment, explained, and stopped without loss", async (context) => {
  const page = await visit(context, `?view=browse&resource=${BIB}codd`);
  await startEditing(page);
  await click(page, "Delete resource");
  await view(page, "Query");
  const editor = named(page, "textbox", "Query");
  const run = async (text) => {
    await editor.press("Control+a");
    await page.keyboard.insertText(text);
    await editor.press("Control+Enter");
  };
  await run("SELECT * { ?x a bib:Person }");
  await sees(page, "8 rows");
  assert.ok(
    new Set(await editor.locator("span").evaluateAll((spans) => spans.map((span) => getComputedStyle(span).color)))
      .size >= 3,
  );
  await run("SELECT *\n{ ?x a }");
  await sees(page.getByRole("alert"), "line 2");

  await run(
    `ASK { ${[..."abcdef"].map((name) => `?${name} ?${name}p ?${name}o .`).join(" ")} FILTER(CONCAT(STR(?a), STR(?b), STR(?c), STR(?d), STR(?e), STR(?f)) = "") }`,
  );
  await sees(page, "Running…");
  await click(page, "Stop");
  await sees(page, "The query was stopped");

  await named(page, "combobox", "Language").selectOption("serql");
  await named(page, "combobox", "Entailment").selectOption("none");
  await run("SELECT X FROM {X} rdf:type {bib:Publication}");
  await sees(page, "0 rows");
  await named(page, "combobox", "Entailment").selectOption("rdfs");
  await click(page, "Explain");
  await becomes(
    async () =>
      (await named(page, "table", "Plan").locator("tr", { hasText: "scan" }).locator("td").allTextContents()).slice(
        0,
        2,
      ),
    ["7", "7"],
  );
  await click(page, "Undo");
  await run("SELECT X FROM {X} rdf:type {bib:Person}");
  await sees(page, "9 rows");
});
