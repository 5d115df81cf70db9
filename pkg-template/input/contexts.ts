// Fetching a JSON-LD context.
import { inSource, reasonOf, TrefoilError } from "../error.js";
import { contentOf } from "./content.js";
import { decodeText } from "./encoding.js";
import type { RequestOptions } from "./http.js";
import { linkTarget } from "./links.js";
import { open } from "./open.js";
import { collect } from "./pump.js";

const MAX_CONTEXT_BYTES = 16 << 20;

/** The URL of the context that the engine lacked, if that is why it failed. */
export function missingContext(error: unknown): string | undefined {
  return error instanceof TrefoilError && error.code === "format" ? error.suggestions?.[0] : undefined;
}

/**
 * Makes the URLs of the contexts that a context names absolute, since the engine does not know of redirects. It also
 * checks them, since the engine does not tell which document asks for a context.
 */
function withAbsoluteLinks(json: string, location: URL): string {
  const resolve = (link: unknown): unknown =>
    typeof link === "string" ? linkTarget(new URL(link, location).href, location).href : link;
  const revive = (key: string, value: unknown): unknown => {
    if (key !== "@context" && key !== "@import") return value;
    return Array.isArray(value) ? value.map(resolve) : resolve(value);
  };
  try {
    return JSON.stringify(JSON.parse(json, revive));
  } catch (cause) {
    if (cause instanceof TrefoilError) throw cause;
    throw new TrefoilError("syntax", `The JSON-LD context is not valid JSON (${reasonOf(cause)})`, { cause });
  }
}

/** The context at a URL, as JSON. */
export async function fetchContext(url: URL, options: RequestOptions): Promise<string> {
  const { signal } = options;
  const headers = new Headers(options.headers);
  headers.set("accept", "application/ld+json,application/json;q=0.9,*/*;q=0.1");
  try {
    const opened = await open(url, { ...options, headers });
    const bytes = await collect(await contentOf(opened, signal), opened, { signal, maxBytes: MAX_CONTEXT_BYTES });
    const json = decodeText(new Uint8Array(await bytes.arrayBuffer()), opened.mediaType);
    return withAbsoluteLinks(json, new URL(opened.base ?? url));
  } catch (error) {
    throw inSource(error, url.href);
  }
}
