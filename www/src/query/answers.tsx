// The answer to a query, of which only the rows on screen are read.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import type { ReadingStore } from "trefoil/pages";
import type { AsyncQueryResult } from "trefoil/worker";
import { TermView } from "../ui/link";
import { counted } from "../ui/numbers";
import { Table } from "../ui/pager";

export interface Rows {
  columns: string[];
  rows: (RDF.Term | undefined)[][];
  hasMore: boolean;
}

export async function readRows(result: Exclude<AsyncQueryResult, { type: "boolean" }>, limit: number): Promise<Rows> {
  const columns = result.type === "solutions" ? result.variables : ["subject", "predicate", "object"];
  const rows: Rows["rows"] = [];
  for await (const row of result) {
    if (rows.length === limit) return { columns, rows, hasMore: true };
    rows.push(columns.map((name) => (Object.hasOwn(row, name) ? (row as Record<string, RDF.Term>)[name] : undefined)));
  }
  return { columns, rows, hasMore: false };
}

export async function labelsOf(
  store: ReadingStore,
  { rows }: Rows,
  options: { languages: string[]; signal: AbortSignal },
): Promise<Map<string, string>> {
  const resources = rows
    .flat()
    .filter((term) => term !== undefined)
    .filter((term) => term.termType !== "Literal");
  return new Map((await store.labels(resources, options)).map((label, at) => [resources[at]?.value as string, label]));
}

interface Props extends Rows {
  labels: Map<string, string>;
  milliseconds: number;
  onMore(): void;
  onExport(): void;
}

export function Answers({ columns, rows, hasMore, labels, milliseconds, onMore, onExport }: Props): JSX.Element {
  return (
    <section aria-label="Answers">
      <div class="heading">
        <h2>
          {hasMore && "The first "}
          {counted(rows.length, "row")} <span class="quiet">in {Math.ceil(milliseconds)} ms</span>
        </h2>
        {rows.length > 0 && (
          <button type="button" onClick={onExport}>
            Export as CSV
          </button>
        )}
      </div>
      {rows.length === 0 ? (
        <p class="empty">
          Nothing matches. The plan shows at which step the rows run out, and entailment may add some.
        </p>
      ) : (
        <Table label="Answers">
          <thead>
            <tr>
              {columns.map((name) => (
                <th key={name} scope="col">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, at) => (
              <tr key={at}>
                {row.map((term, column) => (
                  <td key={column}>{term && <TermView term={term} label={labels.get(term.value)} />}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </Table>
      )}
      {hasMore && (
        <div class="pager">
          <button type="button" onClick={onMore}>
            Show more
          </button>
        </div>
      )}
    </section>
  );
}
