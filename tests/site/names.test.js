// Data as museums and Wikidata model it, shown without its codes and helper nodes.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { nameOf } from "../../dist/display/names.js";
import { trefoil } from "../support/command.js";
import {
  assertAccessible,
  becomes,
  click,
  files,
  named,
  PREFIXES,
  rowNames,
  sees,
  view,
  visit,
} from "../support/workbench.js";

const work = (at) => `
  <work/${at}> a :E22_Man-Made_Object ; rdfs:label "Study ${at}" ; :P102_has_title <work/${at}/title> ;
    :P108i_was_produced_by <work/${at}/production> ; :P47 ${at} ; :homepage <http://example.com/${at}> .
  <work/${at}/title> a :E35_Title ; rdf:value "Study ${at}" .
  <work/${at}/production> a :E12_Production ; :P14_carried_out_by :${at % 3 ? "MaryCassatt" : "Jos%C3%A9_Sabogal"} .
  <http://example.com/${at}> a :Document ; rdfs:label "http://example.com/${at}" .`;
writeFileSync(
  join(files, "museum.ttl"),
  `BASE <http://example.org/> ${PREFIXES} PREFIX dct: <http://purl.org/dc/terms/>
  :all a <http://rdfs.org/ns/void#Dataset> ; dct:creator "http://example.org/museum/" ;
    dct:license <https://creativecommons.org/licenses/by-sa/4.0/> .
  :museum rdfs:label "The Museum" .
  ${Array.from({ length: 10 }, (_, at) => `:Q${at} a rdfs:Class .`).join(" ")}
  ${Array.from({ length: 9 }, (_, at) => work(at)).join("")}`,
);
assert.equal(trefoil(["site", join(files, "museum.ttl"), "-o", join(files, "museum")]).status, 0);

test("a local name is put into words, and a label is left alone", () => {
  const shown = (name, label = name) => nameOf({ termType: "NamedNode", value: `http://example.org/${name}` }, label);
  const names = {
    RedWine: "Red Wine",
    USRegion: "US Region",
    Zinfandel1998: "Zinfandel 1998",
    cookTime: "cook time",
    "E22_Man-Made_Object": "Man-Made Object",
    "St._Jos%C3%A9": "St. José",
  };
  for (const [name, words] of Object.entries(names)) assert.equal(shown(name), words);
  for (const name of ["McDonald", "iPhone", "DVDs", "Q42", "100%", "example.org"]) assert.equal(shown(name), name);
  assert.equal(shown("Q866", "YouTube"), "YouTube");
});

test("the front page lists a museum's objects and not their titles, with its credit in words", () => {
  const [found] = JSON.parse(readFileSync(join(files, "museum/trefoil.json"), "utf8")).collections;
  assert.deepEqual(found.holds, [{ label: "Man-Made Object", count: 9, search: "Man-Made Object" }]);
  assert.deepEqual([found.credit, found.licences[0].name], ["By The Museum.", "CC BY-SA 4.0"]);
  assert.ok(found.searches.includes("man-made objects by Mary Cassatt"), found.searches.join("; "));
});

test("hits show the facts of their parts, and hits, facets, chips and the tree have no codes", async (context) => {
  const page = await visit(context, "/files/museum/?q=man-made objects");
  const first = page.locator(".hits > li").first();
  await becomes(
    async () => (await first.innerText()).replace(/\s+/g, " "),
    "Study 0 Man-Made Object produced by › carried out byJosé Sabogal",
  );
  await click(named(page, "group", "produced by › carried out by"), "Mary Cassatt 6");
  await named(page, "button", "Remove produced by › carried out by: Mary Cassatt").waitFor();
  assert.doesNotMatch(await page.locator(".results").innerText(), /_|P47|http/);
  await assertAccessible(page, "a museum's hits");
  await view(page, "Browse");
  const tree = named(page, "navigation", "Class tree");
  await named(tree, "button", "Man-Made Object").waitFor();
  assert.deepEqual((await tree.locator(".name").allTextContents()).slice(4, 7), ["Dataset", "Class", "Q0"]);
});

test("data without settings has a language switch, and a hit with many triples has its description", async (context) => {
  const aliases = Array.from({ length: 450 }, (_, at) => `"alias ${at}"@fi`);
  writeFileSync(
    join(files, "birds.ttl"),
    `${PREFIXES} :owl a :Bird ; :callsIn ${aliases.join()} ; rdfs:label "owl"@en, "Eule"@de ; <http://schema.org/description> "Hunts at night."@en .`,
  );
  const page = await visit(context, "?data=/files/birds.ttl&q=birds");
  await sees(page, "Hunts at night.");
  await named(page, "combobox", "Language of the data").selectOption("de");
  await becomes(() => rowNames(page), ["Eule"]);
});
