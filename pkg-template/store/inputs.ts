// Reading an opened input into a store, whether it is a document, an archive or pages, and fetching the contexts that it needs.
import { inSource, TrefoilError } from "../error.js";
import { contentOf, replayable } from "../input/content.js";
import { fetchContext, missingContext } from "../input/contexts.js";
import { linkTarget, requestFor } from "../input/links.js";
import { noDocument, type Opened } from "../input/open.js";
import { collect } from "../input/pump.js";
import { isZip } from "../input/zip.js";
import { isManifest } from "../pages/manifest.js";
import { loadArchive } from "./archives.js";
import { type AroundCommit, type LoadOptions, type LoadReport, loadContent, realIri } from "./documents.js";
import { loadPages } from "./load-pages.js";
import type { StoreState } from "./state.js";

const MAX_FETCHED_CONTEXTS = 100;

const parseUrl = (text: string | undefined): URL | undefined =>
  text && URL.canParse(text) ? new URL(text) : undefined;

async function loadOnce(
  state: StoreState,
  opened: Opened,
  options: LoadOptions,
  around: AroundCommit,
): Promise<LoadReport> {
  const content = await contentOf(opened, options.signal);
  try {
    if (isManifest(content.head))
      return await loadPages(
        state,
        await collect(content, opened, { signal: options.signal }),
        opened,
        options,
        around,
      );
    if (!isZip(content.head)) return await loadContent(state, content, opened, options, around);
    return await loadArchive(state, await collect(content, opened, options), opened, options, around);
  } finally {
    await content.close();
  }
}

/** The engine cannot wait for a request. So it fails on a context that it lacks, and starts again once that is there. */
async function loadFetchingContexts(
  state: StoreState,
  opened: Opened,
  options: LoadOptions,
  around: AroundCommit,
): Promise<LoadReport> {
  const chunks = replayable(opened.chunks);
  const location = parseUrl(opened.base);
  const contexts = { ...options.contexts };
  try {
    for (let fetched = 0; ; fetched++) {
      try {
        return await loadOnce(state, { ...opened, chunks }, { ...options, contexts }, around);
      } catch (error) {
        const iri = missingContext(error);
        if (iri === undefined) throw error;
        if (fetched === MAX_FETCHED_CONTEXTS)
          throw new TrefoilError("limit", `The document needs more than ${MAX_FETCHED_CONTEXTS} JSON-LD contexts`);
        const url = linkTarget(realIri(iri, location, options), location);
        contexts[iri] = await fetchContext(url, requestFor(url, parseUrl(opened.name), options));
      }
    }
  } finally {
    await chunks.close();
  }
}

export async function loadOpened(
  state: StoreState,
  opened: Opened,
  options: LoadOptions,
  around: AroundCommit = (commit) => commit(),
): Promise<LoadReport> {
  const name = options.source ?? opened.name;
  const commitUnlessEmpty: AroundCommit = (commit) => {
    const report = around(commit);
    if (opened.provisional && report.triples === 0) throw noDocument(202, name);
    return report;
  };
  try {
    return await (options.fetchContexts ? loadFetchingContexts : loadOnce)(state, opened, options, commitUnlessEmpty);
  } catch (error) {
    const isUnreadable = error instanceof TrefoilError && (error.code === "format" || error.code === "syntax");
    if (opened.provisional && isUnreadable && !missingContext(error)) throw noDocument(202, name);
    throw typeof name === "string" ? inSource(error, name) : error;
  }
}
