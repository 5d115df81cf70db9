// Writing a command's output files.
import type { Stats } from "node:fs";
import { copyFile, open, readlink, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join } from "node:path";
import { reasonOf, TrefoilError } from "../error.js";
import { print } from "./terminal.js";

type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const MAX_SYMLINKS = 40;
/** Where /dev/stdout and the like lead. Such a file is already open, perhaps for appending. */
const DESCRIPTOR = /^\/(?:proc\/\d+|dev)\/fd\/(\d+)$/;

/** Follows symbolic links to a file, which need not exist yet, or to a file descriptor. */
async function followLinks(path: string): Promise<string> {
  for (let links = 0; links < MAX_SYMLINKS; links++) {
    const folder = await realpath(dirname(path));
    const file = join(folder, basename(path));
    const link = DESCRIPTOR.test(file) ? undefined : await readlink(file).catch(() => undefined);
    if (link === undefined) return file;
    path = isAbsolute(link) ? link : `${folder}/${link}`;
  }
  throw new Error("it is a loop of symbolic links");
}

/** Does some work that stops at the next chunk on SIGINT or SIGTERM. The signal takes effect once it has cleaned up. */
async function interruptibly(chunks: Chunks, work: (chunks: Chunks) => Promise<void>): Promise<void> {
  let interruption: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => {
    interruption = signal;
  };
  async function* untilInterrupted(): AsyncGenerator<string | Uint8Array> {
    for await (const chunk of chunks) {
      if (interruption) throw new Error("interrupted");
      yield chunk;
    }
  }
  process.on("SIGINT", note).on("SIGTERM", note);
  try {
    await work(untilInterrupted());
  } finally {
    process.off("SIGINT", note).off("SIGTERM", note);
    if (interruption) process.kill(process.pid, interruption);
  }
}

/** Writes a temporary file and puts it in the place of the old one, with that file's mode, owner and other names. */
async function replaceFile(path: string, old: Stats | undefined, chunks: Chunks): Promise<void> {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    const file = await open(temporary, "w", old ? 0o600 : 0o666);
    let keepsOwner = true;
    try {
      await writeFile(file, chunks);
      if (old) {
        await file.chown(old.uid, old.gid).catch(() => {
          keepsOwner = false;
        });
        await file.chmod(old.mode);
      }
      await file.sync();
    } finally {
      await file.close();
    }
    const hasHardLinks = old !== undefined && old.nlink > 1;
    await (keepsOwner && !hasHardLinks ? rename(temporary, path) : copyFile(temporary, path));
  } finally {
    await rm(temporary, { force: true });
  }
}

/** A regular file is written whole or not at all. A pipe or a device is written to as the chunks come. */
export async function writeOutput(path: string, chunks: Chunks): Promise<void> {
  try {
    const target = await followLinks(path);
    const descriptor = DESCRIPTOR.exec(target)?.[1];
    const old = await stat(target).catch(() => undefined);
    if (descriptor === "1") await print(chunks);
    else if (descriptor || (old && !old.isFile())) await writeFile(target, chunks, { flag: "a" });
    else await interruptibly(chunks, (chunks) => replaceFile(target, old, chunks));
  } catch (cause) {
    if (cause instanceof TrefoilError) throw cause;
    const reason = reasonOf(cause).replace(/, \w+ '.*/, "");
    throw new TrefoilError("storage", `The file cannot be written: ${reason}`, { source: path, cause });
  }
}
