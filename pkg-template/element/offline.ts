// The line under the element's results that keeps its pages for use offline: by itself if they are small, else on request.
import { completesItself, megabytes } from "../display/offline.js";
import type { DownloadProgress, Pages } from "../pages/index.js";
import { button, create } from "./markup.js";

export class OfflineControl {
  readonly #pages: Pages;
  readonly #button = button("button", () => (this.#aborter ? this.stop() : void this.#download()));
  readonly #progress = create("progress", { "aria-label": "Keeping the collection for use offline" });
  readonly #status = create("span", { role: "status" });
  readonly element = create("p", { part: "offline", hidden: "" }, this.#button, this.#progress, this.#status);
  /** It is there while a download runs. */
  #aborter: AbortController | undefined;
  #kept: DownloadProgress = { bytes: 0, totalBytes: 0 };

  constructor(pages: Pages) {
    this.#pages = pages;
  }

  async start(): Promise<void> {
    const starting = new AbortController();
    this.#aborter = starting;
    this.#kept = await this.#pages.downloaded();
    if (starting.signal.aborted) return;
    this.#aborter = undefined;
    this.element.hidden = false;
    if (completesItself(this.#kept.totalBytes)) await this.#download();
    else this.#show();
  }

  stop(): void {
    this.#aborter?.abort();
  }

  async #download(): Promise<void> {
    this.#aborter = new AbortController();
    const { signal } = this.#aborter;
    const onProgress = (kept: DownloadProgress): void => {
      this.#kept = kept;
      this.#show();
    };
    let failure = "";
    this.#show();
    try {
      await this.#pages.download({ signal, onProgress });
    } catch (error) {
      if (!signal.aborted) failure = `The download has stopped. ${(error as Error).message}.`;
    }
    this.#aborter = undefined;
    this.#show(failure);
  }

  #show(failure = ""): void {
    const { bytes, totalBytes } = this.#kept;
    const [isRunning, isComplete] = [this.#aborter !== undefined, bytes === totalBytes];
    this.#button.hidden = isComplete;
    this.#button.textContent = isRunning ? "Stop" : `Keep it all for use offline (${megabytes(totalBytes)})`;
    Object.assign(this.#progress, { hidden: isComplete || !isRunning, max: totalBytes, value: bytes });
    this.#status.textContent = isComplete ? "The whole collection is kept for use offline." : failure;
  }
}
