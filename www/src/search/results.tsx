// What a search found: how it was understood, its hits, and apart from them the related ones.
import type { JSX } from "preact";
import type { Resolution } from "trefoil";
import type { AsyncSearchResult, AsyncStore } from "trefoil/worker";
import { downloadCsv } from "../ui/download";
import { TermView } from "../ui/link";
import { counted } from "../ui/numbers";
import { Pager, useOffset } from "../ui/pager";
import { LANGUAGES, useAnswer, useWorkspace } from "../workspace/context";
import { HitTable, useSorting } from "./hit-table";
import { WhyEmpty } from "./why-empty";

export const PAGE = 25;
const RELATED_PAGE = 10;
const NAMED = 3;
const HOW: Record<Resolution["by"], string> = {
  iri: "",
  name: "",
  plural: ", as a plural",
  thesaurus: ", as a synonym",
};

interface Asked {
  text: string;
  thesaurus: AsyncStore | undefined;
}

function Understanding({ resolved }: { resolved: Resolution[] }): JSX.Element {
  return (
    <ul class="understanding" aria-label="How each word was understood">
      {resolved.map(({ name, role, by, terms, labels }) => (
        <li key={`${role} ${name}`}>
          <q>{name}</q> is{" "}
          {terms.length === 1
            ? `the ${role}`
            : `any of ${counted(terms.length, "", { class: "classes", property: "properties", value: "values" }[role])}:`}{" "}
          {terms.slice(0, NAMED).map((term, at) => (
            <span key={term.value}>
              {at > 0 && ", "}
              <TermView term={term} label={labels[at]} />
            </span>
          ))}
          {terms.length > NAMED && " and more"}
          {HOW[by]}
        </li>
      ))}
    </ul>
  );
}

function Related({ text, thesaurus }: Asked): JSX.Element | null {
  const [offset, setOffset] = useOffset(text);
  const { value } = useAnswer(
    async (store, signal) => {
      const result = await store.search(text, { ...LANGUAGES, thesaurus, signal, offset, limit: RELATED_PAGE });
      return { text, columns: result.columns, hits: await result.related, total: await result.relatedTotal };
    },
    [text, thesaurus, offset],
  );
  if (!value?.total || value.text !== text) return null;
  const total = Math.min(value.total, limitOf(text));
  return (
    <section class="related" aria-label="Related">
      <div class="heading">
        <h2>{counted(value.total, "related hit")}</h2>
        <span class="quiet">from neighbouring classes, with the same conditions</span>
      </div>
      <HitTable label="Related hits" hits={value.hits} columns={value.columns} />
      <Pager what="related hits" offset={offset} size={RELATED_PAGE} total={total} onChange={setOffset} />
    </section>
  );
}

const limitOf = (text: string): number => Number(/\slimit\s+(\d+)\s*$/i.exec(text)?.[1] ?? Number.POSITIVE_INFINITY);

export function Results({
  text,
  thesaurus,
  result,
  offset,
  onPage,
}: Asked & { result: AsyncSearchResult; offset: number; onPage(offset: number): void }): JSX.Element {
  const workspace = useWorkspace();
  const sorting = useSorting(text, thesaurus);
  const { total, hits, columns, resolved } = result;
  const exportAll = (): unknown =>
    workspace.attempt("The hits could not be exported", async () => {
      const all = await workspace.store.search(text, { ...LANGUAGES, thesaurus });
      const rows = all.hits.map((hit) => [
        hit.label,
        hit.classLabel,
        ...columns.map((column) => hit.labels[column]?.join("; ") ?? ""),
        hit.resource.value,
      ]);
      downloadCsv("hits.csv", [["Name", "Class", ...columns, "IRI"], ...rows]);
    });
  return (
    <>
      <div class="heading">
        <h2 aria-live="polite">{total === 0 ? "No hits" : counted(total, "hit")}</h2>
        {total > 0 && (
          <button type="button" onClick={exportAll}>
            Export as CSV
          </button>
        )}
      </div>
      <Understanding resolved={resolved} />
      {total === 0 ? (
        <WhyEmpty text={text} thesaurus={thesaurus} />
      ) : (
        <HitTable label="Hits" hits={hits} columns={columns} sorting={sorting} marksSubclasses />
      )}
      <Pager what="hits" offset={offset} size={PAGE} total={Math.min(total, limitOf(text))} onChange={onPage} />
      <Related text={text} thesaurus={thesaurus} />
    </>
  );
}
