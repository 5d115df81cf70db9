// Keeping the site and its data for use offline. This is fetched, and starts, only after the first answer.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { DownloadProgress, Pages } from "trefoil/pages";
import { completesItself, megabytes, savesData } from "#display/offline";
import { useWorkspace } from "../workspace/context";
import { recall, remember } from "../workspace/settings";

/** The service worker keeps the site's files that have been used, or all of them. It never goes back to keeping less. */
async function keepSite(extent: "used" | "all"): Promise<void> {
  try {
    const current = await navigator.serviceWorker?.getRegistration();
    const isOwn = current?.scope === new URL(".", location.href).href;
    const keepsAll = isOwn && (current.installing ?? current.active)?.scriptURL.endsWith("?all");
    await navigator.serviceWorker?.register(`service-worker.js${extent === "all" || keepsAll ? "?all" : ""}`);
  } catch (error) {
    console.warn("The site cannot be kept for use offline:", error);
  }
}

function PagesDownload({ pages, id }: { pages: Pages; id: string }): JSX.Element | null {
  const [progress, setProgress] = useState<DownloadProgress>();
  const [choice, setChoice] = useState(() => recall<boolean>(`${id} offline`));
  const [failure, setFailure] = useState<Error>();
  const isWanted = progress && !failure && (choice ?? completesItself(progress.totalBytes));
  const choose = (wants: boolean): void => {
    remember(`${id} offline`, wants);
    setChoice(wants);
    setFailure(undefined);
  };
  useEffect(() => void pages.downloaded().then(setProgress, setFailure), []);
  useEffect(() => {
    if (!progress) return;
    void keepSite(isWanted ? "all" : "used");
    if (!isWanted) return;
    const aborter = new AbortController();
    pages
      .download({ signal: aborter.signal, onProgress: setProgress })
      .catch((error: Error) => aborter.signal.aborted || setFailure(error));
    return () => aborter.abort();
  }, [isWanted]);
  useEffect(() => {
    const resume = (): void => setFailure(undefined);
    addEventListener("online", resume);
    return () => removeEventListener("online", resume);
  }, []);

  if (!progress) return null;
  const { bytes, totalBytes } = progress;
  const [isComplete, size] = [bytes === totalBytes, megabytes(totalBytes)];
  if (isComplete) return <p role="status">The whole collection is kept for use offline.</p>;
  return (
    <p class="offline">
      <button type="button" onClick={() => choose(!isWanted)}>
        {isWanted ? "Stop" : `Keep it all for use offline (${size})`}
      </button>
      {isWanted && <progress aria-label="Keeping the collection for use offline" max={totalBytes} value={bytes} />}
      <span>
        {isWanted ? `${megabytes(bytes)} of ${size} is kept for use offline.` : "What you have seen is kept already."}
      </span>
      <span role="status">{failure && `The download has stopped. ${failure.message}.`}</span>
    </p>
  );
}

export function Offline(): JSX.Element | null {
  const { pages, id } = useWorkspace();
  useEffect(() => void (pages || keepSite(savesData() ? "used" : "all")), [pages]);
  return pages ? <PagesDownload key={id} pages={pages} id={id} /> : null;
}
