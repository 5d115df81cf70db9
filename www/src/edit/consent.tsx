// Asking before the whole of a collection is fetched for editing.
import type { JSX } from "preact";
import { megabytes } from "#display/offline";
import { Dialog } from "../ui/dialog";
import { useAnswer, useWorkspace } from "../workspace/context";

export function EditingConsent({ reply }: { reply(agrees: boolean): void }): JSX.Element {
  const { pages } = useWorkspace();
  const { value: kept } = useAnswer(async () => pages?.downloaded(), []);
  return (
    <Dialog title="Editing takes the whole data" onClose={() => reply(false)}>
      <p>
        To edit, your browser needs a copy of the whole collection
        {kept && `, which is ${megabytes(kept.totalBytes)}`}.{" "}
        {kept && `It has ${kept.bytes === kept.totalBytes ? "all" : megabytes(kept.bytes)} of that already.`}
      </p>
      <p>Your edits are saved in this browser, and nobody else sees them.</p>
      <div class="actions">
        <button type="button" class="primary" onClick={() => reply(true)}>
          Load it and edit
        </button>
        <button type="button" onClick={() => reply(false)}>
          Cancel
        </button>
      </div>
    </Dialog>
  );
}
