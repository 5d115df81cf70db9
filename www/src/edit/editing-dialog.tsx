// A form in a dialog, which closes when its edit succeeds and shows the error when it fails.
import type * as RDF from "@rdfjs/types";
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { type AsyncStore, factory } from "trefoil/worker";
import { Dialog } from "../ui/dialog";

/** The resource that a typed text means: an IRI, a prefixed name, or a label that only one resource has. */
export async function resourceNamed(store: AsyncStore, typed: string, what: string): Promise<RDF.Term> {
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
  save(): Promise<void>;
  onClose(): void;
  children: ComponentChildren;
}): JSX.Element {
  const [problem, setProblem] = useState("");
  const submit = (event: Event): void => {
    event.preventDefault();
    save().then(onClose, (error: Error) => setProblem(`${error.message}.`));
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
