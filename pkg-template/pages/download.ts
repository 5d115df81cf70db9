// Fetching the rest of some pages for use offline.
import { TrefoilError } from "../error.js";
import type { Calls } from "./calls.js";
import { MANIFEST } from "./manifest.js";
import type { FileSizes } from "./passes.js";
import type { OpenVersion, Session } from "./session.js";
import { inParallel, unlessAborted } from "./waiting.js";

/** A browser opens this many connections to a host of HTTP/1.1. More requests would queue ahead of a call's. */
const AT_ONCE = 6;

export interface DownloadProgress {
  /** How much of the pages can be read offline. */
  bytes: number;
  totalBytes: number;
}

export interface DownloadOptions {
  signal?: AbortSignal;
  onProgress?: (progress: DownloadProgress) => void;
}

const sum = (sizes: Iterable<number>): number => [...sizes].reduce((total, size) => total + size, 0);

/** The files of a version that are not kept, and the size of all. */
async function survey(session: Session, sizes: FileSizes): Promise<{ lacking: FileSizes } & DownloadProgress> {
  const kept = await session.files.kept?.names();
  const lacking = new Map([...sizes].filter(([name]) => kept && !kept.has(name)));
  const totalBytes = sum(sizes.values());
  return { lacking, bytes: totalBytes - sum(lacking.values()), totalBytes };
}

export async function downloaded(session: Session): Promise<DownloadProgress> {
  const { bytes, totalBytes } = await survey(session, await session.sizes());
  return { bytes, totalBytes };
}

async function downloadVersion(
  session: Session,
  calls: Calls,
  { manifest, rootFile }: OpenVersion,
  { signal, onProgress }: DownloadOptions & { signal: AbortSignal },
): Promise<void> {
  const { files } = session;
  const sizes = await session.sizes();
  await session.dropAllBut(sizes);
  let { lacking, bytes, totalBytes } = await survey(session, sizes);
  const report = (): void => {
    signal.throwIfAborted();
    onProgress?.({ bytes, totalBytes });
  };
  report();
  // With these two kept first, even a part of the pages can be opened offline.
  await files.kept?.keep(manifest.root, rootFile);
  await files.kept?.keep(MANIFEST, manifest.file);
  await inParallel([...lacking], AT_ONCE, async ([name, size]) => {
    await unlessAborted(calls.idle(), signal);
    if (session.version.manifest !== manifest) return;
    if (name !== manifest.root) await files.kept?.keep(name, await files.get(name, signal, "low"));
    bytes += size;
    report();
  });
}

/** If a new version replaces the one that is being fetched, it goes on with that. */
export function download(session: Session, calls: Calls, options: DownloadOptions): Promise<void> {
  return session.abortable(options.signal, async (signal) => {
    for (;;) {
      const { version } = session;
      try {
        await downloadVersion(session, calls, version, { ...options, signal });
      } catch (error) {
        const mayBeGone = error instanceof TrefoilError && (error.code === "network" || error.code === "snapshot");
        if (signal.aborted || !mayBeGone || !(await session.replaceIfOutdated(version))) throw error;
      }
      if (session.version.manifest === version.manifest) return;
    }
  });
}
