// Requesting a document, and telling whether it is still the version that the caller has.
import { reasonOf, TrefoilError } from "../error.js";
import { discard, sendWithRetries } from "./retry.js";

export interface RequestOptions {
  /** Sent with the request. They may replace the Accept header. */
  headers?: HeadersInit;
  /** Used in place of the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  signal?: AbortSignal;
}

/** What tells one version of a document from another. */
export interface Version {
  etag?: string | undefined;
  modified?: string | undefined;
  /** Whether it was sent as HTML. */
  isPage?: boolean;
  /** Where the request ended after redirects. The query is left out, since it may hold a secret. */
  location?: string | undefined;
  language?: string | undefined;
}

const ACCEPT =
  "application/rdf+xml,text/turtle,application/trig,application/n-quads,application/n-triples,application/ld+json;q=0.9,*/*;q=0.1";

function varyOf(response: Response): string[] {
  const names = response.headers.get("vary")?.toLowerCase();
  return names?.match(/[^\s,]+/g) ?? [];
}

/** The request headers that chose this response, or "unknown" where CORS hides the Vary header. */
export type Vary = string[] | "unknown";

export function variesBy(response: Response): Vary {
  if (response.type === "cors" && !response.headers.has("vary")) return "unknown";
  // These two change how a document is sent, and not what it says.
  return varyOf(response).filter((name) => name !== "accept-encoding" && name !== "origin");
}

export function versionOf(response: Response): Version {
  // "Vary: *" says that no earlier response can stand in for this one.
  if (varyOf(response).includes("*")) return {};
  const header = (name: string): string | undefined => response.headers.get(name) ?? undefined;
  return {
    etag: header("etag"),
    modified: header("last-modified"),
    location: /^https?:[^?#]*/.exec(response.url)?.[0],
    language: header("content-language"),
  };
}

/** Validators are comparable only for one URL and one language: two documents may well share a date. */
function isSameDocument(known: Version, current: Version): boolean {
  return (["location", "language"] as const).every(
    (key) => !known[key] || !current[key] || known[key] === current[key],
  );
}

export function isUnchanged(response: Response, known: Version): boolean {
  if (response.status === 304) return true;
  const current = versionOf(response);
  if (response.status !== 200 || !isSameDocument(known, current)) return false;
  return current.etag ? current.etag === known.etag : Boolean(current.modified) && current.modified === known.modified;
}

const isCrossOrigin = (url: URL): boolean => globalThis.location !== undefined && url.origin !== location.origin;

async function send(url: URL, options: RequestOptions, init: RequestInit): Promise<Response> {
  const { fetch: sendOnce = fetch, signal } = options;
  try {
    return await sendWithRetries(() => sendOnce(url.href, { ...init, signal }), signal);
  } catch (cause) {
    signal?.throwIfAborted();
    const likely = isCrossOrigin(url)
      ? "The server may be unreachable, or may not allow cross-origin requests (CORS)"
      : "The server may be unreachable";
    const reason = `The request failed (${reasonOf(cause)}). ${likely}. You can download the file and drop it on the page, or load it from disk`;
    throw new TrefoilError("network", reason, { source: url.href, cause });
  }
}

/**
 * Asks for the document only if it has changed. Undefined means that the answer settles nothing.
 *
 * A conditional header needs a CORS preflight at another origin, which most hosts refuse. So a browser sends one only
 * to its own origin, and follows no redirect with it.
 */
async function requestIfChanged(
  url: URL,
  options: RequestOptions,
  plain: Headers,
  known: Version,
): Promise<Response | undefined> {
  if (isCrossOrigin(url)) return undefined;
  const headers = new Headers(plain);
  if (known.etag) headers.set("if-none-match", known.etag);
  else if (known.modified) headers.set("if-modified-since", known.modified);
  else return undefined;
  // Node would add "no-cache" to such a request, which tells some servers to send everything.
  if (!globalThis.location && !headers.has("cache-control")) headers.set("cache-control", "max-age=0");
  const redirect = globalThis.location ? "manual" : "follow";
  const response = await send(url, options, { headers, redirect, cache: "no-cache" });
  const isAboutAnother = response.status === 304 && !isSameDocument(known, versionOf(response));
  if (response.type !== "opaqueredirect" && !isAboutAnother) return response;
  discard(response);
  return undefined;
}

/** With `known`, no HTTP cache answers without asking the server, and `isUnchanged` tells what the response means. */
export async function request(url: URL, options: RequestOptions, known?: Version): Promise<Response> {
  const headers = new Headers(options.headers);
  if (!headers.has("accept")) headers.set("accept", ACCEPT);
  if (!known) return send(url, options, { headers });
  return (await requestIfChanged(url, options, headers, known)) ?? send(url, options, { headers, cache: "no-cache" });
}
