import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { listen } from "../../scripts/static-server.js";
import { loaded } from "../support/documents.js";
import { inRoot } from "../support/scratch.js";
import {
  becomes,
  click,
  downloaded,
  files,
  named,
  PREFIXES,
  rowNames,
  sees,
  server,
  view,
  visit,
} from "../support/workbench.js";

async function openUrl(page, url) {
  await named(page, "textbox", "URL").fill(url);
  await click(page, "Open URL");
}

test("files are chosen, dropped and fetched, several at once, apart from the sample", async (context) => {
  const page = await visit(context, "?view=data");
  await page
    .getByLabel("Choose files")
    .setInputFiles(["latin1.rdf", "space-in-iri.rdf"].map((name) => inRoot(`tests/fixtures/inputs/${name}`)));
  await becomes(async () => (await rowNames(page, "Sources")).sort(), ["latin1.rdf", "space-in-iri.rdf"]);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["<a:a> <a:b> 1 ."], "dropped.ttl"));
    return transfer;
  });
  await page.dispatchEvent("main", "drop", { dataTransfer });
  writeFileSync(join(files, "web.ttl"), `${PREFIXES} :a a :C .`);
  await openUrl(page, `${server.url}files/web.ttl`);
  await sees(page, "4 triples");

  await page.getByText("1 warning").click();
  await click(page, /^Line \d/);
  assert.match(await page.locator("dialog [aria-current]").textContent(), /my file.jpg/);
  await click(page, "Close");

  await click(page, "Reload web.ttl");
  await sees(page, "has not changed");
  writeFileSync(join(files, "web.ttl"), `${PREFIXES} :a a :C, :D, :E .`);
  await click(page, "Reload web.ttl");
  await click(page, "Remove dropped.ttl");
  await sees(page, "5 triples");
  for (const format of ["ttl", "rdf", "jsonld", "nt", "nq", "trig", "trefoil"]) {
    await named(page, "combobox", "Format").selectOption(format);
    assert.equal((await loaded(await downloaded(page, "Download"))).store.size, 5, format);
  }
  await page.reload();
  await sees(page, "5 triples");
  await page.getByText("1 warning").click();
  await click(page, /^Line \d/);
  await sees(page, "can no longer be read");
});

test("a load shows its progress and can be cancelled, and a failure says why", async (context) => {
  const slow = await listen((_, response) =>
    response
      .writeHead(200, { "access-control-allow-origin": "*", "content-length": 1e6 })
      .write("<a:a> <a:b> 1 .\n".repeat(9000)),
  );
  after(slow.close);
  const page = await visit(context, "?collection=own");
  await sees(page, "No data is open here yet");
  await openUrl(page, slow.url);
  await page.locator("progress[value]").waitFor();
  await click(page, "Cancel");
  await openUrl(page, `${server.url}files/absent.rdf`);
  await sees(page.getByRole("alert"), /absent.rdf could not be loaded.*HTTP 404/);
  writeFileSync(join(files, "absent.rdf"), "<a:a> <a:b> 1 .\n<oops");
  await click(page, "Try again");
  await sees(page.getByRole("alert"), /line 2/);
  await view(page, "Data");
  await sees(page, "Nothing is loaded");
});
