// Where a document is: a URL, or in Node a file's path.
import { TrefoilError } from "../error.js";

/** Node's file system, or undefined in a browser. It is asked for in this way so that bundlers do not look for it. */
export const nodeFiles = globalThis.process?.getBuiltinModule?.("node:fs");

let pageUrl: string | undefined;

/** Makes a worker resolve relative URLs against its page, and not against its own script. */
export function setPageUrl(url: string | undefined): void {
  pageUrl = url;
}

/** A path that keeps its meaning when the working directory changes. */
export function absolutePath(path: string): string {
  const { isAbsolute, resolve, sep } = process.getBuiltinModule("node:path");
  // `resolve` would shorten "link/.." to nothing, where the system follows the symbolic link first.
  const leavesFolder = /[^./]\/+\.\.(\/|$)/.test(path);
  if (!leavesFolder) return resolve(path);
  return isAbsolute(path) ? path : process.cwd() + sep + path;
}

/** The absolute URL of an address, or in Node the absolute path if it is no URL. */
export function locate(address: string | URL): URL | string {
  if (address instanceof URL) return address;
  if (/^\s*[<@{[]|\n|^$/.test(address)) {
    throw new TrefoilError(
      "usage",
      "A string given to load() is a URL or a path. For the text of a document, use parse()",
    );
  }
  if (nodeFiles && !/^([a-z][\w+.-]+:\/\/|data:|blob:|file:)/i.test(address)) return absolutePath(address);
  try {
    return new URL(address, pageUrl ?? globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch (cause) {
    throw new TrefoilError("usage", `"${address}" is not a URL`, { cause });
  }
}

export interface Address {
  /** An absolute URL or path. */
  address: string;
  /** The path as it was given, if that differs. The source is named after it. */
  name?: string | undefined;
}

export function addressOf(given: string | URL): Address {
  const place = locate(given);
  return { address: String(place), name: typeof place === "string" && place !== given ? String(given) : undefined };
}
