// The folder of some pages, on a host or on disk, and reading one of its files until it passes a check.
import { wrongArgument } from "../engine/argument.js";
import { inSource, reasonOf, TrefoilError } from "../error.js";
import { locate, nodeFiles } from "../input/address.js";
import type { RequestOptions } from "../input/http.js";
import { urlOf } from "../input/links.js";
import { describeStatus, discard, sendWithRetries } from "../input/retry.js";
import { manifestUrl } from "./manifest.js";
import { withAborter, withRetries } from "./waiting.js";

/** A request fails when nothing has come from the host for this long. */
const SILENCE_MS = 10_000;
/** No page is larger, so a host that sends more is cut off. */
const MAX_FILE_BYTES = 32 * 2 ** 20;

export interface ReadOptions extends Pick<RequestInit, "cache" | "priority"> {
  signal?: AbortSignal | undefined;
}

/** Throws unless a file is what it should be. */
export type Check = (file: Uint8Array) => unknown;

export class Folder {
  readonly #manifest: URL;
  readonly #request: RequestOptions;
  /** When the host last sent anything. A request that only waits for its turn on a slow line has not failed. */
  #heardAt = 0;

  constructor(manifest: URL, request: RequestOptions = {}) {
    this.#manifest = manifest;
    this.#request = request;
  }

  /** `location` is the URL, or in Node the path, of the folder or of its manifest. */
  static at(location: string | URL): Folder {
    if (!(location instanceof URL) && (typeof location !== "string" || location === ""))
      throw wrongArgument("location", "the URL or path of a folder", location);
    return new Folder(manifestUrl(urlOf(locate(location))));
  }

  get isOnDisk(): boolean {
    return nodeFiles !== undefined && this.#manifest.protocol === "file:";
  }

  /** The URL of a file, or without a name of the folder. It leaves out the query, which may hold a secret. */
  urlOf(name = "."): string {
    return new URL(name, this.#manifest).href;
  }

  /** Reads a file. After a failure it tries a few more times, past the HTTP cache. */
  read(name: string, check: Check, options: ReadOptions = {}): Promise<Uint8Array> {
    const attempt = (isRetry: boolean): Promise<Uint8Array> =>
      this.readOnce(name, check, isRetry ? { ...options, cache: "reload" } : options);
    return this.isOnDisk ? attempt(false) : withRetries(attempt, options.signal);
  }

  async readOnce(name: string, check: Check, options: ReadOptions): Promise<Uint8Array> {
    const source = this.urlOf(name);
    let file: Uint8Array;
    try {
      file = await (this.isOnDisk && nodeFiles
        ? nodeFiles.promises.readFile(new URL(source))
        : withAborter(options.signal, (aborter) => this.#fetch(source, options, aborter)));
    } catch (cause) {
      options.signal?.throwIfAborted();
      throw new TrefoilError("network", `A file of the pages cannot be read: ${reasonOf(cause)}`, { source, cause });
    }
    try {
      await check(file);
    } catch (error) {
      if (!/^\s*</.test(new TextDecoder().decode(file.subarray(0, 100)))) throw inSource(error, source);
      throw new TrefoilError("network", "The host sent a web page in place of a file of the pages", { source });
    }
    return file;
  }

  async #fetch(url: string, init: ReadOptions, aborter: AbortController): Promise<Uint8Array> {
    const { fetch: send = fetch, headers } = this.#request;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const watchSilence = (since: number): void => {
      const left = Math.max(since, this.#heardAt) + SILENCE_MS - performance.now();
      if (left > 0) timer = setTimeout(watchSilence, left, since);
      else aborter.abort(new Error("the host does not answer"));
    };
    const sendOnce = async (): Promise<Response> => {
      watchSilence(performance.now());
      const response = await send(url + this.#manifest.search, { ...init, headers, signal: aborter.signal });
      // The wait that a busy host asks for is no silence.
      if (response.status !== 200) clearTimeout(timer);
      return response;
    };
    try {
      return await this.#bodyOf(await sendWithRetries(sendOnce, aborter.signal));
    } finally {
      clearTimeout(timer);
    }
  }

  async #bodyOf(response: Response): Promise<Uint8Array> {
    if (response.status !== 200 || !response.body) {
      discard(response);
      throw new Error(`the host answered with ${describeStatus(response)}`);
    }
    const [reader, chunks] = [response.body.getReader(), [] as Uint8Array[]];
    let length = 0;
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      this.#heardAt = performance.now();
      chunks.push(read.value);
      length += read.value.length;
      if (length > MAX_FILE_BYTES) {
        await reader.cancel();
        throw new Error("it is larger than any page");
      }
    }
    const file = new Uint8Array(length);
    let at = 0;
    for (const chunk of chunks) {
      file.set(chunk, at);
      at += chunk.length;
    }
    return file;
  }
}
