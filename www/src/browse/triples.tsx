// A resource as the store has it: its identifier and its triples, with the ways to edit them.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { ValueEditor } from "../edit/value-editor";
import { Outside } from "../ui/link";
import { useWorkspace } from "../workspace/context";
import type { Article } from "./read/article";
import { Statements } from "./statements";

export function Triples({ article, isEditing }: { article: Article; isEditing: boolean }): JSX.Element {
  const { term, title, isKnown } = article;
  const workspace = useWorkspace();
  const [isAdding, setAdding] = useState(false);
  const remove = (): unknown =>
    workspace.attempt("It could not be deleted", async () =>
      (await workspace.editable())?.deleteResource(term, { description: `Delete ${title}` }),
    );
  return (
    <>
      <p class="iri">
        {term.termType === "BlankNode" ? "A resource without an identifier" : <Outside iri={term.value} />}
      </p>
      {isEditing && (
        <div class="actions">
          <button type="button" onClick={() => setAdding(true)}>
            Add a value
          </button>
          {isKnown && (
            <button type="button" class="danger" onClick={remove}>
              Delete resource
            </button>
          )}
        </div>
      )}
      <Statements title="Outgoing" term={term} field="subject" isEditing={isEditing} />
      <Statements title="Incoming" term={term} field="object" isEditing={isEditing} />
      <Statements title="Used as a property" term={term} field="predicate" isEditing={isEditing} />
      {isAdding && <ValueEditor subject={term} onClose={() => setAdding(false)} />}
    </>
  );
}
