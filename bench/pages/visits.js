// Visits to a site in Chromium behind the slow host: what is fetched until the hits show, and how long that takes.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import { findChromium } from "../../scripts/setup/tools.js";
import { slowHost } from "./slow-host.js";

/** @typedef {import("playwright-core").Browser} Browser */
/** @typedef {Awaited<ReturnType<typeof slowHost>>} Host */
/**
 * What to type, and a label that its hits must show. Both sites put the text in `data-text` of the element with the hits.
 * @typedef {{ text: string, label: string }} Search
 */
/** @typedef {{ text: string, bytes: number, requests: number, ms: number, memory: number, growth: number, footprint: number }} Visit */
/** @typedef {{ untilHits: number, untilIdle: number }} Further */

/** The line is taken to be idle after this long without a byte. */
const IDLE_MS = 600;

/**
 * Resolves to the page's own clock at the first frame with the hits.
 * @param {import("playwright-core").Page} page
 * @param {Search} search
 */
async function hitsShown(page, search) {
  const time = await page.waitForFunction(
    ({ text, label }) =>
      document.querySelector(`[data-text="${CSS.escape(text)}"]`)?.textContent?.includes(label) && performance.now(),
    search,
    { timeout: 120_000 },
  );
  return Number(await time.jsonValue());
}

/** @param {Host} host */
async function idle(host) {
  for (let before = -1; before !== host.bytes(); await sleep(IDLE_MS)) before = host.bytes();
}

/**
 * The memory of the largest renderer, which holds the page and its workers. `resident` includes the browser's own code,
 * which all tabs share. `footprint` is what the tab has allocated, and only Linux tells that.
 * @param {Browser} browser
 */
async function rendererMemory(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const ids = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
  const sizes = execFileSync("ps", ["-o", "rss=", "-p", ids.join()], { encoding: "utf8" });
  const statuses = ids.map((id) => `/proc/${id}/status`).filter(existsSync);
  const anonymous = statuses.map((path) => Number(/RssAnon:\s*(\d+)/.exec(readFileSync(path, "utf8"))?.[1]));
  return {
    resident: 1024 * Math.max(...sizes.trim().split(/\s+/).map(Number)),
    footprint: anonymous.length > 0 ? 1024 * Math.max(...anonymous) : Number.NaN,
  };
}

/** @type {(host: Host, search: Search) => string} */
const linkTo = (host, { text }) => `${host.url}?${new URLSearchParams({ q: text })}`;

/**
 * Opens a link to a search with an empty cache.
 * @type {(browser: Browser, host: Host, search: Search) => Promise<Visit>}
 */
async function firstVisit(browser, host, search) {
  const page = await browser.newPage();
  // A new renderer is still starting up, and what an earlier visit asked for may still be on the line.
  await idle(host);
  const emptyTab = await rendererMemory(browser);
  host.log.length = 0;
  await page.goto(linkTo(host, search), { waitUntil: "commit" });
  const ms = await hitsShown(page, search);
  const visit = { text: search.text, ms, bytes: host.bytes(), requests: host.log.length };
  const { resident, footprint } = await rendererMemory(browser);
  await page.close();
  return { ...visit, memory: resident, growth: resident - emptyTab.resident, footprint };
}

/**
 * The bytes of each search after the first, typed in one visit. The visitor saves data and has no service worker, so
 * that nothing is fetched in the background.
 * @type {(browser: Browser, host: Host, searches: Search[]) => Promise<Further[]>}
 */
async function furtherSearches(browser, host, [first, ...others]) {
  const page = await browser.newPage({ serviceWorkers: "block" });
  await page.addInitScript(() => Object.defineProperty(navigator, "connection", { value: { saveData: true } }));
  if (first) await page.goto(linkTo(host, first)).then(() => hitsShown(page, first));
  const bytes = [];
  await idle(host);
  for (const search of others) {
    host.log.length = 0;
    const box = page.locator("form input").first();
    await box.fill(search.text);
    await box.press("Enter");
    await hitsShown(page, search);
    const untilHits = host.bytes();
    await idle(host);
    bytes.push({ untilHits, untilIdle: host.bytes() });
  }
  await page.close();
  return bytes;
}

/**
 * @param {string} folder
 * @param {Search[]} searches
 */
export async function visitSite(folder, searches) {
  const [host, browser] = await Promise.all([slowHost(folder), chromium.launch({ executablePath: findChromium() })]);
  try {
    const visits = [];
    // One visit is not counted: in it the host compresses the scripts, as a real one has long done.
    for (const search of [...searches.slice(0, 1), ...searches]) {
      const visit = await firstVisit(browser, host, search);
      console.error(`${search.text}: ${Math.round(visit.bytes / 1000)} KB, ${Math.round(visit.ms)} ms`);
      visits.push(visit);
    }
    return { visits: visits.slice(1), further: await furtherSearches(browser, host, searches) };
  } finally {
    await Promise.all([browser.close(), host.close()]);
  }
}
