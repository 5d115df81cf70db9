// Trefoil and Oxigraph in Chromium, and the workbench's waits. Each measurement has a new browser.
import { dirname, join } from "node:path";
import { chromium } from "playwright-core";
import { root } from "../scripts/setup/commands.js";
import { findChromium } from "../scripts/setup/tools.js";
import { serveFolders } from "../scripts/static-server.js";
import { once } from "./timing.js";
import { queries } from "./workload.js";

/** @typedef {import("./job.js").Document} Document */
/** @typedef {import("./timing.js").Figure} Figure */
/** @typedef {import("playwright-core").Page} Page */

/** @param {(page: Page) => Promise<Figure[]>} work */
async function inNewBrowser(work) {
  const browser = await chromium.launch({ executablePath: findChromium() });
  return work(await browser.newPage()).finally(() => browser.close());
}

/**
 * This runs in the page.
 * @param {{ engine: string, document: Document, url: string, list: typeof queries }} job
 */
async function job({ engine, document, url, list }) {
  /** @type {typeof import("./tasks/common-ground.js")} */
  const tasks = await import(`${location.origin}/bench/tasks/common-ground.js`);
  const bytes = new Uint8Array(await (await fetch(url)).arrayBuffer());
  const [store, figures] = await tasks.load(await import(`/bench/engines/${engine}.js`), bytes, document);
  for await (const figure of tasks.queries(store, list)) figures.push(figure);
  return figures;
}

/**
 * @param {Page} page
 * @param {string} site
 */
async function workbench(page, site) {
  const [firstVisit] = await once(async () => (await page.goto(site)) && page.getByText("4 hits").waitFor());
  // The browser reports only tasks of over 50 ms, so the gaps between a timer's turns are measured.
  await page.evaluate(() => {
    let last = performance.now();
    setInterval(() => {
      document.body.dataset.gap = String(Math.max(Number(document.body.dataset.gap ?? 0), performance.now() - last));
      last = performance.now();
    }, 5);
  });
  const [wordnet] = await once(
    async () =>
      (await page.selectOption("header select", "wordnet")) &&
      page.waitForFunction(() => document.querySelector(".results h2")?.textContent === "19 hits"),
  );
  const gap = Number(await page.evaluate(() => document.body.dataset.gap));
  return Object.entries({ "site: first visit": firstVisit, "site: WordNet": wordnet, "site: longest pause": gap }).map(
    ([name, value]) => ({ name, value }),
  );
}

/**
 * @param {Record<"xml" | "triples" | "turtle" | "snapshot", Document>} documents
 * @param {import("./results.js").Results} results
 */
export async function runInChromium({ xml, triples, turtle, snapshot }, results) {
  const server = await serveFolders({
    "/xml/": dirname(xml.path),
    "/other/": dirname(turtle.path),
    "/site/": join(root, "www/dist"),
    "/": root,
  });
  /** @type {(engine: string, document: Document, list?: typeof queries) => Promise<void>} */
  const measure = async (engine, document, list = []) => {
    console.error(`${engine} in Chromium: ${document.name}`);
    const url = `/${document === xml ? "xml" : "other"}${document.path.slice(dirname(document.path).length)}`;
    const figures = await inNewBrowser(async (page) => {
      await page.goto(`${server.url}bench/page.html`);
      return page.evaluate(job, { engine, document, url, list });
    });
    results.add(`${engine} in Chromium`, figures);
  };
  for (let round = 0; round < 3; round++) {
    for (const document of [xml, triples, turtle])
      for (const engine of ["trefoil", "oxigraph"])
        await measure(engine, document, document === xml && round === 0 ? queries : []);
    await measure("trefoil", snapshot);
    results.add("trefoil", await inNewBrowser((page) => workbench(page, `${server.url}site/`)));
  }
  await server.close();
}
