// Each way in which a host can fail or lie, new versions, and downloads.
import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import { createStore } from "trefoil";
import { openPages } from "trefoil/pages";
import { cachePath } from "../../dist/persistence/cache.js";
import { fileOf, hostOf, libraryWith, manifestOf, pageNames, published } from "../support/pages.js";
import { scratch } from "../support/scratch.js";
import { failure } from "../support/terms.js";

process.env.XDG_CACHE_HOME = scratch();
const [first, second] = [200, 230].map((pamphlets) => published(fileOf(libraryWith(pamphlets))));
const { root } = manifestOf(first);
const read = (name) => readFileSync(join(first, name));

async function opened(location, options) {
  const pages = await openPages(location, options);
  after(() => pages.close());
  return pages;
}

const pamphlets = async (pages, options) => (await pages.search("Pamphlet show year", options)).hits.length;
const WEB_PAGE = "<!doctype html><title>Not found</title>";

/** What the host does with a request, and the error if it always does that. */
const FAULTS = {
  "a 404": [({ response }) => response.writeHead(404).end(), "network", /HTTP 404/],
  "a 500": [({ response }) => response.writeHead(500).end(), "network", /HTTP 500/],
  "a firewall's 202": [({ response }) => response.writeHead(202).end(), "network", /HTTP 202/],
  "a range": [({ response, file }) => response.writeHead(206).end(file.subarray(0, 9)), "network", /HTTP 206/],
  "a loop of redirects": [
    ({ response, name }) => response.writeHead(302, { location: name }).end(),
    "network",
    /redirect/,
  ],
  "a dropped connection": [({ response }) => response.destroy(), "network", /cannot be read/],
  "a body that breaks off": [
    ({ response, file }) => {
      response.writeHead(200, { "content-length": file.length }).write(file.subarray(0, 9), () => response.destroy());
      return true;
    },
    "network",
    /cannot be read/,
  ],
  "a fallback page": [({ response }) => response.end(WEB_PAGE), "network", /web page/],
  "an empty file": [({ response }) => response.end(), "snapshot", /damaged/],
  "a cut file": [({ response, file }) => response.end(file.subarray(0, file.length >> 1)), "snapshot", /damaged/],
  "a changed byte": [
    ({ response, file }) => response.end(gzipSync(gunzipSync(file).map((byte, at) => (at === 3 ? byte ^ 1 : byte)))),
    "snapshot",
    /damaged/,
  ],
  "another file": [
    ({ response, name }) => response.end(read(pageNames(first).find((other) => other !== name))),
    "snapshot",
    /damaged/,
  ],
};

describe("a host that fails", { concurrency: true }, () => {
  for (const [title, [fault, code, message]] of Object.entries(FAULTS)) {
    test(`${title} gives an error that names the file, and is tried again past the cache`, async () => {
      const host = await hostOf(first);
      host.fault = (asked) => asked.name === root && fault(asked);
      await assert.rejects(openPages(host.url), failure(code, message, { source: host.url + root }));
      host.fault = undefined;
      const pages = await opened(host.url);
      host.fault = (asked) => asked.name.endsWith(".bin") && fault(asked);
      await assert.rejects(pamphlets(pages), failure(code, new RegExp(`${message.source}.*\\.bin\\)`)));
      host.fault = (asked) => asked.request.headers["cache-control"] !== "no-cache" && fault(asked);
      assert.equal(await pamphlets(pages), 200);
    });
  }

  test("a request that is never answered is sent again", async () => {
    const host = await hostOf(first);
    host.fault = ({ name }) => name === root && host.requests.indexOf(root) === host.requests.lastIndexOf(root);
    assert.equal(await pamphlets(await opened(host.url)), 200);
  });

  test("a body without an end is cut off", async () => {
    const [host, block] = [await hostOf(first), Buffer.alloc(1 << 22)];
    host.fault = ({ name, response }) =>
      name === root && response.on("drain", () => response.write(block)).emit("drain");
    await assert.rejects(openPages(host.url), failure("network", /larger than any page/));
  });

  test("a busy host is waited for", async () => {
    const host = await hostOf(first);
    host.fault = ({ response }) => host.requests.length < 6 && response.writeHead(429, { "retry-after": "0.05" }).end();
    assert.equal(await pamphlets(await opened(host.url)), 200);
  });

  for (const [title, manifest, code, message] of [
    ["a fallback page", WEB_PAGE, "network", /web page/],
    ["cut", read("manifest.json").subarray(0, 40), "format", /not a manifest/],
    ["a web app's", '{"name":"App"}', "format", /not a manifest/],
    ["newer", JSON.stringify({ ...manifestOf(first), version: 2 }), "snapshot", /newer Trefoil/],
    [
      "a pointer to a file elsewhere",
      JSON.stringify({ ...manifestOf(first), root: "../other" }),
      "snapshot",
      /damaged/,
    ],
    [
      "a pointer to a page for its root",
      JSON.stringify({ ...manifestOf(first), root: manifestOf(first).preload[0] }),
      "snapshot",
      /damaged/,
    ],
  ]) {
    test(`a manifest that is ${title} is refused`, async () => {
      const host = await hostOf(first);
      host.fault = ({ name, response }) => name === "manifest.json" && response.end(manifest);
      await assert.rejects(openPages(host.url), failure(code, message));
    });
  }
});

test("a host may undo the gzip, add its own, or need a query", async () => {
  const host = await hostOf(first);
  for (const fault of [
    ({ response, file }) => response.writeHead(200, { "content-encoding": "gzip" }).end(file),
    ({ response, file }) => response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(file)),
    ({ request, response }) => !request.url.endsWith("?key=1") && response.writeHead(403).end(),
  ]) {
    host.fault = (asked) => asked.name.endsWith(".bin") && fault(asked);
    assert.equal(await pamphlets(await opened(`${host.url}manifest.json?key=1`)), 200);
  }
});

test("a search fetches a part of the files, each once, with plain requests", async () => {
  const host = await hostOf(first);
  const kinds = new Set();
  host.fault = ({ request }) => void kinds.add(`${request.method} ${request.headers.range}`);
  const pages = await opened(host.url.slice(0, -1));
  await Promise.all([pages.search("Book"), pages.search("Book"), pages.ask("books")]);
  await pages.query("ASK { ?book a :Book }");
  assert.equal(new Set(host.requests).size, host.requests.length);
  assert.ok(host.requests.length < pageNames(first).length / 2);
  assert.deepEqual([...kinds], ["GET undefined"]);
});

test("an abort ends one call and no other", async () => {
  const host = await hostOf(first);
  const [pages, aborter, held] = [await opened(host.url), new AbortController(), []];
  host.fault = ({ response, file }) => {
    setTimeout(() => aborter.abort(new Error("enough")), 100);
    return held.push(() => response.end(file));
  };
  const [aborted, other] = [pamphlets(pages, { signal: aborter.signal }), pamphlets(pages)];
  await assert.rejects(aborted, /enough/);
  host.fault = undefined;
  for (const answer of held) answer();
  assert.equal(await other, 200);
});

test("a host that never answers is left by a signal, a time limit or closing", async () => {
  const host = await hostOf(first);
  const pages = await opened(host.url);
  host.fault = () => true;
  await assert.rejects(pages.triples({ signal: AbortSignal.timeout(50) }), { name: "TimeoutError" });
  await assert.rejects(pages.search("Work [title ~ logic]", { timeoutMs: 50 }), failure("timeout"));
  await assert.rejects(openPages(host.url, { signal: AbortSignal.timeout(50) }), { name: "TimeoutError" });
  const closed = failure("usage", /closed/);
  await Promise.all([assert.rejects(pages.triples(), closed), assert.rejects(pages.download(), closed), pages.close()]);
  await assert.rejects(pages.size, closed);
});

describe("a new version in the middle of a visit", { concurrency: true }, () => {
  test("is not seen while the old files are in place", async () => {
    const folder = scratch();
    cpSync(first, folder, { recursive: true });
    const host = await hostOf(folder);
    const pages = await opened(host.url, { onUpdate: assert.fail });
    published(fileOf(libraryWith(230)), folder);
    assert.deepEqual([await pamphlets(pages), await pamphlets(await opened(host.url))], [200, 230]);
  });

  test("takes over once they are gone, and is not mixed with an earlier result", async (context) => {
    const [host, onUpdate] = [await hostOf(first), context.mock.fn()];
    const pages = await opened(host.url, { onUpdate });
    const earlier = await pages.search("Article");
    host.folder = second;
    assert.deepEqual(await Promise.all([pamphlets(pages), pamphlets(pages)]), [230, 230]);
    assert.equal(onUpdate.mock.callCount(), 1);
    await assert.rejects(earlier.related, failure("network", /new version/));
  });

  test("is found behind a cache's old manifest", async () => {
    const host = await hostOf(second);
    host.fault = ({ response }) => host.requests.length === 1 && response.end(read("manifest.json"));
    assert.equal(await pamphlets(await opened(host.url)), 230);
  });

  test("is what a download finishes, and the old files are dropped", async () => {
    const host = await hostOf(first);
    const pages = await opened(host.url);
    await pages.download({
      onProgress({ bytes, totalBytes }) {
        if (bytes > totalBytes / 2) host.folder = second;
      },
    });
    const { bytes } = manifestOf(second);
    assert.deepEqual(await pages.downloaded(), { bytes, totalBytes: bytes });
    assert.deepEqual(readdirSync(cachePath("pages", host.url)).sort(), readdirSync(second).sort());
  });
});

test("a download that is aborted or cut off goes on where it stopped, and then needs no host", async () => {
  const [host, aborter, { bytes: totalBytes }] = [await hostOf(first), new AbortController(), manifestOf(first)];
  const pages = await opened(host.url);
  const onProgress = ({ bytes }) => bytes > totalBytes / 3 && aborter.abort();
  await assert.rejects(pages.download({ signal: aborter.signal, onProgress }), { name: "AbortError" });
  const limit = host.requests.length + 20;
  host.fault = ({ response }) => host.requests.length > limit && response.destroy();
  await assert.rejects(pages.download(), failure("network"));
  await pages.close();

  Object.assign(host, { fault: undefined, requests: [] });
  const [kept, again, progress] = [readdirSync(cachePath("pages", host.url)), await opened(host.url), []];
  const start = await again.downloaded();
  await again.download({ onProgress: (step) => progress.push(step) });
  assert.ok(start.bytes > totalBytes / 3 && start.bytes < totalBytes);
  assert.deepEqual([progress[0], progress.at(-1)], [start, { bytes: totalBytes, totalBytes }]);
  assert.deepEqual(
    host.requests.filter((name) => kept.includes(name)),
    ["manifest.json"],
  );

  writeFileSync(join(cachePath("pages", host.url), root), "damaged");
  await (await opened(host.url)).close();
  await host.close();
  const offline = await opened(host.url);
  assert.deepEqual([await pamphlets(offline), (await offline.triples()).length], [200, await offline.size]);
  assert.equal((await (await createStore()).load(host.url)).triples, await offline.size);
});

test("a download waits for a call", async () => {
  const host = await hostOf(first);
  const [pages, held] = [await opened(host.url), []];
  host.fault = ({ response, file }) => held.push(() => response.end(file));
  const searching = pages.search("Book");
  while (held.length === 0) await sleep(50);
  await sleep(200);
  const [before, downloading] = [host.requests.length, pages.download()];
  await sleep(300);
  assert.equal(host.requests.length, before);
  host.fault = undefined;
  for (const answer of held) answer();
  await Promise.all([searching, downloading]);
});

test("pages on disk have nothing to download", async () => {
  const [pages, { bytes }, progress] = [await opened(first), manifestOf(first), []];
  await pages.download({ onProgress: (step) => progress.push(step) });
  assert.deepEqual(progress, [{ bytes, totalBytes: bytes }]);
  await assert.rejects(openPages(scratch()), failure("network", /manifest\.json/));
});
