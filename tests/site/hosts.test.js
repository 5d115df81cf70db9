// A published site on hosts and in browsers that are less than ideal.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { listen, staticFiles } from "../../scripts/static-server.js";
import { launch } from "../support/browser.js";
import { trefoil } from "../support/command.js";
import { BIBLIOGRAPHY, scratch } from "../support/scratch.js";
import { sees, visit } from "../support/workbench.js";

const folder = scratch();
assert.equal(trefoil(["site", BIBLIOGRAPHY, "-o", folder]).status, 0);
const files = staticFiles({ "/": folder });

/** A host of the site, whose `routes` by path come before its files. */
async function hostWith(context, routes) {
  const host = await listen((request, response) => (routes[request.url.split("?")[0]] ?? files)(request, response));
  context.after(host.close);
  return host;
}

/** A page that has seen the site once, and whose service worker is now in charge. */
async function returningVisitor(context, url) {
  const page = await visit(context, `${url}?q=Person`);
  await sees(page, "9 hits");
  await sees(page, "The whole collection is kept for use offline");
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  return page;
}

async function assertShownAgain(page) {
  await page.reload();
  await sees(page, "9 hits");
}

test("a bucket host's listing does not replace the site, nor does a firewall's challenge", async (context) => {
  const routes = { "/": (_, response) => response.end("<ListBucketResult/>") };
  const host = await hostWith(context, routes);
  const page = await returningVisitor(context, `${host.url}index.html`);
  await assertShownAgain(page);
  for (const path of ["/index.html", "/trefoil.json"]) routes[path] = (_, response) => response.writeHead(202).end();
  await assertShownAgain(page);
  await host.close();
  await assertShownAgain(page);
});

test("a host that redirects index.html to its folder works, also offline", async (context) => {
  const host = await hostWith(context, {
    "/index.html": (_, response) => response.writeHead(308, { location: "/" }).end(),
  });
  const page = await returningVisitor(context, host.url);
  await assertShownAgain(page);
  await host.close();
  await assertShownAgain(page);
});

test("a full quota does not hide the collection", async (context) => {
  const host = await hostWith(context, {});
  const page = await returningVisitor(context, host.url);
  const session = await page.context().newCDPSession(page);
  await session.send("Storage.overrideQuotaForOrigin", { origin: new URL(host.url).origin, quotaSize: 1 });
  const put = async () => (await caches.open("test")).put("test", new Response("test"));
  await assert.rejects(page.evaluate(put), /quota/i);
  await assertShownAgain(page);
});

test("settings that cannot be read are reported", async (context) => {
  const host = await hostWith(context, { "/trefoil.json": (_, response) => response.writeHead(503).end() });
  await sees((await visit(context, host.url)).getByRole("alert"), /trefoil.json.*HTTP 503/);
});

test("a site that is opened from disk says what to do", async () => {
  const page = await (await launch()).newPage();
  await page.goto(pathToFileURL(join(folder, "index.html")).href);
  await sees(page, /opened from disk.*web server/);
});
