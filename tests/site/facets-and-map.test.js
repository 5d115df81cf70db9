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
  rowNames,
  search,
  sees,
  visit,
} from "../support/workbench.js";

const REGIONS = ["Tuscany", "Sicily", "Bavaria", "Saxony"];
const vases = Array.from(
  { length: 40 },
  (_, at) =>
    `:v${at} a :${at < 10 ? "Amphora" : "Vase"} ; rdfs:label "no. ${at}" ; :within :${REGIONS[at % 4]} ; :year ${1900 + at} ; :lat ${40 + at / 4} ; :long 10 .`,
);
writeFileSync(
  join(files, "vases.ttl"),
  `${PREFIXES} :Amphora rdfs:subClassOf :Vase . :within a <http://www.w3.org/2002/07/owl#TransitiveProperty> .
  :Tuscany :within :Italy . :Sicily :within :Italy . :Bavaria :within :Germany . :Saxony :within :Germany .
  ${vases.join("\n")}`,
);
const VASES = "?data=/files/vases.ttl&q=vases";
const counts = (page, hits) => named(page, "heading", `${hits} hits`).waitFor();
const chips = (page) => named(page, "list", "Filters in force").locator(".chip").allTextContents();

test("facets open and narrow, chips undo that, and the address and Back follow", async (context) => {
  const page = await visit(context, VASES);
  await click(page, "Within Italy");
  await click(page, "Sicily 10");
  await counts(page, 10);
  await click(page, "Amphora 3");
  await counts(page, 3);
  await page.reload();
  await becomes(() => chips(page), ["within: Italy", "within: Sicily", "Amphora"]);
  assert.deepEqual((await rowNames(page)).sort(), ["no. 1", "no. 5", "no. 9"]);
  await click(page, "Remove within: Sicily");
  await counts(page, 6);
  await named(page, "slider", "year, from").waitFor();
  await assertAccessible(page, "facets");
  await page.goBack();
  await counts(page, 3);
});

test("the kinds of a class open level by level", async (context) => {
  const below = (parent, ...kinds) => kinds.map((kind) => `:${kind} rdfs:subClassOf :${parent} .`).join(" ");
  writeFileSync(
    join(files, "pots.ttl"),
    `${PREFIXES} ${below("Pot", "Jar", "Cup")} ${below("Cup", "Kylix", "Skyphos")} ${below("Jar", "Amphora", "Hydria")}
    ${below("Amphora", "Nolan", "Panathenaic")} ${below("Hydria", "Kalpis", "Hadra")}`,
  );
  const page = await visit(context, "?data=/files/pots.ttl&q=kinds of Pot");
  await click(named(page, "group", "kind"), "Within Jar");
  await click(named(page, "group", "kind"), "Hydria 2");
  await becomes(async () => (await rowNames(page)).sort(), ["Hadra", "Kalpis"]);
});

test("a histogram is dragged, or set by keyboard, and a new range replaces the old", async (context) => {
  const page = await visit(context, VASES);
  const bars = named(page, "group", "year").locator(".bars > div");
  await bars.and(page.getByTitle(/^1910/)).dragTo(bars.and(page.getByTitle(/^1925/)));
  await becomes(() => chips(page), ["year: 1910 to under 1930"]);
  await counts(page, 20);
  await page.locator('.facets:not([inert]) [aria-valuetext="1910"]').press("ArrowRight");
  await page.keyboard.press("Enter");
  await becomes(() => chips(page), ["year: 1912 to under 1930"]);
  await counts(page, 18);
  await named(page, "combobox", "Order of the hits").selectOption("Highest year");
  await becomes(async () => (await rowNames(page))[0], "no. 29");
});

test("on a phone the facets are in a drawer, and the table and map fit", async (context) => {
  const page = await visit(context, VASES, { viewport: { width: 375, height: 700 }, colorScheme: "dark" });
  await counts(page, 40);
  assert.equal(await page.locator(".facets").count(), 0);
  await click(page, "Filters");
  await click(page.getByRole("dialog"), "Germany 20");
  await named(page, "button", "Saxony 10").waitFor();
  await assertAccessible(page, "the drawer");
  await click(page, "Show 20 hits");
  await click(page, "Table", "link");
  await named(page, "columnheader", "year").waitFor();
  await assertAccessible(page, "the table");
  await click(page, "Map", "link");
  await sees(page, "20 places");
  await assertAccessible(page, "the map");
});

const WKT = "^^<http://www.opengis.net/ont/geosparql#wktLiteral>";
const PLACES = {
  WGS84: (lat, long) => `geo:lat ${lat} ; geo:long ${long}`,
  Schema: (lat, long) => `schema:geo [ schema:latitude "${lat}" ; schema:longitude "${long}" ]`,
  WKT: (lat, long) => `:hasGeometry [ :asWKT "POINT(${long} ${lat})"${WKT} ]`,
  EPSG: (lat, long) => `:at "<http://www.opengis.net/def/crs/EPSG/0/4326> Point(${lat} ${long})"${WKT}`,
};

test("the map places hits by WGS84, schema.org and WKT points, and names them by keyboard", async (context) => {
  const ports = Object.entries(PLACES).flatMap(([kind, placed]) =>
    Object.entries({ West: [10, 100], Middle: [10.5, 120], East: [10, 140], Nowhere: [95, 0] }).map(
      ([name, position]) => `:${name}${kind} a :${kind} ; ${placed(...position)} .`,
    ),
  );
  writeFileSync(
    join(files, "ports.ttl"),
    `${PREFIXES} PREFIX geo: <http://www.w3.org/2003/01/geo/wgs84_pos#> PREFIX schema: <https://schema.org/> ${ports.join(" ")}`,
  );
  const page = await visit(context, "?data=/files/ports.ttl&layout=map");
  const choiceAfter = async (...keys) => {
    for (const key of keys) await page.getByRole("application").press(key);
    return page.locator(".map-choice a").allTextContents();
  };
  for (const kind of Object.keys(PLACES)) {
    await search(page, kind);
    await becomes(() => choiceAfter("Enter"), [`Middle${kind}`]);
    await sees(page, "3 places. 1 hit has no coordinates.");
    await becomes(() => choiceAfter("ArrowRight", "ArrowRight", "Enter"), [`East${kind}`]);
  }
});
