// A store in a folder: `snapshot-N.trefoil` and `journal-N.log`, where the greatest N with a journal counts.
import type { FileHandle } from "node:fs/promises";
import { inUse, type Storage } from "./storage.js";

const files = (): typeof import("node:fs/promises") => process.getBuiltinModule("node:fs/promises");
const isMissing = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === "ENOENT";

/** When a process started, where that can be known, so that a reused number is not taken for it. */
async function startOf(pid: number): Promise<string | undefined> {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return undefined;
  }
  const status = await files()
    .readFile(`/proc/${pid}/stat`, "utf8")
    .catch(() => "");
  const fields = status.slice(status.lastIndexOf(")") + 2).split(" ");
  return fields[0] === "Z" ? undefined : (fields[19] ?? "0");
}

/** Each writer leaves a file of its own and then looks for others, so two can never both go on. */
async function lock(folder: string): Promise<() => Promise<void>> {
  const own = `lock-${process.pid}-${await startOf(process.pid)}-${Math.random().toString(36).slice(2)}`;
  const release = (): Promise<void> => files().rm(`${folder}/${own}`, { force: true });
  await files().writeFile(`${folder}/${own}`, "");
  for (const name of await files().readdir(folder)) {
    const [, pid, start] = /^lock-(\d+)-(\d+)-/.exec(name) ?? [];
    if (!pid || name === own) continue;
    if ((await startOf(Number(pid))) === start) {
      await release();
      throw inUse(folder);
    }
    await files().rm(`${folder}/${name}`, { force: true });
  }
  return release;
}

/** Writes a file so that it appears whole or not at all. */
export async function writeWhole(path: string, bytes: Uint8Array | AsyncIterable<Uint8Array | string>): Promise<void> {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    await files().writeFile(temporary, bytes, { flush: true });
    await files().rename(temporary, path);
  } finally {
    await files().rm(temporary, { force: true });
  }
  if (process.platform === "win32") return;
  const folder = await files().open(process.getBuiltinModule("node:path").dirname(path));
  await folder.sync().finally(() => folder.close());
}

export async function openFolder(folder: string, readOnly: boolean): Promise<Storage> {
  if (!readOnly) await files().mkdir(folder, { recursive: true });
  const release = readOnly ? undefined : await lock(folder);
  const [snapshotAt, journalAt] = [
    (n: number) => `${folder}/snapshot-${n}.trefoil`,
    (n: number) => `${folder}/journal-${n}.log`,
  ];
  const numbers = async (pattern: RegExp): Promise<number[]> =>
    (await files().readdir(folder)).flatMap((name) => Number(pattern.exec(name)?.[1]) || []);
  const latest = async (): Promise<number> => Math.max(0, ...(await numbers(/^journal-(\d+)\.log$/)));
  let number = await latest();
  let journal: FileHandle | undefined;

  return {
    async read() {
      for (;;) {
        number = await latest();
        // A first snapshot without a journal is a creation that was cut short, of a store that was empty.
        if (number === 0 && (await numbers(/^snapshot-(\d+)\.trefoil$/)).some((n) => n > 1))
          throw new Error("its journal is missing");
        if (number === 0) return { journal: new Uint8Array() };
        try {
          return {
            journal: await files().readFile(journalAt(number)),
            snapshot: await files().readFile(snapshotAt(number)),
          };
        } catch (error) {
          // A reader may meet a writer's compaction halfway.
          if (!isMissing(error) || (await latest()) === number) throw error;
        }
      }
    },
    async append(frames) {
      journal ??= await files().open(journalAt(number), "a");
      await journal.appendFile(frames);
      await journal.datasync();
    },
    async replace(snapshot, start, keepOld) {
      await journal?.close();
      journal = undefined;
      for (const path of keepOld ? [snapshotAt(number), journalAt(number)] : [])
        await files().copyFile(path, `${path}.damaged`);
      await writeWhole(snapshotAt(number + 1), snapshot);
      await writeWhole(journalAt(number + 1), start);
      number++;
      for (const name of await files().readdir(folder)) {
        const old = /^(?:snapshot|journal)-(\d+)\.(?:trefoil|log)(\.\d+\.tmp)?$/.exec(name);
        if (old && (old[2] || Number(old[1]) < number)) await files().rm(`${folder}/${name}`, { force: true });
      }
    },
    async close() {
      await journal?.close();
      await release?.();
    },
  };
}
