// What is loading, what has failed, and whether edits are being saved.

import type { JSX } from "preact";
import { megabytes } from "#display/offline";
import { counted } from "./ui/numbers";
import { useAppContext } from "./workspace/context";
import type { Load } from "./workspace/status-board";

function Loading({ load: { name, progress, cancel } }: { load: Load }): JSX.Element {
  return (
    <div class="notice loading">
      <div>
        <strong>Loading {name}</strong>{" "}
        <span class="quiet">{progress && `${megabytes(progress.bytes)}, ${counted(progress.triples, "triple")}`}</span>
        {progress?.totalBytes ? (
          <progress aria-label={`Loading ${name}`} max={progress.totalBytes} value={progress.bytes} />
        ) : (
          <progress key="unknown" aria-label={`Loading ${name}`} />
        )}
      </div>
      <button type="button" onClick={cancel}>
        Cancel
      </button>
    </div>
  );
}

export function Status({ reopen }: { reopen(recover: boolean): void }): JSX.Element {
  const { workspace, settings } = useAppContext();
  const trouble = workspace.opened?.trouble;
  const explanation =
    trouble &&
    {
      "in-use": "This data is open in another tab, so here it can only be read.",
      damaged: "The saved copy of this data is damaged. It has been left as it is, and edits made now are not saved.",
      unavailable: `Edits are not being saved. ${trouble.reason}.`,
    }[trouble.kind];
  return (
    <div class="status">
      {!workspace.isReady && !workspace.pagesUrl && workspace.loads.length === 0 && (
        <p class="waiting" role="status">
          Opening…
        </p>
      )}
      {workspace.loads.map((load) => (
        <Loading key={load} load={load} />
      ))}
      {settings.failure && (
        <div class="notice failure" role="alert">
          <div>
            <strong>This site's list of collections, trefoil.json, could not be read.</strong> {settings.failure}
          </div>
          <button type="button" onClick={() => location.reload()}>
            Try again
          </button>
        </div>
      )}
      {trouble && (
        <div class="notice" role="status">
          <div>{explanation}</div>
          <button type="button" onClick={() => reopen(trouble.kind === "damaged")}>
            {trouble.kind === "damaged" ? "Recover what is whole" : "Try again"}
          </button>
        </div>
      )}
      {workspace.notices.map((notice) => (
        <div key={notice} class="notice failure" role="alert">
          <div>
            <strong>{notice.title}.</strong> {notice.detail}
          </div>
          {notice.retry && (
            <button
              type="button"
              onClick={() => {
                workspace.dismiss(notice);
                notice.retry?.();
              }}
            >
              Try again
            </button>
          )}
          <button type="button" onClick={() => workspace.dismiss(notice)}>
            Dismiss
          </button>
        </div>
      ))}
    </div>
  );
}
