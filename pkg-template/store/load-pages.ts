// Loading all that some pages hold, given their manifest.
import { encodeGraph, optionalText } from "../engine/argument.js";
import { withHandle } from "../engine/handles.js";
import { TrefoilError } from "../error.js";
import { requestFor } from "../input/links.js";
import type { Opened } from "../input/open.js";
import { checkSize } from "../input/pump.js";
import { Folder } from "../pages/folder.js";
import { KeptFiles } from "../pages/kept.js";
import { MANIFEST, manifestUrl, mayNamePages, parseManifest } from "../pages/manifest.js";
import { withAborter } from "../pages/waiting.js";
import { checkPage, Engine, type PagesLoader, PagesRoot } from "../wasm/trefoil.js";
import type { AroundCommit, LoadOptions, LoadReport } from "./documents.js";
import * as profiles from "./profile.js";
import type { StoreState } from "./state.js";
import { transaction } from "./transactions.js";

/** The loader takes the files in order, and this many are fetched ahead of it. */
const READ_AHEAD = 16;

type ReadFile = (name: string) => Promise<Uint8Array>;

function folderOf({ base, name }: Opened, options: LoadOptions): Folder {
  if (!base || !/^(https?|file):/.test(base))
    throw new TrefoilError("usage", "This is only the manifest of some pages. Load them by their URL or path");
  const manifest = new URL(base);
  return new Folder(manifest, requestFor(manifest, name && URL.canParse(name) ? new URL(name) : undefined, options));
}

async function pushFiles(loader: PagesLoader, read: ReadFile, options: LoadOptions): Promise<void> {
  const { names, sizes } = withHandle(loader.files(), ({ names, sizes }) => ({ names, sizes }));
  const totalBytes = sizes.reduce((sum, size) => sum + size, 0);
  checkSize(totalBytes, options);
  const ahead: Promise<Uint8Array>[] = [];
  let bytes = 0;
  for (const [at, size] of sizes.entries()) {
    for (const name of names.slice(at + ahead.length, at + READ_AHEAD)) {
      const reading = read(name);
      // Its failure is reported in its turn.
      reading.catch(() => {});
      ahead.push(reading);
    }
    loader.push(await (ahead.shift() as Promise<Uint8Array>));
    bytes += size;
    options.onProgress?.({ bytes, totalBytes, triples: loader.triples() });
    options.signal?.throwIfAborted();
  }
}

/** Files that `trefoil/pages` has kept are not fetched again. */
function fileReader(folder: Folder, signal: AbortSignal): ReadFile {
  const kept = folder.isOnDisk ? undefined : new KeptFiles(folder);
  return async (name) => {
    const check = (file: Uint8Array): void => checkPage(name, file);
    return (await kept?.get(name, check)) ?? folder.read(name, check, { signal });
  };
}

async function readPages(
  state: StoreState,
  rootName: string,
  read: ReadFile,
  options: LoadOptions,
): Promise<{ loader: PagesLoader; profile: profiles.Profile }> {
  const { loader, profile } = withHandle(new PagesRoot(rootName, await read(rootName)), (root) => ({
    profile: withHandle(Engine.onPages(root, 0), profiles.get),
    loader: state.engine.pagesLoader(root),
  }));
  try {
    await pushFiles(loader, read, options);
    return { loader, profile };
  } catch (error) {
    loader.free();
    throw error;
  }
}

export async function loadPages(
  state: StoreState,
  manifestFile: Blob,
  opened: Opened,
  options: LoadOptions,
  around: AroundCommit,
): Promise<LoadReport> {
  const folder = folderOf(opened, options);
  const manifest = parseManifest(new Uint8Array(await manifestFile.arrayBuffer()), folder.urlOf(MANIFEST));
  // Pages that are published again keep their sources, as a snapshot does.
  const source = options.publicNames ? undefined : optionalText(options.source, "source");
  const graph = encodeGraph(options.graph);
  const { loader, profile } = await withAborter(options.signal, ({ signal }) =>
    readPages(state, manifest.root, fileReader(folder, signal), options),
  );
  const report = transaction(state, () => around(() => state.engine.commitPages(loader, source, opened.name, graph)), {
    description: `Load ${source ?? opened.name}`,
  });
  profiles.adopt(state, profile);
  return report;
}

/** After a failure to reach an address, the manifest that `trefoil/pages` has kept of it. Else it throws that failure. */
export async function openKeptPages(address: string, failure: unknown): Promise<Opened> {
  const isUnreachable = failure instanceof TrefoilError && failure.cause !== undefined && /^https?:/.test(address);
  if (!isUnreachable || !mayNamePages(new URL(address))) throw failure;
  const manifest = manifestUrl(new URL(address));
  const file = await new KeptFiles(new Folder(manifest)).get(MANIFEST, (file) => parseManifest(file, address));
  if (!file) throw failure;
  return { chunks: [file], name: address, base: manifest.href };
}
