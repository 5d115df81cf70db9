// `trefoil serve`: it loads the data and starts the listener.
import { Worker } from "node:worker_threads";
import { TrefoilError } from "../../error.js";
import { type Command, usageError } from "../command.js";
import { loadFiles } from "../load.js";
import { print, printJson } from "../terminal.js";
import type { ListenerMessage, ListenerSettings } from "./messages.js";
import { Repository } from "./repository.js";
import { respond } from "./respond.js";
import { createRouter, type Handler } from "./routes.js";

const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

/** Starts the listener's thread, and gives the port that it listens on. */
function listen(settings: ListenerSettings, handler: Handler): Promise<number> {
  const listener = new Worker(new URL("./listener.js", import.meta.url), { workerData: settings });
  return new Promise((resolve, reject) => {
    const cannotListen = (cause: Error): void =>
      reject(new TrefoilError("network", `The server cannot listen: ${cause.message}`));
    listener.once("error", cannotListen).on("message", (message: ListenerMessage) => {
      if ("request" in message) return void respond(message.request, handler);
      listener.off("error", cannotListen);
      resolve(message.listening);
    });
  });
}

export const serve: Command = {
  synopsis: "FILE… --port N",
  summary: "Serve the SPARQL, Graph Store and RDF4J protocols",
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
    const port = args.number("port") ?? 8080;
    if (port > 65535) throw usageError("--port must be at most 65535");
    const host = args.text("host") ?? "127.0.0.1";
    const hostInUrl = host.includes(":") ? `[${host}]` : host;
    const maxBytes = args.number("max-request") ?? 1 << 20;
    const settings = {
      id: args.text("repository") ?? "default",
      writable: args.flag("writable"),
      timeoutMs: args.number("timeout") ?? 30_000,
      maxBytes,
    };
    const allowedHosts = [...LOOPBACK, hostInUrl, ...args.all("allow-host")].map((name) => name.toLowerCase());
    const allowedOrigins = args.all("allow-origin").map((origin) => origin.toLowerCase());
    const store = await loadFiles(args.operands, args);
    const router = createRouter(new Repository(store, settings));
    const boundPort = await listen({ port, host, allowedHosts, allowedOrigins, maxBytes }, router);
    const endpoint = `http://${hostInUrl}:${boundPort}/sparql`;
    await (args.flag("json")
      ? printJson({ endpoint, triples: store.size })
      : print([`Serving ${store.size} triples at ${endpoint}\n`]));
  },
};
