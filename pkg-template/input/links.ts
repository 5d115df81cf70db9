// Opening what a document refers to: a JSON-LD context, or an imported ontology.
import { reasonOf, TrefoilError } from "../error.js";
import type { RequestOptions } from "./http.js";

/** What the engine resolves relative IRIs against when a document has no base. */
export const FALLBACK_BASE = "http://base.invalid/";

/** The URL of an address, which in Node may be a path. */
export function urlOf(place: string | URL): URL {
  return place instanceof URL ? place : process.getBuiltinModule("node:url").pathToFileURL(place);
}

/** The address as a caller of `load` would give it, so that both name the same source. */
export function pathOrUrl(url: URL): string | URL {
  const paths = url.protocol === "file:" ? globalThis.process?.getBuiltinModule?.("node:url") : undefined;
  try {
    return paths?.fileURLToPath(url) ?? url;
  } catch (cause) {
    throw new TrefoilError("network", `The file cannot be read: ${reasonOf(cause)}`, { source: url.href, cause });
  }
}

/** The URL that a link may be read from. Only a local file can lead to another local file. */
export function linkTarget(iri: string, referrer: URL | undefined): URL {
  const refusal = (reason: string): TrefoilError => new TrefoilError("network", reason, { source: iri });
  if (iri.startsWith(FALLBACK_BASE)) throw refusal("It is a relative IRI, and the document has no base");
  const url = URL.canParse(iri) ? new URL(iri) : undefined;
  if (url?.protocol === "file:") {
    if (referrer?.protocol !== "file:") throw refusal("Only a document that is read from a file may refer to a file");
  } else if (url?.protocol !== "http:" && url?.protocol !== "https:") {
    throw refusal("It is not the URL of a web document or a file");
  }
  url.hash = "";
  return url;
}

/** The options for requesting a link. The caller's headers may be secret, so they go only to the origin they were for. */
export function requestFor(target: URL, first: URL | undefined, options: RequestOptions): RequestOptions {
  const { headers, fetch, signal } = options;
  return { headers: target.origin === first?.origin ? headers : undefined, fetch, signal };
}
