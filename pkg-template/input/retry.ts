// Repeating a request that a busy server has put off.

const MAX_RETRIES = 5;
/** The longest that one request waits, over all its retries. */
const MAX_WAIT_MS = 60_000;
/** The first wait when the server names none. It doubles each time. */
const BACKOFF_MS = 250;

/** How long a response asks the client to wait, in seconds or until a date. */
function retryAfterMs({ headers }: Response): number | undefined {
  const value = headers.get("retry-after")?.trim() ?? "";
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  // The server's own date is preferred, since this machine's clock may be wrong.
  const wait = Date.parse(value) - (Date.parse(headers.get("date") ?? "") || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(wait, 0);
}

/** Resolves after a time, or rejects as soon as the signal aborts. */
export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener("abort", abort);
      resolve();
    }, milliseconds);
    signal?.addEventListener("abort", abort, { once: true });
  });
}

/** Sends a request again after a 429, or a 503 with Retry-After. Past the bounds, it returns that refusal. */
export async function sendWithRetries(send: () => Promise<Response>, signal?: AbortSignal): Promise<Response> {
  let waited = 0;
  for (let retries = 0; ; retries++) {
    const response = await send();
    const asked = retryAfterMs(response);
    const isPutOff = response.status === 429 || (response.status === 503 && asked !== undefined);
    const wait = asked ?? BACKOFF_MS * 2 ** retries;
    waited += wait;
    if (!isPutOff || retries === MAX_RETRIES || waited > MAX_WAIT_MS) return response;
    discard(response);
    await sleep(wait, signal);
  }
}

/** Frees the connection of a response whose body is not wanted. */
export function discard(response: Response): void {
  response.body?.cancel().catch(() => {});
}

/** A response's status for an error message, with the wait that it asks for. */
export function describeStatus(response: Response): string {
  const status = `HTTP ${response.status} ${response.statusText}`.trim();
  const wait = retryAfterMs(response);
  return wait ? `${status}, and asks to be tried again in ${Math.ceil(wait / 1000)} s` : status;
}
