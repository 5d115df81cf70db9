// `trefoil serve`: the HTTP server, who may talk to it, and what a failure looks like.
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { type ErrorCode, TrefoilError } from "../../error.js";
import { reasonOf } from "../../input/open.js";
import { type Command, usageError } from "../command.js";
import { loadFiles } from "../load.js";
import { print, printJson } from "../terminal.js";
import { Refusal, type Reply, readRequest } from "./request.js";
import { route, type Service } from "./routes.js";

/** A reply is held back up to this size, so that a failure within it can still have its status. */
const HELD_BYTES = 1 << 22;
const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];
const STATUS: Partial<Record<ErrorCode, number>> = { timeout: 503, limit: 422, storage: 500 };

interface Access {
  hosts: string[];
  origins: string[];
  maxBytes: number;
}

/** A page elsewhere must reach this server neither by its address nor by a name that it points here. */
function admit(
  { headers: { host = "", origin } }: IncomingMessage,
  response: ServerResponse,
  { hosts, origins }: Access,
): void {
  const isListed = (list: string[], name: string): boolean => list.includes("*") || list.includes(name.toLowerCase());
  if (!isListed(hosts, host.replace(/:\d+$/, "")))
    throw new Refusal(403, `The host "${host}" is not served. Allow it with --allow-host`);
  if (origin === undefined || origin === `http://${host}`) return;
  if (!isListed(origins, origin))
    throw new Refusal(403, `The origin "${origin}" is not served. Allow it with --allow-origin`);
  response.setHeader("access-control-allow-origin", origin);
  response.setHeader("access-control-allow-headers", "content-type, accept");
  response.setHeader("access-control-allow-methods", "GET, POST, PUT, DELETE");
}

async function send(response: ServerResponse, { type, body }: Reply): Promise<void> {
  if (!body) return void response.writeHead(204).end();
  const chunks = (async function* () {
    yield* body;
  })();
  const held: (string | Uint8Array)[] = [];
  for (let size = 0; size < HELD_BYTES; ) {
    const next = await chunks.next();
    if (next.done) break;
    held.push(next.value);
    size += next.value.length;
  }
  response.writeHead(200, { "content-type": `${type}; charset=utf-8` });
  for (const chunk of held) response.write(chunk);
  await pipeline(Readable.from(chunks), response);
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  service: Service,
  access: Access,
): Promise<void> {
  response.setHeader("vary", "Accept, Origin");
  response.setHeader("x-content-type-options", "nosniff");
  response.setHeader("content-security-policy", "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'");
  try {
    admit(request, response, access);
    await send(
      response,
      request.method === "OPTIONS" ? {} : route(await readRequest(request, access.maxBytes), service),
    );
  } catch (error) {
    // Breaking the connection is the only way left to say that the reply is not whole.
    if (response.headersSent) return void response.destroy();
    const status =
      error instanceof Refusal ? error.status : error instanceof TrefoilError ? (STATUS[error.code] ?? 400) : 500;
    if (error instanceof Refusal && error.allow) response.setHeader("allow", error.allow);
    response.writeHead(status, { "content-type": "text/plain; charset=utf-8" }).end(`${reasonOf(error)}\n`);
  }
}

export const serve: Command = {
  synopsis: "FILE… --port N",
  summary: "Serve the SPARQL protocol and RDF4J's REST protocol",
  options: {
    port: { short: "p", value: "N", help: "8080 when left out; 0 for any free one" },
    host: { value: "ADDRESS", help: "what to bind to, 127.0.0.1 when left out" },
    "allow-host": { value: "NAME", help: "a further Host header to serve, or *; may be repeated" },
    "allow-origin": { value: "ORIGIN", help: "a web origin whose pages may ask, or *; may be repeated" },
    writable: { help: "accept updates, which last until the server stops" },
    repository: { value: "ID", help: "the repository's name for RDF4J, default when left out" },
    timeout: { value: "MS", help: "the longest that a query may take, 30000 when left out" },
    "max-request": { value: "BYTES", help: "the largest request body, 1048576 when left out" },
  },
  async run(args) {
    const [port, host] = [args.number("port") ?? 8080, args.text("host") ?? "127.0.0.1"];
    if (port > 65535) throw usageError("--port must be at most 65535");
    const name = host.includes(":") ? `[${host}]` : host;
    const lower = (list: string[]): string[] => list.map((entry) => entry.toLowerCase());
    const access = {
      hosts: lower([...LOOPBACK, name, ...args.all("allow-host")]),
      origins: lower(args.all("allow-origin")),
      maxBytes: args.number("max-request") ?? 1 << 20,
    };
    const settings = {
      repository: args.text("repository") ?? "default",
      writable: args.flag("writable"),
      timeoutMs: args.number("timeout") ?? 30_000,
    };
    const service = { ...settings, store: await loadFiles(args.operands, args) };
    const server = createServer((request, response) => void answer(request, response, service, access));
    await new Promise<void>((resolve, reject) => {
      server
        .on("error", (cause) => reject(new TrefoilError("network", `The server cannot listen: ${cause.message}`)))
        .listen(port, host, resolve);
    });
    const endpoint = `http://${name}:${(server.address() as AddressInfo).port}/sparql`;
    await (args.flag("json")
      ? printJson({ endpoint, triples: service.store.size })
      : print([`Serving ${service.store.size} triples at ${endpoint}\n`]));
  },
};
