// One resource: what it is, and all that is said of it.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { ValueEditor } from "../edit/value-editor";
import { Link, Outside } from "../ui/link";
import { LANGUAGES, useAnswer, useWorkspace } from "../workspace/context";
import { ClassView } from "./class";
import { Statements } from "./statements";

export function ResourceView({ term }: { term: RDF.NamedNode | RDF.BlankNode }): JSX.Element {
  const workspace = useWorkspace();
  const [isAdding, setAdding] = useState(false);
  const { value, error } = useAnswer(async (store) => {
    const uses = await Promise.all(
      [{ subject: term }, { object: term }, { predicate: term }].map((filter) => store.count(filter)),
    );
    const [comment] = await store.triples({ subject: term, predicate: "rdfs:comment", subProperties: true, limit: 1 });
    return {
      label: await store.label(term, LANGUAGES),
      isClass: await store.isClass(term),
      uses,
      comment: comment?.object.value,
    };
  }, []);
  if (!value) return <p class={error ? "notice failure" : "waiting"}>{error?.message ?? "Opening…"}</p>;
  const { label, isClass, uses, comment } = value;
  const isKnown = uses.some((count) => count > 0);
  const remove = (): unknown =>
    workspace.attempt("It could not be deleted", () =>
      workspace.store.deleteResource(term, { description: `Delete ${label}` }),
    );
  return (
    <article class="resource">
      <div class="heading">
        <h2>{label}</h2>
        <div class="actions">
          {isKnown && (
            <Link class="button" to={{ view: "diagram" }}>
              Diagram
            </Link>
          )}
          {!workspace.isReadOnly && (
            <button type="button" onClick={() => setAdding(true)}>
              Add a value
            </button>
          )}
          {!workspace.isReadOnly && isKnown && (
            <button type="button" class="danger" onClick={remove}>
              Delete resource
            </button>
          )}
        </div>
      </div>
      <p class="iri">
        {term.termType === "BlankNode" ? "A resource without an identifier" : <Outside iri={term.value} />}
      </p>
      {comment && <p class="lead">{comment.slice(0, 600)}</p>}
      {!isKnown && (
        <p class="empty">Nothing is said about this resource. If you have just deleted it, Undo brings it back.</p>
      )}
      {isClass && term.termType === "NamedNode" && <ClassView term={term} />}
      <Statements title="Outgoing" term={term} field="subject" />
      <Statements title="Incoming" term={term} field="object" />
      <Statements title="Used as a property" term={term} field="predicate" />
      {isAdding && <ValueEditor subject={term} onClose={() => setAdding(false)} />}
    </article>
  );
}
