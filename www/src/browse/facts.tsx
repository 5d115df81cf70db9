// The facts about a resource, in words.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { counted, figure } from "../ui/numbers";
import type { Article } from "./read/article";
import { type Reader, useReader } from "./read/reader";
import { readValue } from "./read/values";
import { Entry, Failure, Name, SomeValues } from "./values";

const FIRST_ROWS = 20;
const MORE_ROWS = 60;

export function Facts({ article }: { article: Article }): JSX.Element | null {
  const { term, traits, rows } = article;
  const [limit, setLimit] = useState(FIRST_ROWS);
  const { value: shown = [], error } = useReader(
    (reader) =>
      Promise.all(
        rows.slice(0, limit).map(async (row) => ({ ...row, name: await reader.propertyName(row.predicate) })),
      ),
    [article, limit],
  );
  const firstOf = (objects: RDF.Term[], via?: RDF.Term) => (reader: Reader, count: number) =>
    Promise.all(objects.slice(0, count).map((object) => readValue(reader, object, via, [term])));
  if (traits.length + rows.length === 0) return null;
  return (
    <section aria-label="Facts">
      <h3>Facts</h3>
      <dl class="facts">
        {traits.length > 0 && (
          <Entry name="characteristics">
            <SomeValues what="characteristics" total={traits.length} read={firstOf(traits)} from={traits} />
          </Entry>
        )}
        {shown.map(({ predicate, name, objects, unread }) => (
          <Entry key={predicate.value} name={<Name {...name} />}>
            <SomeValues what={name.label} total={objects.length} read={firstOf(objects, predicate)} from={objects} />
            {unread > 0 && <p class="quiet">The triples have {figure(unread)} more.</p>}
          </Entry>
        ))}
      </dl>
      <Failure error={error} />
      {limit < rows.length && (
        <button type="button" onClick={() => setLimit(limit + MORE_ROWS)}>
          {counted(rows.length - limit, "more fact")}
        </button>
      )}
    </section>
  );
}
