// Running a task on pages: a pass in the worker, then a wave of requests for what it missed, until a pass misses nothing.
import { TrefoilError } from "../error.js";
import { storeHandles } from "../worker/connection.js";
import { type Method, READING } from "../worker/methods.js";
import type { Outcome } from "./passes.js";
import { MAX_REQUESTS, type OpenVersion, type Session } from "./session.js";
import type { Task } from "./tasks.js";
import { inParallel, Mutex } from "./waiting.js";

/** A call gives up when one page has been evicted under it this often. */
const MAX_EVICTIONS = 20;
/** A call moves to a newer version of the pages no more often than this. */
const MAX_UPDATES = 3;
/** A timer cannot be set for longer. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

/** The options of a task that has a text and options, as searches and queries do. */
const optionsOf = ({
  args,
}: Task): { timeoutMs?: unknown; entailment?: unknown; thesaurus?: Record<string, unknown> } => Object(args[1]);

export interface Answer {
  value: unknown;
  /** The root of the version that gave it. */
  root: string;
}

/** A file that a task cannot go on without has failed. */
class FileFailure {
  constructor(readonly error: unknown) {}
}

export class Calls {
  readonly #session: Session;
  readonly #running = new Set<Promise<unknown>>();
  /** Where memory is short, calls would evict each other's pages without end. They then take turns. */
  readonly #turns = new Mutex();

  constructor(session: Session) {
    this.#session = session;
  }

  /** Resolves once no call is running. */
  async idle(): Promise<void> {
    while (this.#running.size > 0) await Promise.allSettled(this.#running);
  }

  /** With `root`, the task reads more of an earlier answer, and fails rather than go on with another version. */
  async run(task: Task, given: AbortSignal | undefined, root?: string): Promise<Answer> {
    const { timeoutMs, entailment, thesaurus } = optionsOf(task);
    if (typeof thesaurus?.download === "function")
      throw new TrefoilError("usage", "Pages cannot be a thesaurus. Load them into a store of trefoil/worker");
    let timer: ReturnType<typeof setTimeout> | undefined;
    const running = this.#session.abortable(given, async (signal, abort) => {
      if (task.isStoppable && typeof timeoutMs === "number" && timeoutMs >= 0 && timeoutMs <= MAX_TIMEOUT_MS)
        timer = setTimeout(
          () => abort(new TrefoilError("timeout", `The work took more than ${timeoutMs} ms`)),
          timeoutMs,
        );
      // A store can be the thesaurus only in the worker that holds it.
      const hasStore = thesaurus && storeHandles.has(thesaurus);
      if ((READING[task.member] as Method).full || hasStore || entailment != null) await this.#session.useFullModule();
      return this.#onCurrentVersion(task, signal, root);
    });
    this.#running.add(running);
    try {
      return await running;
    } finally {
      clearTimeout(timer);
      this.#running.delete(running);
    }
  }

  async #onCurrentVersion(task: Task, signal: AbortSignal, wantedRoot: string | undefined): Promise<Answer> {
    for (let updates = 0; ; ) {
      const { version } = this.#session;
      const { root } = version.manifest;
      if (wantedRoot !== undefined && root !== wantedRoot)
        throw new TrefoilError("network", "A new version of the pages has replaced the one that gave this result");
      const outcome = await this.#makePasses(task, version, signal);
      if (outcome instanceof FileFailure) {
        signal.throwIfAborted();
        if (++updates > MAX_UPDATES || !(await this.#session.replaceIfOutdated(version))) throw outcome.error;
      } else if (outcome) return { value: outcome.value, root };
    }
  }

  /** Undefined if the pages have moved to another version or worker meanwhile. */
  async #makePasses(
    task: Task,
    version: OpenVersion,
    signal: AbortSignal,
  ): Promise<{ value: unknown } | FileFailure | undefined> {
    const { connection } = version.worker;
    /** How often each page was the first that a pass missed. */
    const misses = new Map<string, number>();
    const failures = new Map<string, unknown>();
    let missed: Extract<Outcome, { names: string[] }> | undefined;
    let [files, isThrashing]: [Uint8Array[], boolean] = [[], false];
    let endTurn: (() => void) | undefined;
    try {
      for (;;) {
        if (isThrashing || this.#turns.isWanted) endTurn ??= await this.#turns.acquire(signal);
        if (this.#session.version !== version) return undefined;
        const args = [task, missed?.missing, files];
        const outcome = await connection.call<Outcome>(version.engine, "pass", args, { signal });
        if ("value" in outcome) return outcome;
        if (missed) connection.release(missed.missing);
        missed = outcome;

        const first = missed.names[0] as string;
        const evictions = misses.get(first) ?? 0;
        if (evictions > MAX_EVICTIONS)
          throw new TrefoilError("limit", "This needs more of the pages at once than fit in maxMemory");
        misses.set(first, evictions + 1);
        isThrashing ||= evictions > 0;
        files = await this.#fetchWave(missed.names, failures, signal);
        if (files.length === 0) return new FileFailure(failures.get(first));
      }
    } finally {
      if (missed) connection.release(missed.missing);
      endTurn?.();
    }
  }

  /**
   * The files up to the first that fails. Only the very first is sure to be needed: a pass may have asked for the others
   * because of the rows that it lacked, and offline they may not be there.
   */
  async #fetchWave(names: string[], failures: Map<string, unknown>, signal: AbortSignal): Promise<Uint8Array[]> {
    const beforeFailure = (isFailed: (name: string) => boolean): string[] => {
      const end = names.findIndex(isFailed);
      return end < 0 ? names : names.slice(0, end);
    };
    const files = new Map<string, Uint8Array>();
    const get = async (name: string): Promise<void> => {
      try {
        files.set(name, await this.#session.files.get(name, signal));
      } catch (error) {
        failures.set(name, error);
        throw error;
      }
    };
    await inParallel(
      beforeFailure((name) => failures.has(name)),
      MAX_REQUESTS,
      get,
    ).catch(() => {});
    return beforeFailure((name) => !files.has(name)).map((name) => files.get(name) as Uint8Array);
  }
}
