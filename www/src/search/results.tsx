// What a search found. The hits show at once, and all that costs a further call follows them.

import type { JSX } from "preact";
import { useContext, useRef, useState } from "preact/hooks";
import { LAYOUTS, navigate, type Route } from "../route";
import { Dialog } from "../ui/dialog";
import { Link } from "../ui/link";
import { counted, figure } from "../ui/numbers";
import { onDemand } from "../ui/on-demand";
import { Pager } from "../ui/pager";
import { useIsWide } from "../ui/screen";
import { useWorkspace } from "../workspace/context";
import { PAGE, type SearchAnswer } from "./answer";
import { IsHeld, useFollowUp } from "./follow-up";
import { HitList } from "./hit-list";
import { useLocated } from "./map/located";

const QUIET = { isQuiet: true };
const Facets = onDemand(async () => (await import("./facets/view")).Facets, QUIET);
const Chips = onDemand(async () => (await import("./facets/chips")).Chips, QUIET);
const Related = onDemand(async () => (await import("./related")).Related, QUIET);
const WhyEmpty = onDemand(async () => (await import("./why-empty")).WhyEmpty, QUIET);
const Order = onDemand(async () => (await import("./order")).Order, QUIET);
const HitTable = onDemand(async () => (await import("./hit-table")).HitTable);
const HitMap = onDemand(async () => (await import("./map/view")).HitMap);

const LAYOUT_NAMES = { list: "List", table: "Table", map: "Map" };

export function Results({ answer, route }: { answer: SearchAnswer; route: Route }): JSX.Element {
  const workspace = useWorkspace();
  const { listed: total, hits, filters, offset } = answer;
  const isWide = useIsWide();
  const [isDrawerOpen, setDrawerOpen] = useState(false);
  const heading = useRef<HTMLHeadingElement>(null);
  const { value: read, error } = useFollowUp(
    async (store, signal) => ({
      search: answer.search,
      details: await (await import("./details")).readDetails(store, answer, signal),
    }),
    [answer],
  );
  const details = read?.details;
  // Facets may take hundreds of files, behind which the hits' few would have to queue.
  const holdsFacets = useContext(IsHeld) || (read?.search !== answer.search && !error);
  const located = useLocated(answer, details);
  const coordinates = located?.coordinates;
  const hasNoMap = route.layout === "map" && located !== undefined && !coordinates;
  const layout = (!hasNoMap && route.layout) || (answer.columns.length > 0 ? "table" : "list");
  const exportAll = (): unknown =>
    workspace.attempt("The hits could not be exported", async () =>
      (await import("./export")).exportHits(workspace.store, answer, details?.properties ?? []),
    );
  const turnTo = (next: number): void => {
    navigate({ page: next > 0 ? String(next / PAGE + 1) : undefined });
    heading.current?.focus();
  };
  // The control that was used may go with the change, so the focus moves to the number of hits.
  const setFilters = (next: string[]): void => {
    navigate({ filters: next, page: undefined });
    if (!isDrawerOpen) heading.current?.focus({ preventScroll: true });
  };
  const chips = filters.length > 0 && <Chips answer={answer} onChange={setFilters} />;
  const order = layout === "list" && total > 1 && !answer.isLimited && details && (
    <Order sort={route.sort} properties={details.properties} />
  );
  const facets = (
    <IsHeld.Provider value={holdsFacets}>
      <Facets answer={answer} onChange={setFilters} />
    </IsHeld.Provider>
  );
  return (
    <div class="results">
      <div>
        <div class="heading">
          <h2 ref={heading} tabIndex={-1} aria-live="polite" data-text={total === 0 ? answer.text : undefined}>
            {total === 0 ? "No hits" : counted(total, "hit")}
            {answer.total > total && <span class="quiet"> of {figure(answer.total)}</span>}
          </h2>
          {total > 0 && (
            <div class="actions">
              {isWide && order}
              {!isWide && total > 1 && (
                <button type="button" aria-haspopup="dialog" onClick={() => setDrawerOpen(true)}>
                  Filters
                </button>
              )}
              <nav class="layouts" aria-label="Show the hits as">
                {LAYOUTS.filter((one) => one !== "map" || coordinates).map((one) => (
                  <Link key={one} to={{ layout: one }} aria-current={one === layout ? "true" : undefined}>
                    {LAYOUT_NAMES[one]}
                  </Link>
                ))}
              </nav>
            </div>
          )}
        </div>
        {chips}
        {total === 0 && <WhyEmpty answer={answer} />}
        {total > 0 && layout === "list" && <HitList answer={answer} details={details} />}
        {total > 0 && layout === "table" && <HitTable answer={answer} details={details} />}
        {total > 0 && layout === "map" && coordinates && <HitMap answer={answer} coordinates={coordinates} />}
        {total > 0 && layout !== "map" && (
          <div class="after-hits">
            <button type="button" class="plain" onClick={exportAll}>
              Export as CSV
            </button>
            <Pager what="hits" offset={offset} size={PAGE} total={total} onChange={turnTo} />
          </div>
        )}
        {layout !== "map" && offset + hits.length >= total && <Related answer={answer} />}
      </div>
      {isWide && total > 1 && <aside aria-label="Filters">{facets}</aside>}
      {isDrawerOpen && (
        <Dialog title="Filters" class="drawer" onClose={() => setDrawerOpen(false)}>
          {chips}
          {order}
          {facets}
          <button type="button" class="primary" onClick={() => setDrawerOpen(false)}>
            Show {counted(total, "hit")}
          </button>
        </Dialog>
      )}
    </div>
  );
}
