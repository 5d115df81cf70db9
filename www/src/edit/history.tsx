// Undo and redo: their buttons, their keys, and the list of what they would do.
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { HistoryEntry } from "trefoil";
import "../styles/edit.css";
import { figure } from "../ui/numbers";
import { Table } from "../ui/pager";
import { useAnswer, useWorkspace } from "../workspace/context";
import type { Workspace } from "../workspace/workspace";

function travel(workspace: Workspace, way: "undo" | "redo", steps = 1): unknown {
  return workspace.attempt(`The ${way} failed`, async () => {
    for (let step = 0; step < steps; step++) await workspace.opened?.store[way]();
  });
}

function useHistory(): { undo: HistoryEntry[]; redo: HistoryEntry[] } {
  const { isReady, opened } = useWorkspace();
  const { value } = useAnswer(async () => opened?.store.history(), [isReady]);
  return isReady && value ? value : { undo: [], redo: [] };
}

export function UndoButtons(): JSX.Element {
  const [workspace, { undo, redo }] = [useWorkspace(), useHistory()];
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const key = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : "";
      // A text field has an undo of its own.
      const isTyping = (event.composedPath()[0] as HTMLElement).matches?.(
        "input[type=text], textarea, [contenteditable]",
      );
      if ((key !== "z" && key !== "y") || isTyping || !workspace.isReady) return;
      event.preventDefault();
      travel(workspace, key === "z" && !event.shiftKey ? "undo" : "redo");
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, [workspace]);
  return (
    <div class="undo">
      <button
        type="button"
        class="plain"
        disabled={undo.length === 0}
        title={undo[0]?.description}
        aria-keyshortcuts="Control+Z"
        onClick={() => travel(workspace, "undo")}
      >
        Undo
      </button>
      <button
        type="button"
        class="plain"
        disabled={redo.length === 0}
        title={redo[0]?.description}
        aria-keyshortcuts="Control+Shift+Z"
        onClick={() => travel(workspace, "redo")}
      >
        Redo
      </button>
    </div>
  );
}

export function HistoryView(): JSX.Element {
  const [workspace, { undo, redo }] = [useWorkspace(), useHistory()];
  const row =
    (way: "undo" | "redo") =>
    ({ description, time, added, removed }: HistoryEntry, at: number): JSX.Element => (
      <tr key={`${way}${at}`} class={way === "redo" ? "undone" : undefined}>
        <th scope="row">
          {description || "An edit"} {way === "redo" && <span class="badge">undone</span>}
        </th>
        <td>{new Date(time).toLocaleTimeString()}</td>
        <td class="number">{figure(added)}</td>
        <td class="number">{figure(removed)}</td>
        <td class="row-actions">
          <button type="button" class="plain" onClick={() => travel(workspace, way, at + 1)}>
            {way === "undo" ? "Undo" : "Redo"} to here
          </button>
        </td>
      </tr>
    );
  return (
    <section aria-label="Changes">
      <div class="heading">
        <h2>Changes in this visit</h2>
      </div>
      {undo.length + redo.length === 0 ? (
        <p class="empty">
          Nothing has changed yet. Under Browse you can add, change and delete values. Your edits are saved in this
          browser.
        </p>
      ) : (
        <Table label="History">
          <thead>
            <tr>
              <th scope="col">Change</th>
              <th scope="col">Time</th>
              <th scope="col" class="number">
                Added
              </th>
              <th scope="col" class="number">
                Removed
              </th>
              <th scope="col">
                <span class="unseen">Actions</span>
              </th>
            </tr>
          </thead>
          <tbody>{[...redo.map(row("redo")).reverse(), ...undo.map(row("undo"))]}</tbody>
        </Table>
      )}
    </section>
  );
}
