// Pages that have the package loaded, in Chromium and in Firefox.
import { after, test } from "node:test";
import puppeteer from "puppeteer-core";
import { findFirefox } from "../../scripts/setup/tools.js";
import { listen, staticFiles } from "../../scripts/static-server.js";
import { launch } from "./browser.js";
import { inRoot, scratch } from "./scratch.js";

/** Handlers by path, which a test adds to the pages' own origin. */
export const routes = {};
const files = staticFiles({
  "/dist/": inRoot("dist"),
  "/support/": inRoot("tests/support"),
  "/": inRoot("tests/fixtures"),
});
export const server = await listen((request, response) => (routes[request.url] ?? files)(request, response));
after(server.close);

const firefoxProfile = scratch();

/** Playwright drives only its own build of Firefox, so Puppeteer drives the installed one. */
export function launchFirefox() {
  return puppeteer.launch({ browser: "firefox", executablePath: findFirefox(), userDataDir: firefoxProfile });
}

export const [chromium, firefox] = await Promise.all([launch(), launchFirefox()]);
after(() => firefox.close());

const NEW_CONTEXT = { Chromium: () => chromium.newContext(), Firefox: () => firefox.createBrowserContext() };

/** A test for each browser. `work` gets a context with empty storage, and may use only what both drivers offer. */
export function inEachBrowser(name, work) {
  for (const [browser, newContext] of Object.entries(NEW_CONTEXT)) {
    test(`${name}, in ${browser}`, async (running) => {
      const context = await newContext();
      running.after(() => context.close());
      await work(context);
    });
  }
}

/** A page in which the package, its worker entry and the numbered transactions are globals. */
export async function pageIn(context) {
  const page = await context.newPage();
  await page.goto(`${server.url}blank.html`);
  await page.evaluate(async () => {
    Object.assign(globalThis, await import("/dist/index.js"), await import("/support/numbered.js"), {
      inWorker: await import("/dist/worker/index.js"),
    });
    globalThis.outcome = (promise) =>
      promise.then(
        () => "fine",
        (error) => `${error.code ?? error.name}: ${error.message}`,
      );
  });
  return page;
}
