// A plain static host on loopback, behind a mobile connection. It ignores Range, as some real hosts do, and gzips
// text and wasm.
import { readFile } from "node:fs/promises";
import { extname, join, normalize } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { listen } from "../../scripts/static-server.js";

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};
const PIECE = 16384;

/**
 * The defaults are a fair 4G line. All replies share its bandwidth, and `log` lists each with the bytes sent so far.
 * @param {string} folder
 */
export async function slowHost(folder, { megabits = 9, latencyMs = 100 } = {}) {
  /** @type {{ path: string, bytes: number }[]} */
  const log = [];
  /** @type {Map<string, Buffer>} */
  const packed = new Map();
  let lineFreeAt = 0;
  const server = await listen(async (request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://host");
    const path = normalize(decodeURIComponent(pathname)).replace(/\/$/, "/index.html");
    const type = TYPES[extname(path)];
    const [file] = await Promise.all([readFile(join(folder, path)).catch(() => undefined), sleep(latencyMs)]);
    if (!file) return void response.writeHead(404).end();
    if (type && !packed.has(path)) packed.set(path, gzipSync(file));
    const [body, entry] = [packed.get(path) ?? file, { path, bytes: 0 }];
    log.push(entry);
    response.writeHead(200, {
      "content-type": type ?? "application/octet-stream",
      "content-length": body.length,
      "cache-control": "max-age=600",
      ...(type && { "content-encoding": "gzip" }),
    });
    for (let at = 0; at < body.length && !response.destroyed; at += PIECE) {
      const piece = body.subarray(at, at + PIECE);
      lineFreeAt = Math.max(lineFreeAt, performance.now() - 5) + (piece.length * 8) / (megabits * 1000);
      await sleep(Math.max(lineFreeAt - performance.now(), 0));
      entry.bytes += piece.length;
      response.write(piece);
    }
    response.end();
  });
  return { ...server, log, bytes: () => log.reduce((sum, entry) => sum + entry.bytes, 0) };
}
