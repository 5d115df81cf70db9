// A form in a dialog, which opens once the data can be edited, closes when its edit succeeds, and shows why one fails.
import type * as RDF from "@rdfjs/types";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { factory, type ReadingStore } from "trefoil/pages";
import type { AsyncStore } from "trefoil/worker";
import "../styles/edit.css";
import { Dialog } from "../ui/dialog";
import { useWorkspace } from "../workspace/context";

/** The resource that a typed text means: an IRI, a prefixed name, or a label that only one resource has. */
export async function resourceNamed(store: ReadingStore, typed: string, what: string): Promise<RDF.Term> {
  const text = typed.trim().replace(/^<(.*)>$/, "$1");
  if (/^[\w+.-]*:\S+$/.test(text)) return factory.namedNode(await store.expand(text));
  const [only, other] = await store.resourcesByLabel(text);
  if (!only || other) throw new Error(`Choose the ${what} from the suggestions, or give its IRI`);
  return only;
}

export function EditingDialog({
  title,
  save,
  onClose,
  children,
}: {
  title: string;
  save(store: AsyncStore): Promise<void>;
  onClose(): void;
  children: ComponentChildren;
}): JSX.Element | null {
  const workspace = useWorkspace();
  const [store, setStore] = useState(workspace.opened?.store);
  const [problem, setProblem] = useState("");
  useEffect(() => void workspace.editable().then((editable) => (editable ? setStore(editable) : onClose())), []);
  if (!store) return null;
  const submit = (event: Event): void => {
    event.preventDefault();
    save(store).then(onClose, (error: Error) => setProblem(`${error.message}.`));
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <form class="fields" onSubmit={submit}>
        {children}
        <p class="problem" role="alert">
          {problem}
        </p>
        <button type="submit" class="primary">
          Save
        </button>
      </form>
    </Dialog>
  );
}
