// A plain static host on loopback, with no special headers.
import { createReadStream, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join, sep } from "node:path";

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".rdf": "application/rdf+xml",
  ".ttl": "text/turtle",
};

/**
 * @param {import("node:http").RequestListener} listener
 * @param {number} [port] any free one when left out
 * @returns {Promise<{ url: string, close(): Promise<void> }>}
 */
export function listen(listener, port = 0) {
  const server = createServer(listener);
  const close = () => new Promise((done) => server.close(done).closeAllConnections());
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      resolve({
        url: `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`,
        close,
      });
    });
  });
}

/**
 * @param {Record<string, string>} folders keyed by URL prefix; the first prefix that matches is used
 * @param {string} url
 */
function findFile(folders, url) {
  try {
    const path = decodeURIComponent(new URL(url, "http://localhost").pathname).replace(/\/$/, "/index.html");
    const [prefix = "", folder = ""] = Object.entries(folders).find(([prefix]) => path.startsWith(prefix)) ?? [];
    const file = join(folder, path.slice(prefix.length));
    const stats = statSync(file);
    return prefix && file.startsWith(join(folder, sep)) && stats.isFile() ? { file, stats } : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {Record<string, string>} folders keyed by URL prefix; the first prefix that matches is used
 * @returns {import("node:http").RequestListener}
 */
export function staticFiles(folders) {
  return (request, response) => {
    const found = findFile(folders, request.url ?? "/");
    if (!found) return void response.writeHead(404, { "content-type": "text/plain" }).end("Not found");
    const etag = `"${found.stats.mtimeMs}-${found.stats.size}"`;
    if (request.headers["if-none-match"] === etag) return void response.writeHead(304, { etag }).end();
    response.writeHead(200, {
      etag,
      "content-length": found.stats.size,
      "content-type": TYPES[extname(found.file)] ?? "application/octet-stream",
    });
    createReadStream(found.file)
      .on("error", () => response.destroy())
      .pipe(response);
  };
}

/**
 * @param {Record<string, string>} folders
 * @param {number} [port]
 */
export function serveFolders(folders, port) {
  return listen(staticFiles(folders), port);
}
