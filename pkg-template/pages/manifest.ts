// The manifest of some pages: the one file that changes, and that names the root.
import { TrefoilError } from "../error.js";

export const MANIFEST = "manifest.json";
const FORMAT = "trefoil-pages";
const VERSION = 1;

export interface Manifest {
  root: string;
  /** The pages that every search reads. */
  preload: string[];
}

const isPageName = (name: unknown): boolean => typeof name === "string" && /^[0-9a-f]{16}\.bin$/.test(name);

/** The URL of the manifest, given that or the URL of its folder. The query is kept, since a host may need it. */
export function manifestUrl(location: URL): URL {
  const url = new URL(location);
  if (!url.pathname.endsWith(`/${MANIFEST}`)) url.pathname = url.pathname.replace(/\/?$/, `/${MANIFEST}`);
  url.hash = "";
  return url;
}

/** Whether a URL is that of a manifest or could be that of a folder, and does not end as a document's name does. */
export function mayNamePages({ pathname }: URL): boolean {
  return pathname.endsWith(`/${MANIFEST}`) || !/\.[a-z][a-z\d]{0,6}$/i.test(pathname);
}

/** Whether a file starts as a manifest does. */
export function isManifest(head: Uint8Array): boolean {
  return new RegExp(`^\\s*\\{[^{]*"format"\\s*:\\s*"${FORMAT}"`).test(new TextDecoder().decode(head.subarray(0, 1024)));
}

function parseJson(file: Uint8Array): Record<string, unknown> | undefined {
  try {
    return JSON.parse(new TextDecoder().decode(file));
  } catch {
    return undefined;
  }
}

export function parseManifest(file: Uint8Array, source: string): Manifest {
  const { format, version, root, preload = [] } = parseJson(file) ?? {};
  if (format !== FORMAT)
    throw new TrefoilError("format", "This is not a manifest that `trefoil publish` wrote", { source });
  if (typeof version === "number" && version > VERSION)
    throw new TrefoilError("snapshot", "The pages were published by a newer Trefoil", { source });
  if (version !== VERSION || !Array.isArray(preload) || ![root, ...preload].every(isPageName))
    throw new TrefoilError("snapshot", "The manifest of the pages is damaged", { source });
  return { root: root as string, preload };
}
