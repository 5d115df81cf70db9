// `trefoil/remote` at endpoints that are busy, have moved, or run out of time.
import assert from "node:assert/strict";
import { text } from "node:stream/consumers";
import { after, test } from "node:test";
import { connect } from "trefoil/remote";
import { listen } from "../../scripts/static-server.js";
import { failure, storeOf } from "../support/terms.js";

const store = await storeOf(":germinal a :Book . :nana a :Book .");
const RESULTS = { "content-type": "application/sparql-results+json" };

async function answer(request, response) {
  const query = new URLSearchParams(await text(request)).get("query");
  if (query) response.writeHead(200, RESULTS).end(store.query(query).serialize("json"));
  else response.writeHead(400).end("No query");
}

async function serve(listener) {
  const server = await listen(listener);
  after(server.close);
  return server.url;
}

const booksAt = async (url, options) => (await (await connect(url, options)).search("Book")).total;

test("a busy endpoint is asked again, and no sooner than it says", async () => {
  const refusals = [
    [429, { "retry-after": "1" }],
    [503, { "retry-after": new Date(0).toUTCString() }],
    [429, {}],
  ];
  const times = [];
  const url = await serve((request, response) => {
    times.push(performance.now());
    return refusals.length > 0 ? response.writeHead(...refusals.shift()).end() : answer(request, response);
  });
  assert.equal(await booksAt(url), 2);
  assert.ok(times[1] - times[0] >= 990);
});

test("the retries are bounded in number and in time, and a signal ends the wait", async () => {
  let requests = 0;
  const url = await serve((request, response) => {
    requests++;
    response.writeHead(429, { "retry-after": request.url.slice(1) }).end("Slow down");
  });
  await assert.rejects(connect(`${url}3600`), failure("network", /HTTP 429.*3600 s.*Slow down/));
  assert.equal(requests, 1);
  await assert.rejects(connect(`${url}0`), failure("network", /HTTP 429/));
  assert.equal(requests, 7);
  await assert.rejects(connect(`${url}50`, { signal: AbortSignal.timeout(300) }), { name: "TimeoutError" });
});

test("a redirect keeps the query, and a permanent one is followed once", async () => {
  for (const status of [301, 302, 307, 308]) {
    let redirects = 0;
    const url = await serve((request, response) => {
      if (request.url === "/new") return answer(request, response);
      redirects++;
      response.writeHead(status, { location: "/new" }).end();
    });
    assert.deepEqual([await booksAt(url), redirects === 1], [2, status === 301 || status === 308]);
  }
  const loop = await serve((_, response) => response.writeHead(301, { location: "/" }).end());
  await assert.rejects(connect(loop), failure("network", /redirects too often/));
});

test("a 303 leads to the answer, and credentials do not follow to another origin", async () => {
  let pending;
  const seen = new Set();
  const other = await serve((request, response) => {
    seen.add(`${request.method} ${request.headers.authorization}`);
    response.writeHead(200, RESULTS).end(store.query(pending).serialize("json"));
  });
  const url = await serve(async (request, response) => {
    pending = new URLSearchParams(await text(request)).get("query");
    response.writeHead(303, { location: other }).end();
  });
  assert.deepEqual([await booksAt(url, { headers: { authorization: "Bearer x" } }), [...seen]], [2, ["GET undefined"]]);
});

test("an answer that is cut off says so, and an empty 202 is a network error", async () => {
  const start = '{ "head": { "vars": ["s"] }, "results": { "bindings": [ { "s": { "type": "uri", "val';
  const replies = {
    "/ended": (response) => response.end(start),
    "/trace": (response) => response.writeHead(200, RESULTS).end(`${start}\njava.util.concurrent.TimeoutException`),
    "/silent": (response) => response.writeHead(200, RESULTS).end(),
    "/dropped": (response) => response.writeHead(200, RESULTS).write(start, () => response.socket.end()),
    "/challenge": (response) => response.writeHead(202).end(),
    "/other": (response) => response.end('{ "name": "no endpoint" }'),
  };
  const url = await serve((request, response) => replies[request.url](response));
  for (const path of ["ended", "trace", "silent"])
    await assert.rejects(connect(url + path), failure("timeout", /cut off/));
  await assert.rejects(connect(`${url}dropped`), failure("network", /cut off/));
  await assert.rejects(connect(`${url}challenge`), failure("network", /HTTP 202/));
  await assert.rejects(connect(`${url}other`), failure("format", /address of an endpoint/));
});
