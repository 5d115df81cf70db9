// The triples in which a resource has one role, each with its source, and with ways to edit it.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { SourcedQuad } from "trefoil";
import { ValueEditor } from "../edit/value-editor";
import { TermView } from "../ui/link";
import { figure } from "../ui/numbers";
import { Pager, Table, useOffset } from "../ui/pager";
import { LANGUAGES, useAnswer, useWorkspace } from "../workspace/context";
import { Origin } from "./origin";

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
}: {
  title: string;
  term: RDF.Term;
  field: (typeof FIELDS)[number];
}): JSX.Element | null {
  const workspace = useWorkspace();
  const [offset, setOffset] = useOffset(term.value);
  const [changing, setChanging] = useState<SourcedQuad>();
  const { value } = useAnswer(
    async (store) => {
      const [total, quads] = await Promise.all([
        store.count({ [field]: term }),
        store.triples({ [field]: term, offset, limit: PAGE }),
      ]);
      const labels = await store.labels(
        quads.flatMap((quad) => FIELDS.map((name) => quad[name])),
        LANGUAGES,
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
  if (!value?.total) return null;
  const shown = FIELDS.filter((name) => name !== field);
  const remove = (quad: SourcedQuad, [subject, predicate]: string[]): unknown =>
    workspace.attempt("The value could not be deleted", () =>
      workspace.store.apply({ delete: [quad] }, { description: `Delete ${predicate} of ${subject}` }),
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
            {!workspace.isReadOnly && (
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
              {!workspace.isReadOnly && (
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
                  <button
                    type="button"
                    class="plain"
                    aria-label={`Delete ${labels.join(" ")}`}
                    onClick={() => remove(quad, labels)}
                  >
                    Delete
                  </button>
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </Table>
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
