// @ts-check
// Keeps the workbench's own files for use offline. The data is kept by the store, in IndexedDB.
/// <reference lib="webworker" />

/** The build puts `release` before this script, so that every release installs anew. */
const worker = /** @type {ServiceWorkerGlobalScope & { release: { name: string, files: string[] } }} */ (
  /** @type {unknown} */ (self)
);
const { scope } = worker.registration;
const [OURS, CURRENT] = [`trefoil ${scope} `, `trefoil ${scope} ${worker.release.name}`];
/** These keep their names from release to release, so the network is asked first. */
const UNVERSIONED = ["index.html", "trefoil.json"];
const PATIENCE_MS = 4000;

async function install() {
  const cache = await caches.open(CURRENT);
  await cache.addAll(
    [...new Set([...worker.release.files, ...UNVERSIONED])].map((name) => new Request(name, { cache: "no-cache" })),
  );
  await worker.skipWaiting();
}

/** The release before this one stays, for a page of it that is still open. */
async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(OURS) && name !== CURRENT);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {string} name */
async function newest(name) {
  const cache = await caches.open(CURRENT);
  const response = await fetch(name === "index.html" ? scope : name, {
    cache: "no-cache",
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch(() => undefined);
  // A page is kept only together with its scripts, which is when its release installs.
  if (response?.ok && name !== "index.html") await cache.put(name, response.clone());
  const found = response?.ok ? response : await cache.match(name, { ignoreVary: true });
  // A host may redirect from index.html, and a redirected response cannot answer a navigation.
  return found ? new Response(found.body, found) : Response.error();
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const name = request.url.slice(scope.length).replace(/[?#].*/s, "") || "index.html";
  if (UNVERSIONED.includes(name)) event.respondWith(newest(name));
  else if (name.startsWith("assets/"))
    event.respondWith(caches.match(request, { ignoreVary: true }).then((kept) => kept ?? fetch(request)));
});
