// Hits as a table, whose headings sort. The columns are those after `show`, or else those that tell the hits apart.
import type { JSX } from "preact";
import type { Hit } from "trefoil";
import type { ReadingStore } from "trefoil/pages";
import { keyOf, navigate } from "../route";
import { Table } from "../ui/pager";
import { useAnswer } from "../workspace/context";
import type { SearchAnswer } from "./answer";
import type { Details } from "./details";
import { HitName, kindOf, shownValues, Values } from "./hit-list";
import { columnTitle, isSamePath } from "./naming";

export interface Column {
  title: string;
  /** What to sort by, as a search writes it. */
  path?: string | undefined;
  cell(hit: Hit): JSX.Element | string | undefined;
}

/** A column for each of a search's `show` paths. */
export const shownColumns = (paths: string[]): Column[] =>
  paths.map((path) => ({
    title: columnTitle(path),
    path,
    cell: (hit) => <Values values={shownValues(hit, path)} most={12} />,
  }));

function chosenColumns({ properties, hits }: Details): Column[] {
  const of = (hit: Hit) => hits.get(keyOf(hit.resource));
  // In the order of their names, the columns stay in place when the hits are sorted.
  const columns: Column[] = properties
    .toSorted((one, other) => one.label.localeCompare(other.label))
    .map(({ path, label }) => ({
      title: label,
      path,
      cell: (hit) => <Values values={of(hit)?.values.get(path) ?? []} most={3} />,
    }));
  if ([...hits.values()].some((hit) => hit.description))
    columns.push({ title: "Description", cell: (hit) => <span class="description">{of(hit)?.description}</span> });
  return columns;
}

/** The parts of the search, and the path that gives a hit's name where the data has labels. */
async function readSorting(store: ReadingStore, search: string) {
  const uses = (predicate: string): Promise<number> => store.count({ predicate });
  const [tree, labels, preferred] = await Promise.all([
    store.parseSearch(search),
    uses("rdfs:label"),
    uses("skos:prefLabel"),
  ]);
  return { tree, namePath: preferred > labels ? "skos:prefLabel" : labels > 0 ? "rdfs:label" : undefined };
}

export function HitRows({
  hits,
  columns,
  details,
}: {
  hits: Hit[];
  columns: Column[];
  details?: Details | undefined;
}): JSX.Element {
  return (
    <tbody>
      {hits.map((hit) => (
        <tr key={keyOf(hit.resource)}>
          <th scope="row">
            <HitName hit={hit} />
          </th>
          <td class="class">{kindOf(hit, details?.hits.get(keyOf(hit.resource)))}</td>
          {columns.map(({ title, cell }, at) => (
            <td key={`${at} ${title}`}>{cell(hit)}</td>
          ))}
        </tr>
      ))}
    </tbody>
  );
}

export function HitTable({ answer, details }: { answer: SearchAnswer; details: Details | undefined }): JSX.Element {
  const { tree, namePath } = useAnswer((store) => readSorting(store, answer.search), [answer.search]).value ?? {};
  const columns = answer.columns.length > 0 || !details ? shownColumns(answer.columns) : chosenColumns(details);
  const heading = ({ title, path }: Omit<Column, "cell">): JSX.Element => {
    if (!tree || !path || answer.isLimited) return <th scope="col">{title}</th>;
    const isSorted = tree.sort && [path, title].some((name) => isSamePath(tree.sort?.path ?? "", name));
    const order = isSorted ? (tree.sort?.descending ? "descending" : "ascending") : undefined;
    const sort = order === "ascending" ? `${path} desc` : path;
    return (
      <th scope="col" aria-sort={order}>
        <button type="button" onClick={() => navigate({ sort, page: undefined })}>
          {title}
        </button>
      </th>
    );
  };
  return (
    <div data-text={answer.text}>
      <Table label="Hits">
        <thead>
          <tr>
            {heading({ title: "Name", path: namePath })}
            <th scope="col">{tree?.kinds ? "Kind of" : "Kind"}</th>
            {columns.map(heading)}
          </tr>
        </thead>
        <HitRows hits={answer.hits} columns={columns} details={details} />
      </Table>
    </div>
  );
}
