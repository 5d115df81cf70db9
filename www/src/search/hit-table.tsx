// A table of hits, whose headings sort by rewriting the search.
import type { JSX } from "preact";
import type { Hit, SearchTree } from "trefoil";
import { type AsyncStore, formatSearch } from "trefoil/worker";
import { navigate } from "../route";
import { TermView } from "../ui/link";
import { Table } from "../ui/pager";
import { useAnswer } from "../workspace/context";
import { isSamePath, unquoted } from "./naming";

const MOST_VALUES = 12;

interface Sorting {
  tree: SearchTree;
  /** The path that gives a hit's name, where the data has labels. */
  namePath: string | undefined;
}

export function useSorting(text: string, thesaurus: AsyncStore | undefined): Sorting | undefined {
  return useAnswer(
    async (store) => {
      const uses = (predicate: string): Promise<number> => store.count({ predicate, subProperties: true });
      const [tree, labels, preferred] = await Promise.all([
        store.parseSearch(text),
        uses("rdfs:label"),
        uses("skos:prefLabel"),
      ]);
      return { tree, namePath: preferred > labels ? "skos:prefLabel" : labels > 0 ? "rdfs:label" : undefined };
    },
    [text, thesaurus],
  ).value;
}

function Heading({
  title,
  path,
  sorting,
}: {
  title: string;
  path: string | undefined;
  sorting: Sorting | undefined;
}): JSX.Element {
  if (!sorting || !path) return <th scope="col">{title}</th>;
  const { sort } = sorting.tree;
  const order = sort && isSamePath(sort.path, path) ? (sort.descending ? "descending" : "ascending") : undefined;
  return (
    <th scope="col" aria-sort={order}>
      <button
        type="button"
        onClick={() =>
          navigate({ q: formatSearch({ ...sorting.tree, sort: { path, descending: order === "ascending" } }) })
        }
      >
        {title}
      </button>
    </th>
  );
}

interface Props {
  label: string;
  hits: Hit[];
  columns: string[];
  sorting?: Sorting | undefined;
  marksSubclasses?: boolean;
}

export function HitTable({ label, hits, columns, sorting, marksSubclasses }: Props): JSX.Element {
  const cell = (hit: Hit, column: string): JSX.Element => {
    const values = hit.values[column] ?? [];
    return (
      <td key={column}>
        {values.slice(0, MOST_VALUES).map((term, at) => (
          <span key={at}>
            {at > 0 && ", "}
            <TermView term={term} label={hit.labels[column]?.[at]} />
          </span>
        ))}
        {values.length > MOST_VALUES && <span class="quiet"> and {values.length - MOST_VALUES} more</span>}
      </td>
    );
  };
  return (
    <Table label={label}>
      <thead>
        <tr>
          <Heading title="Name" path={sorting?.namePath} sorting={sorting} />
          <th scope="col">{sorting?.tree.kinds ? "Kind of" : "Class"}</th>
          {columns.map((column) => (
            <Heading key={column} title={unquoted(column)} path={column} sorting={sorting} />
          ))}
        </tr>
      </thead>
      <tbody>
        {hits.map((hit) => (
          <tr key={hit.resource.value}>
            <th scope="row">
              <TermView term={hit.resource} label={hit.label} />
            </th>
            <td class="class">
              {hit.classLabel}{" "}
              {marksSubclasses && !hit.direct && (
                <span class="badge" title="Found through a subclass of what you asked for">
                  subclass
                </span>
              )}
            </td>
            {columns.map((column) => cell(hit, column))}
          </tr>
        ))}
      </tbody>
    </Table>
  );
}
