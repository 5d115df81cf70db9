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
  SITE,
  sees,
  server,
  visit,
} from "../support/workbench.js";

const many = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");

writeFileSync(join(files, "lung.svg"), '<svg xmlns="http://www.w3.org/2000/svg" width="80" height="60"/>');
writeFileSync(
  join(files, "anatomy.ttl"),
  `${PREFIXES} PREFIX owl: <http://www.w3.org/2002/07/owl#> PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
  PREFIX foaf: <http://xmlns.com/foaf/0.1/>
  :organ rdfs:subClassOf :structure .
  :lung rdfs:label "lung"@en, "Lunge"@de ; skos:altLabel "pulmo"@en, "Lungenflügel"@de ; rdfs:subClassOf :organ ;
    skos:definition "Breathes <b>air</b>."@en, "Atmet Luft."@de ; foaf:depiction <javascript:alert(1)>, <${server.url}files/lung.svg> ;
    :weight [ :amount 500 ; :unit :gram ] ; :describedBy ( :Vesalius :Malpighi ) ; :loop _:loop .
  _:loop :next _:loop .
  :bronchus rdfs:subClassOf [ owl:onProperty :partOf ; owl:someValuesFrom :lung ],
    [ owl:onProperty :hasPart ; owl:minQualifiedCardinality 2 ; owl:onClass [ owl:unionOf ( :ring :plate ) ] ] .
  :alveolus owl:equivalentClass [ owl:intersectionOf ( :sac [ owl:onProperty :partOf ; owl:someValuesFrom :lung ] ) ] .
  :leftBronchus rdfs:subClassOf :bronchus, [ owl:onProperty :hasSide ; owl:hasValue :left ],
    [ owl:onProperty :hasSide ; owl:cardinality 1 ] .
  :SpecimenOne a :leftBronchus ; :keptIn :GreatHall ; :XY_0000003 "a note" ; :id "S:0042" .
  :Adams <http://www.wikidata.org/prop/direct/P734> :SpecimenOne .
  :statement <http://www.wikidata.org/prop/statement/P734> :SpecimenOne .
  :gill rdfs:subClassOf [ owl:complementOf [ owl:onProperty :partOf ; owl:someValuesFrom :lung ] ] .
  [] a owl:Axiom ; owl:annotatedSource :lung ; owl:annotatedProperty skos:altLabel ; owl:annotatedTarget "pulmo"@en .
  :Laennec :death <http://example.org/Laennec/death> . <http://example.org/Laennec/death> :cause :lung .
  ${many(30, (at) => `:disease${at} :affects :lung .`)}
  ${many(3, (at) => `:test${at} :examines :lung .`)}`,
);

const addressOf = (name) => `?data=/files/anatomy.ttl&view=browse&resource=http://example.org/${name}`;
/** The rows of a section, as their text. */
const rows = async (page, section) =>
  (await named(page, "region", section).locator(".facts > div").allInnerTexts()).map((text) =>
    text.replace(/\s+/g, " ").trim(),
  );

test("an article has names, a description, a picture, facts in words, and counted references", async (context) => {
  const page = await visit(context, addressOf("lung"), { viewport: { width: 375, height: 1600 } });
  await sees(page, "Also called pulmo");
  await sees(page, "Breathes <b>air</b>.");
  await becomes(() => named(page, "navigation", "Broader").getByRole("link").allTextContents(), ["structure", "organ"]);
  await becomes(
    () => named(page, "img", "lung").evaluate((image) => [image.loading, image.naturalWidth]),
    ["lazy", 80],
  );
  await becomes(
    async () => (await rows(page, "Facts")).sort(),
    ["described by Vesalius, Malpighi", "loop next unnamed", "weight amount 500 unit gram"],
  );
  await becomes(
    async () => (await rows(page, "What refers to it")).map((row) => row.replace(/( (disease|test)\d+)+/, " …")),
    [
      "affects: lung 30 … 20 more",
      "examines: lung 3 …",
      "part of: lung 2 bronchus alveolus",
      "cause: lung 1 Laennec (death)",
      "mention it in a definition 1 gill",
    ],
  );
  assert.doesNotMatch(await page.locator("article").innerText(), /_:|Delete|Atmet/);
  assert.equal(await page.locator("a[href^=javascript]").count(), 0);
  assert.match(await page.title(), /^lung/);
  await assertAccessible(page, "an article");
  await click(page, "20 more: affects");
  await becomes(() => named(page, "link", /^disease/).count(), 30);

  await click(page, "bronchus", "link");
  await becomes(() => rows(page, "Facts"), ["characteristics part of some lung has part at least 2 (ring or plate)"]);
  assert.equal(await named(page, "navigation", "Broader").count(), 0);
  assert.equal(await page.evaluate(() => document.activeElement.textContent), "bronchus");
  await page.goBack();
  await click(page, "alveolus", "link");
  await becomes(() => rows(page, "Facts"), ["defined as sac and part of some lung"]);
  await becomes(() => rows(page, "In the hierarchy"), ["kind of sac"]);
});

test("an article lists what follows from its kind, and folds codes and identifiers away", async (context) => {
  const page = await visit(context, addressOf("SpecimenOne"));
  await becomes(
    () => rows(page, "What follows from its kind"),
    ["like any left bronchus has side left", "like any bronchus part of some lung has part at least 2 (ring or plate)"],
  );
  await becomes(() => rows(page, "Facts"), ["kept in Great Hall"]);
  await becomes(() => rows(page, "What refers to it"), ["P734: Specimen One 1 Adams"]);
  assert.doesNotMatch(await page.locator("article").innerText(), /XY|0042/);
  await page.getByText("Identifiers and other details").press("Enter");
  await sees(page, "a note");
  await sees(page, "S:0042");
  await assertAccessible(page, "the folded details");
  await click(page, "left bronchus", "link");
  await becomes(async () => (await rows(page, "What follows from its kind")).length, 1);
});

test("an article is in the visitor's language, and a collection can turn its pictures off", async (context) => {
  const page = await visit(context, "about:blank", { locale: "de", serviceWorkers: "block" });
  const collections = [{ id: "anatomy", title: "Anatomy", url: "/files/anatomy.ttl", pictures: false }];
  await page.route("**/trefoil.json", (route) => route.fulfill({ json: { collections } }));
  await page.goto(`${SITE}?view=browse&resource=http://example.org/lung`);
  await named(page, "heading", "Lunge").waitFor();
  await sees(page, "Also called Lungenflügel");
  await sees(page, "Atmet Luft.");
  await sees(page, "Laennec");
  assert.equal(await page.locator("article img").count(), 0);
});

test("the editor completes from the data by keyboard, and marks an error at its place", async (context) => {
  const page = await visit(context, "?view=query");
  const editor = named(page, "textbox", "Query");
  const choose = async (typed, option) => {
    await page.keyboard.type(typed);
    await named(page, "option", option).waitFor();
    // CodeMirror ignores keys for 75 ms after its list opens.
    await page.waitForTimeout(150);
    for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
  };
  await editor.press("Control+a");
  await choose("SELECT * { ?x a bib", /^bib:/);
  await choose("Textb", /^bib:Textbook/);
  await page.keyboard.type(" ; publishe");
  await named(page, "option", /^bib:publisher/).waitFor();
  await assertAccessible(page, "the completions");
  await choose("", /^bib:publisher/);
  await page.keyboard.insertText(" ?p FILTER('😀' != ?p) oops }");
  await becomes(() => editor.locator(".wrong").allTextContents(), ["oops"]);
  await sees(editor, "Expected");
  await assertAccessible(page, "a marked error");
  for (const _ of "oops }") await page.keyboard.press("Backspace");
  await page.keyboard.type("}");
  assert.equal(await editor.locator(".wrong").count(), 0);
  await editor.press("Control+Enter");
  await sees(named(page, "table", "Answers"), "MIT Press");
});
