// Stopping synchronous work in a worker, which receives no message while it is busy.
//
// The page sets a flag that the worker polls. The flag is shared memory where the page may have that. Elsewhere
// it is a blob URL: the page revokes it, and the worker notices because a synchronous request for it fails.

export type StopFlag = Int32Array | string;

/** A blob URL is requested only once the work has taken this long, and then this often. */
const POLL_MS = 100;

/** The page's side. */
export function createStopFlag(): { flag: StopFlag; set(): void } {
  if (typeof SharedArrayBuffer === "function") {
    const flag = new Int32Array(new SharedArrayBuffer(4));
    return { flag, set: () => void Atomics.store(flag, 0, 1) };
  }
  const flag = URL.createObjectURL(new Blob());
  return { flag, set: () => URL.revokeObjectURL(flag) };
}

function canRead(url: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.send();
    return true;
  } catch {
    return false;
  }
}

/** A content security policy may forbid reading any blob URL, and that must not pass for a revoked one. */
function canReadBlobs(): boolean {
  const url = URL.createObjectURL(new Blob());
  const readable = canRead(url);
  URL.revokeObjectURL(url);
  return readable;
}

/** The worker's side: a function that tells whether the flag has been set. */
export function watchStopFlag(flag: StopFlag | undefined): () => boolean {
  if (typeof flag !== "string") return () => flag !== undefined && Atomics.load(flag, 0) !== 0;
  let nextPoll = performance.now() + POLL_MS;
  return () => {
    if (performance.now() < nextPoll) return false;
    nextPoll = performance.now() + POLL_MS;
    return !canRead(flag) && canReadBlobs();
  };
}
