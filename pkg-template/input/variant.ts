// Which variant of a URL a request asked for: one URL may give other documents for other request headers.
import type { Vary } from "./http.js";

/** These say what is wanted and not who wants it, so they may be stored. Any other header may be a secret. */
const isNegotiation = (name: string): boolean => /^(accept(-.+)?|prefer)$/.test(name);

/** The caller's content negotiation headers, or undefined if there are none. */
export function negotiationHeaders(headers: HeadersInit | undefined): Record<string, string> | undefined {
  const entries = headers ? [...new Headers(headers)].filter(([name]) => isNegotiation(name)) : [];
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The caller's other headers on which the response depends. */
export function privateHeaders(headers: HeadersInit | undefined, vary: Vary = []): [name: string, value: string][] {
  const matters = (name: string): boolean => vary === "unknown" || vary.includes(name) || vary.includes("*");
  return headers ? [...new Headers(headers)].filter(([name]) => !isNegotiation(name) && matters(name)) : [];
}

/** A hash of those headers, to be stored in their place. Undefined if there are none. */
export async function privateHeadersHash(headers: HeadersInit | undefined, vary?: Vary): Promise<string | undefined> {
  const entries = privateHeaders(headers, vary);
  if (entries.length === 0) return undefined;
  // A page without HTTPS cannot hash. A value that nothing will equal keeps its variants apart too.
  if (!crypto.subtle) return String(Math.random());
  const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(JSON.stringify(entries)));
  return btoa(String.fromCharCode(...new Uint8Array(hash)));
}
