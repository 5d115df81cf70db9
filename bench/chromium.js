// Running a job in a browser of its own, and timing the workbench.
import { dirname, join } from "node:path";
import { chromium } from "playwright-core";
import { root } from "../scripts/setup/commands.js";
import { findChromium } from "../scripts/setup/tools.js";
import { serveFolders } from "../scripts/static-server.js";
import { PATIENCE_MS } from "./processes.js";
import { once } from "./timing.js";

/** @typedef {import("./tasks/common-ground.js").Job} Job */
/** @typedef {import("./processes.js").Outcome} Outcome */
/** @typedef {import("playwright-core").Page} Page */

/**
 * This runs in the page. It logs one figure a line.
 * @param {Job} job
 */
async function inPage(job) {
  /** @type {typeof import("./tasks/common-ground.js")} */
  const { run } = await import(`${location.origin}/bench/tasks/common-ground.js`);
  const read = async (/** @type {string} */ path) => new Uint8Array(await (await fetch(path)).arrayBuffer());
  for await (const figure of run(job, read)) {
    console.info(JSON.stringify(figure));
    await new Promise((resolve) => setTimeout(resolve));
  }
}

/**
 * @param {Page} page
 * @param {Job} job
 * @returns {Promise<Outcome>}
 */
function collect(page, job) {
  return new Promise((resolve, reject) => {
    /** @type {Outcome["figures"]} */
    const figures = [];
    const timer = setTimeout(() => resolve({ figures, stalled: true }), (job.queries ? 1 : 10) * PATIENCE_MS);
    page.on("console", (message) => {
      if (message.type() !== "info") return;
      figures.push(JSON.parse(message.text()));
      timer.refresh();
    });
    const finished = page.evaluate(inPage, job).finally(() => clearTimeout(timer));
    finished.then(() => resolve({ figures, stalled: false }), reject);
  });
}

/**
 * @param {Page} page
 * @param {string} site
 */
async function workbench(page, site) {
  const [firstVisit] = await once(
    async () => (await page.goto(`${site}?collection=bibliography&q=Book`)) && page.getByText("4 hits").waitFor(),
  );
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
      page
        .getByRole("link", { name: "German physicists" })
        .click()
        .then(() => page.getByText("19 hits").first().waitFor()),
  );
  const gap = Number(await page.evaluate(() => document.body.dataset.gap));
  return Object.entries({ "site: first visit": firstVisit, "site: WordNet": wordnet, "site: longest pause": gap }).map(
    ([name, value]) => ({ name, value }),
  );
}

/**
 * @param {Job} job
 * @returns {Promise<Outcome>}
 */
export async function runInChromium(job) {
  // A document's path on the disk is also its path on the server.
  const folders = Object.fromEntries(job.documents.map(({ path }) => [`${dirname(path)}/`, dirname(path)]));
  const server = await serveFolders({ ...folders, "/site/": join(root, "www/dist"), "/": root });
  const browser = await chromium.launch({ executablePath: findChromium() });
  try {
    const page = await browser.newPage();
    if (job.workbench) return { figures: await workbench(page, `${server.url}site/`), stalled: false };
    await page.goto(`${server.url}bench/page.html`);
    return await collect(page, job);
  } finally {
    await browser.close();
    await server.close();
  }
}
