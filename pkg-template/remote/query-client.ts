// Posting a query to an endpoint that may be busy, or may have moved.
//
// `fetch` follows a 301 or 302 with a GET, which loses the query. So in Node the redirects are followed here.
// A browser does not show them, and there the query is posted again to where the redirects ended.
import type { RequestOptions } from "../input/http.js";
import { discard, sendWithRetries } from "../input/retry.js";

export const RESULTS_TYPE = "application/sparql-results+json";
const MAX_REDIRECTS = 10;
const CREDENTIALS = ["authorization", "proxy-authorization", "cookie"];

interface Target {
  url: string;
  headers: Headers;
}

/** Where a response sends the query on to, if anywhere. */
function redirectOf(response: Response): string | undefined {
  if ([301, 302, 303, 307, 308].includes(response.status)) return response.headers.get("location") ?? undefined;
  const isAnswer =
    response.ok && /^application\/(sparql-results\+)?json/.test(response.headers.get("content-type") ?? "");
  return response.redirected && !isAnswer ? response.url : undefined;
}

/** Credentials stay with their origin, as in `fetch`, except that they follow a move from HTTP to HTTPS. */
function follow(from: Target, redirect: string): Target {
  const old = new URL(from.url, globalThis.location?.href);
  const next = new URL(redirect, old);
  if (!/^https?:$/.test(next.protocol)) throw new Error(`it redirects to ${next.protocol}`);
  const isTrusted = next.origin === old.origin || next.origin === `https://${old.host}`;
  const headers = new Headers(from.headers);
  if (!isTrusted) for (const name of CREDENTIALS) headers.delete(name);
  return { url: next.href, headers };
}

export class QueryClient {
  readonly #fetch: RequestOptions["fetch"];
  /** Where queries go. It changes when the endpoint has moved for good. */
  #target: Target;

  constructor(url: string, options: RequestOptions) {
    const headers = new Headers(options.headers);
    headers.set("accept", RESULTS_TYPE);
    this.#fetch = options.fetch;
    this.#target = { url, headers };
  }

  async post(form: URLSearchParams, signal: AbortSignal | undefined): Promise<Response> {
    const send = this.#fetch ?? fetch;
    const redirect = globalThis.location ? "follow" : "manual";
    let target = this.#target;
    let request: RequestInit = { method: "POST", body: form };
    let isPermanent = true;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const { url, headers } = target;
      const response = await sendWithRetries(() => send(url, { ...request, headers, redirect, signal }), signal);
      const location = redirectOf(response);
      if (location === undefined) {
        if (response.ok && isPermanent) this.#target = target;
        return response;
      }
      discard(response);
      target = follow(target, location);
      // A 303 says that the answer is waiting at the other address.
      if (response.status === 303) request = { method: "GET" };
      isPermanent &&= response.redirected || response.status === 301 || response.status === 308;
    }
    throw new Error("it redirects too often");
  }
}
