// @ts-check
// Keeps the site's own files for use offline. The data is kept by the store or the pages, in IndexedDB.
// It keeps the files that the visitor has used, or every one if it is registered with `?all`.
/// <reference lib="webworker" />

/** @typedef {{ name: string, files: string[], essential: string[] }} Release */
/** The build puts `release` before this script, so that every release installs anew. */
const worker = /** @type {ServiceWorkerGlobalScope & { release: Release }} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
const CACHE_PREFIX = `trefoil ${scope} `;
const CURRENT_CACHE = CACHE_PREFIX + worker.release.name;
const KEEPS_ALL = worker.location.search === "?all";
/** These keep their names from release to release, so the network is asked first. */
const UNVERSIONED = ["index.html", "trefoil.json"];
/** After this long without an answer from the network, a cached copy is used. */
const NETWORK_TIMEOUT_MS = 4000;

/**
 * Only a 200 is the file. A firewall's challenge may be a 202, which `Response.ok` and `Cache.addAll` accept.
 * @param {Response | undefined} response
 * @returns {response is Response & { status: 200 }}
 */
const isFile = (response) => response?.status === 200;

/**
 * Many hosts answer for a missing file with their index page.
 * @param {Response | undefined} response
 * @returns {response is Response & { status: 200 }}
 */
const isAsset = (response) => isFile(response) && !response.headers.get("content-type")?.startsWith("text/html");

/**
 * An asset never changes under its name, so any copy that the browser has will do.
 * @param {string} name
 */
async function copyAtHand(name) {
  const copy =
    (await cachedCopy(name)) ??
    (await fetch(name, { cache: "only-if-cached", mode: "same-origin" }).catch(() => undefined));
  return isAsset(copy) ? copy : undefined;
}

async function install() {
  const { files, essential } = worker.release;
  const isNew = !(await caches.has(CURRENT_CACHE));
  const cache = await caches.open(CURRENT_CACHE);
  const keep = async (/** @type {string} */ name) => {
    const isVersioned = !UNVERSIONED.includes(name);
    const copy = isVersioned ? await copyAtHand(name) : undefined;
    // The map's outlines are large, and most collections have no map.
    const isWanted = !isVersioned || essential.includes(name) || (KEEPS_ALL && !name.endsWith(".json"));
    if (!copy && !isWanted) return;
    const response = copy ?? (await fetch(name, { cache: "no-cache", priority: "low" }));
    if (!isFile(response)) throw new Error(`${name}: HTTP ${response.status}`);
    await cache.put(name, response);
  };
  const outcomes = await Promise.allSettled([...new Set([...files, ...UNVERSIONED])].map(keep));
  const failure = outcomes.find((outcome) => outcome.status === "rejected");
  if (failure) {
    // Half a release is of no use offline, and takes room from the visitor's data.
    if (isNew) await caches.delete(CURRENT_CACHE);
    throw failure.reason;
  }
  await worker.skipWaiting();
}

/** The release before this one stays, for a page of it that is still open. */
async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CURRENT_CACHE);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * A cache that cannot be read counts as empty.
 * @param {RequestInfo} request
 * @param {string} [cacheName] any cache when left out
 */
const cachedCopy = (request, cacheName) =>
  caches.match(request, { cacheName, ignoreVary: true }).catch(() => undefined);

/**
 * A full quota only leaves the older copy in place.
 * @param {string} name
 * @param {Response} response
 */
async function updateCopy(name, response) {
  try {
    await (await caches.open(CURRENT_CACHE)).put(name, response);
  } catch (error) {
    console.warn(`${name} cannot be kept for use offline:`, error);
  }
}

/**
 * The file is fetched by its name. A bucket host answers for the folder with a listing, and not with index.html.
 * @param {string} name
 */
async function networkFirst(name) {
  const copy = await cachedCopy(name, CURRENT_CACHE);
  const fetching = fetch(name, { cache: "no-cache" }).catch(() => undefined);
  /** @type {Promise<undefined>} */
  const timeout = new Promise((resolve) => copy && setTimeout(resolve, NETWORK_TIMEOUT_MS));
  const response = await Promise.race([fetching, timeout]);
  // The page is cached only together with its scripts, which is when its release installs.
  if (isFile(response) && name !== "index.html") await updateCopy(name, response.clone());
  const chosen = isFile(response) ? response : (copy ?? response);
  if (!chosen) return Response.error();
  // A host may redirect from index.html, and a redirected response cannot answer a navigation.
  return chosen.redirected ? new Response(chosen.body, chosen) : chosen;
}

/**
 * @param {string} name
 * @param {FetchEvent} event
 */
async function cacheFirst(name, event) {
  const copy = await cachedCopy(name);
  if (copy) return copy;
  const response = await fetch(event.request);
  if (isAsset(response)) event.waitUntil(updateCopy(name, response.clone()));
  return response;
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const name = request.url.slice(scope.length).replace(/[?#].*/s, "") || "index.html";
  if (UNVERSIONED.includes(name)) event.respondWith(networkFirst(name));
  else if (name.startsWith("assets/")) event.respondWith(cacheFirst(name, event));
});
