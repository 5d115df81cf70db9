import assert from "node:assert/strict";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { listen } from "../../scripts/static-server.js";
import { chromium, inEachBrowser, pageIn, routes } from "../support/package-page.js";
import { zip } from "../support/zip.js";

const OPEN = { "access-control-allow-origin": "*" };

async function otherOrigin(listener) {
  const other = await listen(listener);
  after(other.close);
  return other.url;
}

inEachBrowser("the ordinary files give their results", async (context) => {
  const page = await pageIn(context);
  const wrong = await page.evaluate(async () => {
    const found = [];
    for (const { file, triples = [], error } of await (await fetch("inputs/cases.json")).json()) {
      const store = await createStore();
      const code = await store.load(`inputs/${file}`, { base: "http://example.org/doc" }).then(
        () => undefined,
        (thrown) => thrown.code,
      );
      if (
        code !== error ||
        String(store.serialize({ format: "ntriples" }).split("\n").filter(Boolean).sort()) !== String(triples.sort())
      )
        found.push(file);
    }
    return found;
  });
  assert.deepEqual(wrong, []);
});

inEachBrowser("gzip members, padding, ZIP archives and imports are read", async (context) => {
  const members = Buffer.concat([gzipSync("<a:a> <a:b> 1"), gzipSync(", 2 ."), Buffer.alloc(512)]);
  routes["/members.ttl.gz"] = (_, response) => response.end(members);
  routes["/both.zip"] = (_, response) => response.end(zip({ "a.ttl": "<a:a> <a:b> 3 .", "b.ttl.gz": members }));
  const page = await pageIn(context);
  const found = await page.evaluate(async () => {
    const sizes = [];
    for (const store of [await createStore(), await inWorker.createStore()]) {
      for (const address of ["members.ttl.gz", "both.zip", "edges/imports.ttl"]) {
        await store.load(address, { imports: true });
        sizes.push(await store.size);
      }
    }
    return [sizes, await new Response(gunzip((await fetch("members.ttl.gz")).body)).text()];
  });
  assert.deepEqual(found, [[2, 3, 7, 2, 3, 7], "<a:a> <a:b> 1, 2 ."]);
});

inEachBrowser("a refused cross-origin request says what to do", async (context) => {
  const other = await listen((request, response) =>
    response
      .writeHead(200, request.url === "/open" ? { "access-control-allow-origin": "*" } : {})
      .end("<a:a> <a:b> 1 ."),
  );
  after(other.close);
  const page = await pageIn(context);
  const load = (url) => page.evaluate(async (address) => outcome((await createStore()).load(address)), url);
  assert.match(await load(`${other.url}closed`), /^network: .*CORS.*download the file and drop it/);
  assert.equal(await load(`${other.url}open`), "fine");
});

inEachBrowser("the deepest documents and queries fit the stack of a worker", async (context) => {
  const page = await pageIn(context);
  const outcomes = await page.evaluate(async () => {
    const store = await inWorker.createStore();
    const nested = (open, middle, close, levels) => open.repeat(levels) + middle + close.repeat(levels);
    const work = [
      store.parse(nested('{"a:p": ', "1", "}", 250)),
      store.query(`ASK { FILTER ${nested("STR(", "1", ")", 198)} }`),
      store.query(`ASK { ${nested("?s ?p ?o FILTER EXISTS {", "", "}", 198)} }`),
      store.query(`ASK { ${"{} UNION ".repeat(1990)} {} }`),
    ];
    return Promise.all(work.map(outcome));
  });
  assert.deepEqual(outcomes, Array(4).fill("fine"));
});

test("a cached document opens offline", async () => {
  const context = await chromium.newContext();
  const page = await pageIn(context);
  const visit = () =>
    page.evaluate(async () => (await (await createStore()).load("inputs/latin1.rdf", { cache: true })).cached);
  assert.deepEqual([await visit(), await visit()], [undefined, true]);
  await context.setOffline(true);
  assert.equal(await visit(), true);
});

inEachBrowser("refresh and the cache follow a redirect to another origin, with no preflight", async (context) => {
  const document = { version: 1, methods: new Set() };
  const other = await otherOrigin((request, response) => {
    document.methods.add(request.method);
    if (request.method !== "GET") return response.writeHead(405).end();
    const modified = new Date(document.version * 1e9).toUTCString();
    response.writeHead(200, { ...OPEN, "last-modified": modified }).end(`<a:a> <a:b> ${document.version} .`);
  });
  routes["/moved"] = (_, response) => response.writeHead(302, { location: other }).end();
  const page = await pageIn(context);
  const visit = () =>
    page.evaluate(async () => {
      const fresh = await createStore();
      const { cached = false } = await fresh.load("moved", { cache: true });
      globalThis.first ??= fresh;
      const reloaded = (await first.refresh()).length;
      return [cached, [...fresh][0].object.value, reloaded, [...first][0].object.value];
    });
  assert.deepEqual(
    [await visit(), await visit()],
    [
      [false, "1", 0, "1"],
      [true, "1", 0, "1"],
    ],
  );
  document.version = 2;
  assert.deepEqual([await visit(), [...document.methods]], [[false, "2", 1, "2"], ["GET"]]);
});

inEachBrowser(
  "a document of the page's origin is not sent again, even if the browser kept no copy",
  async (context) => {
    let sent = 0;
    routes["/steady"] = (request, response) => {
      if (request.headers["if-none-match"] === '"1"') return response.writeHead(304).end();
      sent++;
      response.writeHead(200, { etag: '"1"', "cache-control": "no-store" }).end("<a:a> <a:b> 1 .");
    };
    const page = await pageIn(context);
    const reports = await page.evaluate(async () => {
      const store = await createStore();
      await store.load("steady");
      return store.refresh();
    });
    assert.deepEqual([reports, sent], [[], 1]);
  },
);

inEachBrowser("the cache keeps variants apart where CORS hides the Vary header", async (context) => {
  const other = await otherOrigin((request, response) => {
    const allow = { ...OPEN, "access-control-allow-headers": "*", "cache-control": "no-store" };
    const headers = { ...allow, vary: "x-team", "last-modified": new Date(1e9).toUTCString() };
    response.writeHead(200, headers).end(`<a:a> <a:b> "${request.headers["x-team"]}" .`);
  });
  const page = await pageIn(context);
  const seen = await page.evaluate(async (url) => {
    const results = [];
    for (const team of ["red", "red", "blue"]) {
      const store = await createStore();
      const { cached = false } = await store.load(url, { cache: true, headers: { "x-team": team } });
      results.push([cached, [...store][0].object.value]);
    }
    return results;
  }, other);
  assert.deepEqual(seen, [
    [false, "red"],
    [true, "red"],
    [false, "blue"],
  ]);
});

inEachBrowser(
  "a worker reads a Response with its charset, and resolves addresses against the page",
  async (context) => {
    routes["/russian"] = (_, response) =>
      response
        .writeHead(200, { "content-type": "text/turtle; charset=koi8-r" })
        .end(Buffer.from('<a:a> <a:b> "\xc4\xc1" .', "latin1"));
    const page = await pageIn(context);
    const seen = await page.evaluate(async () => {
      const store = await inWorker.createStore();
      await store.load(await fetch("russian"));
      const [{ object }] = await store.triples();
      const { triples } = await store.load("inputs/latin1.rdf");
      return [object.value, triples > 0 && (await store.unload("inputs/latin1.rdf")) === triples];
    });
    assert.deepEqual(seen, ["да", true]);
  },
);

inEachBrowser("a signal stops a running query in a worker", async (context) => {
  const page = await pageIn(context);
  const result = await page.evaluate(async () => {
    const store = await inWorker.createStore();
    await store.parse(Array.from({ length: 300 }, (_, at) => `<a:${at}> <a:b> ${at} .`).join("\n"));
    const endless =
      'ASK { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l FILTER(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j)) = "") }';
    return store
      .query(endless, { signal: AbortSignal.timeout(100) })
      .catch(async (error) => [error.name, await store.size]);
  });
  assert.deepEqual(result, ["TimeoutError", 300]);
});

inEachBrowser("a query reaches an endpoint that has moved", async (context) => {
  const other = await otherOrigin((request, response) => {
    if (request.url === "/old") return response.writeHead(301, { ...OPEN, location: "/new" }).end();
    if (request.method !== "POST") return response.writeHead(200, OPEN).end("<html>A query form");
    response.writeHead(200, OPEN).end('{"head":{"vars":[]},"results":{"bindings":[]}}');
  });
  const page = await pageIn(context);
  const connect = async (url) => outcome((await import("/dist/remote/index.js")).connect(url));
  assert.equal(await page.evaluate(connect, `${other}old`), "fine");
});
