// The lock that gives a folder one writer.
//
// Node has no `flock`. So each writer creates a lock file of its own, and then looks for the files of others: of two
// writers, at least one sees the other. A holder keeps its file open and renews the file's time, as a lease.
//
// - Where /proc shows the holder's process, the lock is held exactly while that process has the file open.
// - Elsewhere, as from another container, the lock is held while the lease is renewed. A holder that is only stalled
//   can then lose its lock, so it must `check` the lock before and after each write.
import type { Stats } from "node:fs";
import { TrefoilError } from "../error.js";
import { sleep } from "../input/retry.js";
import { inUse } from "./storage.js";
import { files, isMissing } from "./write-whole.js";

const RENEWAL_MS = 500;
const LEASE_MS = 4000;
const POLL_MS = 100;
/** `lock-PID-START-RANDOM.SCOPE`. The first release wrote no scope, and kept neither the file open nor a lease. */
const LOCK_NAME = /^lock-(\d+)-(\d+)-\w*(?:\.(\w+))?$/;

export interface FolderLock {
  /** Whether it was taken from a writer that may still be running. */
  tookOver: boolean;
  /** Fails if another writer has taken the lock. */
  check(): Promise<void>;
  release(): Promise<void>;
}

type Holder = "running" | "gone" | "silent";

const readOrEmpty = (reading: Promise<string>): Promise<string> => reading.catch(() => "");

/** Identifies the set of processes among which a process id has its meaning: one pid namespace of one machine. */
async function pidScope(): Promise<string> {
  const parts = [
    process.getBuiltinModule("node:os").hostname(),
    await readOrEmpty(files().readFile("/proc/sys/kernel/random/boot_id", "utf8")),
    await readOrEmpty(files().readlink("/proc/self/ns/pid")),
  ];
  return process.getBuiltinModule("node:crypto").hash("sha256", parts.join()).slice(0, 16);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** When a process started, which tells it from a later one with the same id. "0" if unknown, undefined if it has ended. */
async function startTime(pid: number): Promise<string | undefined> {
  if (!isRunning(pid)) return undefined;
  const status = await readOrEmpty(files().readFile(`/proc/${pid}/stat`, "utf8"));
  const fields = status.slice(status.lastIndexOf(")") + 2).split(" ");
  return fields[0] === "Z" ? undefined : (fields[19] ?? "0");
}

function statIfPresent(path: string): Promise<Stats | undefined> {
  return files()
    .stat(path)
    .catch((error: unknown) => (isMissing(error) ? undefined : Promise.reject(error)));
}

/** Whether a process has a file open, or undefined if /proc does not tell. */
async function hasOpen(pid: number, path: string): Promise<boolean | undefined> {
  try {
    const isOwnProc = (await files().readlink("/proc/self")) === String(process.pid);
    if (!isOwnProc) return undefined;
    const file = await files().stat(path);
    for (const descriptor of await files().readdir(`/proc/${pid}/fd`)) {
      const open = await statIfPresent(`/proc/${pid}/fd/${descriptor}`);
      if (open?.ino === file.ino && open.dev === file.dev) return true;
    }
    return false;
  } catch {
    return undefined;
  }
}

/** Watches a lock file until its lease is renewed or runs out. */
async function watchLease(path: string): Promise<Holder> {
  const first = await statIfPresent(path);
  if (!first) return "gone";
  // The file's time may lie in the future, if another machine wrote it.
  const end = performance.now() + Math.min(LEASE_MS, first.mtimeMs + LEASE_MS - Date.now());
  while (performance.now() < end) {
    await sleep(POLL_MS);
    const now = await statIfPresent(path);
    if (!now) return "gone";
    if (now.mtimeMs !== first.mtimeMs) return "running";
  }
  return "silent";
}

async function holderOf(path: string, [, id, start, scope]: RegExpExecArray, ownScope: string): Promise<Holder> {
  const pid = Number(id);
  if (scope === undefined) return (await startTime(pid)) === start ? "running" : "gone";
  if (scope !== ownScope) return watchLease(path);
  if (!isRunning(pid)) return "gone";
  const isOpen = await hasOpen(pid, path);
  if (isOpen === undefined) return watchLease(path);
  return isOpen ? "running" : "gone";
}

/** The lock files of this thread. They are removed at its exit, so that the next writer need not wait for a lease. */
const held = new Set<string>();

function removeHeld(): void {
  for (const path of held) process.getBuiltinModule("node:fs").rmSync(path, { force: true });
}

/** Creates a lock file and keeps its lease. Returns the function that removes it. */
async function hold(path: string): Promise<() => Promise<void>> {
  const file = await files().open(path, "wx");
  // A failed renewal only lets the lease run out, which `check` notices if it matters.
  const renew = (): void => void file.utimes(new Date(), new Date()).catch(() => {});
  const timer = setInterval(renew, RENEWAL_MS).unref();
  if (held.size === 0) process.on("exit", removeHeld);
  held.add(path);
  return async () => {
    clearInterval(timer);
    held.delete(path);
    if (held.size === 0) process.off("exit", removeHeld);
    await file.close();
    await files().rm(path, { force: true });
  };
}

export async function lockFolder(folder: string): Promise<FolderLock> {
  const scope = await pidScope();
  const own = `lock-${process.pid}-${await startTime(process.pid)}-${Math.random().toString(36).slice(2)}.${scope}`;
  const release = await hold(`${folder}/${own}`);
  const check = async (): Promise<void> => {
    if (await statIfPresent(`${folder}/${own}`)) return;
    throw new TrefoilError(
      "storage",
      `The lock of "${folder}" is lost: another writer has taken over, or the folder was removed. The changes are still in memory, and can be exported`,
    );
  };
  let tookOver = false;
  try {
    for (const name of await files().readdir(folder)) {
      const parts = LOCK_NAME.exec(name);
      if (!parts || name === own) continue;
      const holder = await holderOf(`${folder}/${name}`, parts, scope);
      if (holder === "running") throw inUse(folder);
      tookOver ||= holder === "silent";
      await files().rm(`${folder}/${name}`, { force: true });
    }
  } catch (error) {
    await release();
    throw error;
  }
  return { tookOver, check, release };
}
