// The triples in which a resource has one role, each with its source, and with ways to edit it.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { SourcedQuad } from "trefoil";
import { ValueEditor } from "../edit/value-editor";
import { TermView } from "../ui/link";
import { figure } from "../ui/numbers";
import { Pager, Table, useOffset } from "../ui/pager";
import { useAnswer, useWorkspace } from "../workspace/context";
import { Origin } from "./origin";
import { Failure } from "./values";

const PAGE = 25;
const FIELDS = ["subject", "predicate", "object"] as const;
const HEADINGS = { subject: "Resource", predicate: "Property", object: "Value" };

/** A literal's language, or its datatype unless that is plain text. */
function qualifierOf(term: RDF.Term): string {
  return term.termType === "Literal" ? term.language || term.datatype.value.replace(/^.*#string$|^.*[#/]/, "") : "";
}

export function Statements({
  title,
  term,
  field,
  isEditing,
}: {
  title: string;
  term: RDF.Term;
  field: (typeof FIELDS)[number];
  isEditing: boolean;
}): JSX.Element | null {
  const workspace = useWorkspace();
  const [offset, setOffset] = useOffset(term.value);
  const [changing, setChanging] = useState<SourcedQuad>();
  const [ticked, setTicked] = useState<SourcedQuad[]>([]);
  const { value, error } = useAnswer(
    async (store, signal) => {
      const [total, quads] = await Promise.all([
        store.count({ [field]: term, signal }),
        store.triples({ [field]: term, offset, limit: PAGE, signal }),
      ]);
      const labels = await store.labels(
        quads.flatMap((quad) => FIELDS.map((name) => quad[name])),
        { languages: workspace.languages, signal },
      );
      return {
        total,
        rows: quads.map((quad, at) => ({
          quad,
          labels: labels.slice(3 * at, 3 * at + 3).map((label) => label.slice(0, 200)),
        })),
      };
    },
    [offset],
  );
  if (!value?.total) return <Failure error={error} />;
  const selected = value.rows.filter((row) => ticked.some((quad) => quad.equals(row.quad)));
  const shown = FIELDS.filter((name) => name !== field);
  const remove = (): unknown =>
    workspace.attempt("The values could not be deleted", async () => {
      const [subject, predicate] = selected[0]?.labels ?? [];
      const description =
        selected.length === 1 ? `Delete ${predicate} of ${subject}` : `Delete ${selected.length} values`;
      await (await workspace.editable())?.apply({ delete: selected.map((row) => row.quad) }, { description });
      setTicked([]);
    });
  const toggle = (quad: SourcedQuad): void =>
    setTicked(
      ticked.some((other) => other.equals(quad)) ? ticked.filter((other) => !other.equals(quad)) : [...ticked, quad],
    );
  return (
    <section aria-label={title}>
      <h3>
        {title} <span class="quiet">{figure(value.total)}</span>
      </h3>
      <Table label={`${title} triples`}>
        <thead>
          <tr>
            {shown.map((name) => (
              <th key={name} scope="col">
                {HEADINGS[name]}
              </th>
            ))}
            <th scope="col">Source</th>
            {isEditing && (
              <th scope="col">
                <span class="unseen">Actions</span>
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {value.rows.map(({ quad, labels }, row) => (
            <tr key={row}>
              {shown.map((name) => (
                <td key={name}>
                  <TermView term={quad[name]} label={labels[FIELDS.indexOf(name)]} />{" "}
                  {qualifierOf(quad[name]) && <span class="badge">{qualifierOf(quad[name])}</span>}
                </td>
              ))}
              <td class="origin">
                <Origin source={quad.source} line={quad.line} />
                {quad.graph.value && (
                  <div>
                    in the graph <TermView term={quad.graph} />
                  </div>
                )}
              </td>
              {isEditing && (
                <td class="row-actions">
                  {field === "subject" && quad.object.termType !== "Quad" && (
                    <button
                      type="button"
                      class="plain"
                      aria-label={`Change ${labels[1]} ${labels[2]}`}
                      onClick={() => setChanging(quad)}
                    >
                      Change
                    </button>
                  )}
                  <label class="tick">
                    <input
                      type="checkbox"
                      aria-label={`Select ${labels.join(" ")}`}
                      checked={selected.some((row) => row.quad === quad)}
                      onChange={() => toggle(quad)}
                    />
                  </label>
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </Table>
      {isEditing && (
        <div class="pager">
          <button type="button" class="danger" disabled={selected.length === 0} onClick={remove}>
            Delete selected
          </button>
        </div>
      )}
      <Pager
        what={`${title.toLowerCase()} triples`}
        offset={offset}
        size={PAGE}
        total={value.total}
        onChange={setOffset}
      />
      {changing && <ValueEditor subject={changing.subject} earlier={changing} onClose={() => setChanging(undefined)} />}
    </section>
  );
}
