// The facts about a resource, in words.
import type * as RDF from "@rdfjs/types";
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { Reader } from "../read/reader";
import { counted, figure } from "../ui/numbers";
import type { Article, Row } from "./read/article";
import { readValue } from "./read/values";
import { Entry, Name, SomeValues } from "./values";

const FIRST_ROWS = 20;
const MORE_ROWS = 60;

const firstOf = (owner: RDF.Term, objects: RDF.Term[], via?: RDF.Term) => (reader: Reader, count: number) =>
  Promise.all(objects.slice(0, count).map((object) => readValue(reader, object, via, [owner])));

/** `children` are entries that stand before the rows. */
function Rows({ owner, rows, children }: { owner: RDF.Term; rows: Row[]; children?: ComponentChildren }): JSX.Element {
  const [limit, setLimit] = useState(FIRST_ROWS);
  return (
    <>
      <dl class="facts">
        {children}
        {rows.slice(0, limit).map(({ predicate, name, objects, unread }) => (
          <Entry key={predicate.value} name={<Name {...name} />}>
            <SomeValues
              what={name.label}
              total={objects.length}
              read={firstOf(owner, objects, predicate)}
              from={objects}
            />
            {unread > 0 && <p class="quiet">The triples have {figure(unread)} more.</p>}
          </Entry>
        ))}
      </dl>
      {limit < rows.length && (
        <button type="button" onClick={() => setLimit(limit + MORE_ROWS)}>
          {counted(rows.length - limit, "more fact")}
        </button>
      )}
    </>
  );
}

export function Facts({ article: { term, traits, rows } }: { article: Article }): JSX.Element | null {
  const plain = rows.filter((row) => !row.isTechnical);
  if (traits.length + plain.length === 0) return null;
  return (
    <section aria-label="Facts">
      <h3>Facts</h3>
      <Rows owner={term} rows={plain}>
        {traits.length > 0 && (
          <Entry name="characteristics">
            <SomeValues what="characteristics" total={traits.length} read={firstOf(term, traits)} from={traits} />
          </Entry>
        )}
      </Rows>
    </section>
  );
}

/** They are folded away, and read when they are opened, unless the article has no other facts. */
export function TechnicalFacts({ article: { term, rows, descriptions } }: { article: Article }): JSX.Element | null {
  const technical = rows.filter((row) => row.isTechnical);
  const [isOpen, setOpen] = useState(technical.length === rows.length && descriptions.length === 0);
  if (technical.length === 0) return null;
  return (
    <details class="technical" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Identifiers and other details</summary>
      {isOpen && <Rows owner={term} rows={technical} />}
    </details>
  );
}
