// The properties that the members of a class have. They take long to count, so they are read on request.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useReader } from "../read/reader";
import { figure } from "../ui/numbers";
import { Pager, Table, useOffset } from "../ui/pager";
import { readValue } from "./read/values";
import { Failure, Name, Values } from "./values";

const PAGE = 12;
const MAX_RANGES = 4;

function Properties({ term }: { term: RDF.Term }): JSX.Element {
  const [offset, setOffset] = useOffset(term.value);
  const { value, error } = useReader(
    async (reader) => {
      const { store, languages, signal } = reader;
      const uses = await store.propertiesOf(term, { languages, signal });
      const rows = uses.slice(offset, offset + PAGE).map(async (use) => ({
        ...use,
        name: await reader.propertyName(use.property),
        ranges: await Promise.all(
          use.ranges.slice(0, MAX_RANGES).map((range) => readValue(reader, range, undefined, [])),
        ),
      }));
      return { total: uses.length, rows: await Promise.all(rows) };
    },
    [offset],
  );
  if (!value) return error ? <Failure error={error} /> : <p class="waiting">Counting…</p>;
  if (value.total === 0) return <p class="quiet">The data gives them none.</p>;
  return (
    <>
      <Table label="Properties of its members">
        <thead>
          <tr>
            <th scope="col">Property</th>
            <th scope="col">Its values</th>
            <th scope="col" class="number">
              Uses
            </th>
          </tr>
        </thead>
        <tbody>
          {value.rows.map(({ name, declared, ranges, count }) => (
            <tr key={name.term.value}>
              <td>
                <Name {...name} />{" "}
                {declared && (
                  <span class="badge" title="The schema gives it to this class">
                    declared
                  </span>
                )}
              </td>
              <td>
                <Values values={ranges} />
              </td>
              <td class="number">{figure(count)}</td>
            </tr>
          ))}
        </tbody>
      </Table>
      <Pager what="properties" offset={offset} size={PAGE} total={value.total} onChange={setOffset} />
    </>
  );
}

export function ClassProperties({ term }: { term: RDF.Term }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Properties of its members</summary>
      {isOpen && <Properties term={term} />}
    </details>
  );
}
