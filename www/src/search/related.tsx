// Members of neighbouring classes that meet the same conditions. They are dear to find, so they wait to be scrolled to.
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { counted } from "../ui/numbers";
import { Pager, Table, useOffset } from "../ui/pager";
import { useIsSeen } from "../ui/screen";
import type { SearchAnswer } from "./answer";
import { useFollowUp } from "./follow-up";
import { HitRows, shownColumns } from "./hit-table";

const PAGE = 10;

export function Related({ answer: { search, options } }: { answer: SearchAnswer }): JSX.Element {
  const place = useRef<HTMLDivElement>(null);
  const isSeen = useIsSeen(place, search);
  const [offset, setOffset] = useOffset(search);
  const { value } = useFollowUp(
    async (store, signal) => {
      if (!isSeen) return undefined;
      const tree = await store.parseSearch(search);
      // Without a condition the neighbours have nothing in common with the hits, and a limit asks for just so many.
      if (tree.class === "*" || tree.constraints.length === 0 || tree.limit !== undefined) return undefined;
      const result = await store.search(search, { ...options, signal, offset, limit: PAGE });
      return {
        search,
        columns: shownColumns(result.columns),
        hits: await result.related,
        total: await result.relatedTotal,
      };
    },
    [search, options.thesaurus, offset, isSeen],
  );
  return (
    <div ref={place}>
      {value?.search === search && value.total > 0 && (
        <section class="related" aria-label="Related">
          <div class="heading">
            <h2>{counted(value.total, "related hit")}</h2>
            <span class="quiet">of a similar kind, with the same conditions</span>
          </div>
          <Table label="Related hits">
            <thead>
              <tr>
                {["Name", "Kind", ...value.columns.map(({ title }) => title)].map((title) => (
                  <th key={title} scope="col">
                    {title}
                  </th>
                ))}
              </tr>
            </thead>
            <HitRows hits={value.hits} columns={value.columns} />
          </Table>
          <Pager what="related hits" offset={offset} size={PAGE} total={value.total} onChange={setOffset} />
        </section>
      )}
    </div>
  );
}
