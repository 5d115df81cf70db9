// Making a resource.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { factory } from "trefoil/pages";
import type { AsyncStore } from "trefoil/worker";
import { navigate } from "../route";
import { Finder } from "../ui/finder";
import { useAnswer, useWorkspace } from "../workspace/context";
import { EditingDialog, resourceNamed } from "./editing-dialog";

const randomIri = (): string =>
  `urn:uuid:${"xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, () => ((crypto.getRandomValues(new Uint8Array(1))[0] as number) % 16).toString(16))}`;

function Form({ type, onClose }: { type: RDF.Term | undefined; onClose(): void }): JSX.Element {
  const { languages } = useWorkspace();
  const [label, setLabel] = useState("");
  const [iri, setIri] = useState("");
  const [chosen, setChosen] = useState<RDF.Term | string>(type ?? "");
  const { value: typeLabel } = useAnswer(async (store) => (type ? store.label(type, { languages }) : ""), []);
  const save = async (store: AsyncStore): Promise<void> => {
    const subject = factory.namedNode(iri.trim() ? await store.expand(iri.trim()) : randomIri());
    const classes =
      chosen === "" ? [] : [typeof chosen === "string" ? await resourceNamed(store, chosen, "class") : chosen];
    const add = [
      ...classes.map((object) => ({ subject, predicate: "rdf:type", object })),
      { subject, predicate: "rdfs:label", object: factory.literal(label.trim()) },
    ];
    await store.apply({ add }, { description: `Create ${label.trim()}` });
    navigate({ resource: subject.value });
  };
  return (
    <EditingDialog title="New resource" save={save} onClose={onClose}>
      <label>
        <span>Label</span>
        <input type="text" required value={label} onInput={(event) => setLabel(event.currentTarget.value)} />
      </label>
      <div>
        <span>Class (optional)</span>
        {typeLabel !== undefined && (
          <Finder label="Class" onlyClasses initial={typeLabel} onPick={setChosen} onInput={setChosen} />
        )}
      </div>
      <label>
        <span>IRI (one is made up if you give none)</span>
        <input type="text" value={iri} onInput={(event) => setIri(event.currentTarget.value)} />
      </label>
    </EditingDialog>
  );
}

export function NewResource({ type }: { type?: RDF.Term | undefined }): JSX.Element | null {
  const [isOpen, setOpen] = useState(false);
  if (useWorkspace().isReadOnly) return null;
  return (
    <>
      <button type="button" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        New resource
      </button>
      {isOpen && <Form type={type} onClose={() => setOpen(false)} />}
    </>
  );
}
