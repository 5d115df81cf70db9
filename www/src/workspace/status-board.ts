// The loads that are running and the failures that have not been dismissed.
import type { Progress } from "trefoil";

export interface Load {
  name: string;
  progress?: Progress;
  cancel(): void;
}

export interface Notice {
  title: string;
  detail: string;
  retry?: (() => void) | undefined;
}

export class StatusBoard {
  loads: Load[] = [];
  notices: Notice[] = [];
  onChange: () => void = () => {};

  /** Does some work, and shows its failure as a notice. */
  async attempt<T>(title: string, work: () => Promise<T>, retry?: () => void): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if ((error as Error).name !== "AbortError")
        this.notices = [
          ...this.notices.filter((notice) => notice.title !== title),
          { title, detail: (error as Error).message, retry },
        ];
      this.onChange();
      return undefined;
    }
  }

  dismiss(notice: Notice): void {
    this.notices = this.notices.filter((other) => other !== notice);
    this.onChange();
  }

  /** Runs a load, and shows its progress and a button to cancel it. */
  async track<T>(
    name: string,
    work: (options: { signal: AbortSignal; onProgress(progress: Progress): void }) => Promise<T>,
    retry?: () => void,
  ): Promise<T | undefined> {
    const aborter = new AbortController();
    const load: Load = { name, cancel: () => aborter.abort() };
    const onProgress = (progress: Progress): void => {
      load.progress = progress;
      this.onChange();
    };
    this.loads = [...this.loads, load];
    this.onChange();
    const result = await this.attempt(
      `${name} could not be loaded`,
      () => work({ signal: aborter.signal, onProgress }),
      retry,
    );
    this.loads = this.loads.filter((other) => other !== load);
    this.onChange();
    return result;
  }
}
