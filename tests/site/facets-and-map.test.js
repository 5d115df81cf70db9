import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { trefoil } from "../support/command.js";
import {
  assertAccessible,
  becomes,
  click,
  files,
  named,
  PREFIXES,
  rowNames,
  SITE,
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

test("facets are not counted before the hits have their values", async (context) => {
  const page = await visit(context, "about:blank", { serviceWorkers: "block" });
  const held = new Promise((resolve) => page.route("**/assets/details-*.js", resolve));
  await page.goto(SITE + VASES);
  await sees(page, "Counting…");
  await page.waitForTimeout(300);
  assert.equal(await page.locator(".facets").count(), 0);
  await (await held).continue();
  await named(page, "button", "Within Italy").waitFor();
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
    await becomes(() => choiceAfter("Enter"), [`Middle ${kind}`]);
    await sees(page, "3 places. 1 hit has no coordinates.");
    await becomes(() => choiceAfter("ArrowRight", "ArrowRight", "Enter"), [`East ${kind}`]);
  }
});

test("a histogram of dates narrows to a month, which its chip names, and dates sort", async (context) => {
  const letters = Array.from(
    { length: 36 },
    (_, at) =>
      `:letter${at} a :Letter ; :written "${new Date(Date.UTC(1882, 0, 1 + 10 * at, 9, 30)).toISOString()}"^^<http://www.w3.org/2001/XMLSchema#dateTime> .`,
  );
  writeFileSync(join(files, "letters.ttl"), `${PREFIXES} ${letters.join(" ")}`);
  const page = await visit(context, "?data=/files/letters.ttl&q=letters");
  await named(page, "group", "written").locator(".bars > div").nth(1).click();
  await becomes(() => chips(page), ["written: February 1882"]);
  await named(page, "combobox", "Order of the hits").selectOption("written: latest first");
  await becomes(() => page.locator(".hits dd").allTextContents(), ["1882-02-20 09:30 UTC", "1882-02-10 09:30 UTC"]);
});

test("many places are offered beyond the first page, are named when chosen, and zoom by a pinch", async (context) => {
  const wells = Array.from({ length: 6000 }, (_, at) => {
    const position = at < 30 ? "" : `; :lat ${(at % 80) / 2} ; :long ${Math.floor(at / 80) / 2}`;
    return `:well${at} a :Well ; rdfs:label "well ${at}" ${position} .`;
  });
  writeFileSync(join(files, "wells.ttl"), `${PREFIXES} ${wells.join("\n")}`);
  assert.equal(trefoil(["site", join(files, "wells.ttl"), "-o", join(files, "wells")]).status, 0);
  for (const address of ["/files/wells/?q=wells", "?data=/files/wells.ttl&q=wells"]) {
    const page = await visit(context, address, { viewport: { width: 390, height: 900 }, hasTouch: true });
    await click(page, "Map", "link");
    await sees(page, "5,970 places. 30 hits have no coordinates.");
    const { x, y, width, height } = await page.getByRole("application").boundingBox();
    const [middle, touch] = [{ x: x + width / 2, y: y + height / 2 }, await page.context().newCDPSession(page)];
    const choice = page.locator(".map-choice a");
    /** The number of the well that a tap to the right of the middle chooses. It grows eastwards. */
    const tapped = async (earlier) => {
      await page.touchscreen.tap(middle.x + 120, middle.y);
      await choice.filter({ hasNotText: `well ${earlier}` }).waitFor();
      return Number(/^well (\d+)$/.exec(await choice.textContent())[1]);
    };
    const before = await tapped();
    const fingers = (apart) => [-apart, apart].map((dx, id) => ({ x: middle.x + dx, y: middle.y, id }));
    await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(25) });
    for (const apart of [50, 75, 100])
      await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(apart) });
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    const after = await tapped(before);
    assert.ok(3000 < after && after < before - 1000, `well ${before}, and then well ${after}`);
  }
});
