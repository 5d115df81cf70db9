// Facets: the ways to narrow the hits, each with the number that it leaves.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Facet, FacetValue } from "trefoil";
import { formatSearch, type ReadingStore } from "trefoil/pages";
import { isCoordinate } from "#display/coordinates";
import { facetValueName, isCode, pathInWords } from "#display/names";
import { isTechnical } from "../../read/vocabulary";
import { figure } from "../../ui/numbers";
import { useWorkspace } from "../../workspace/context";
import type { SearchAnswer } from "../answer";
import { useFollowUp } from "../follow-up";
import { Histogram } from "./histogram";
import "../../styles/facets.css";

/** How many values a facet shows at first, how many are asked for, and how many after "More". */
const [FEW, SOME, MANY] = [6, 12, 100];

/** The end of an IRI in Getty's vocabularies, OBO or Wikidata, for which the data has no label. */
const CODED_VALUE = /^(Q\d+|([A-Za-z]+_)?\d{7,})$/;

const isOfKinds = ({ kind, label }: Facet): boolean => kind === "class" && label === "kind";

function isWorthShowing(facet: Facet, _: number, all: Facet[]): boolean {
  // Where the hits are classes themselves, their own class is just `rdfs:Class` or the like.
  if (facet.kind === "class") return isOfKinds(facet) || !all.some(isOfKinds);
  const property = facet.property?.value ?? "";
  const isCoded =
    isCode(facet.label) || (facet.kind === "value" && facet.values.every(({ label }) => CODED_VALUE.test(label)));
  // Identifiers may be numbers, but their ranges mean nothing.
  if (facet.kind === "range" && /identif|\bid\b/i.test(facet.label)) return false;
  // The map shows coordinates better than a histogram does.
  return !isCoded && !isTechnical(property) && !isCoordinate(property);
}

/** What a value's search adds to the search on screen: a class in the place of its own, or a last constraint. */
async function filterFor(store: ReadingStore, search: string, value: FacetValue): Promise<string> {
  const [before, after] = await Promise.all([store.parseSearch(search), store.parseSearch(value.search)]);
  const added = (after.narrowing?.length ? after.narrowing : after.constraints).slice(-1);
  const count = ({ constraints, narrowing = [] }: typeof before): number => constraints.length + narrowing.length;
  return count(after) > count(before)
    ? formatSearch({ kinds: false, class: "", constraints: added, show: [] })
    : formatSearch({ kinds: after.kinds, class: after.class, constraints: [], show: [] });
}

interface ListProps {
  facet: Facet;
  /** The search whose hits the values split. */
  search: string;
  answer: SearchAnswer;
  /** Is given the chosen value, after those that were opened to reach it. */
  onChoose(...way: FacetValue[]): void;
}

/** The values of the same facet for another search, or more of them. */
function useValues({ facet, search, answer: { options } }: ListProps, isWanted: boolean) {
  // The classes above the hits of `kinds of` have no property to ask by, so they are picked from the usual facets.
  const properties = isOfKinds(facet) ? undefined : [facet.path ?? "rdf:type"];
  return useFollowUp(
    async (store, signal) => {
      if (!isWanted) return undefined;
      const found = await store.facets(search, { ...options, signal, properties, limit: MANY });
      return (properties ? found[0] : found.find(isOfKinds))?.values ?? [];
    },
    [search, isWanted],
  );
}

function Row({ value, ...list }: ListProps & { value: FacetValue }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const below = { ...list, search: value.search, onChoose: (...way: FacetValue[]) => list.onChoose(value, ...way) };
  const name = facetValueName(list.facet.kind, value.label, list.answer.hits);
  const { value: values, error } = useValues(below, isOpen);
  return (
    <li>
      <div class="facet-row">
        {value.opens && (
          <button
            type="button"
            class="opener"
            aria-label={`Within ${name}`}
            aria-expanded={isOpen}
            onClick={() => setOpen(!isOpen)}
          />
        )}
        <button type="button" class="facet-value" onClick={() => list.onChoose(value)}>
          <span>{name}</span> <span class="count">{figure(value.count)}</span>
        </button>
      </div>
      {isOpen && error && <p class="problem">{error.message}</p>}
      {isOpen && values && <ValueList {...below} facet={{ ...list.facet, values }} />}
    </li>
  );
}

function ValueList(props: ListProps): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const given = props.facet.values;
  const more = useValues(props, showsAll && given.length === SOME).value;
  const values = showsAll ? (more ?? given) : given.slice(0, FEW);
  return (
    <ul>
      {given.length === 0 && <li class="quiet">Nothing further</li>}
      {values.map((value) => (
        <Row key={value.search} {...props} value={value} />
      ))}
      {given.length > FEW && (
        <li>
          <button type="button" class="plain" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? "Fewer" : "More"}
          </button>
        </li>
      )}
    </ul>
  );
}

export function Facets({ answer, onChange }: { answer: SearchAnswer; onChange(filters: string[]): void }): JSX.Element {
  const workspace = useWorkspace();
  const { search, filters, options } = answer;
  const { value, error } = useFollowUp(
    async (store, signal) => ({ search, facets: await store.facets(search, { ...options, signal, limit: SOME }) }),
    [search, options.thesaurus],
  );
  if (error) return <p class="problem">The filters could not be counted: {error.message}</p>;
  if (!value) return <p class="waiting">Counting…</p>;

  // A value is counted among the hits of those above it, and may have others too, so each of them becomes a filter.
  const choose = (...way: FacetValue[]): unknown =>
    workspace.attempt("The hits could not be narrowed", async () => {
      const added = way.map((chosen, at) => filterFor(workspace.store, way[at - 1]?.search ?? search, chosen));
      onChange([...new Set([...filters, ...(await Promise.all(added))])]);
    });
  // A new range lies within the earlier one of its property, and so takes its place.
  const chooseRange = (path: string, from: string | undefined, to: string | undefined): void => {
    const isEarlier = (filter: string): boolean => [">=", "<"].some((sign) => filter.startsWith(`[${path} ${sign} `));
    const ends = [from && `${path} >= ${from}`, to && `${path} < ${to}`].filter(Boolean);
    onChange([...filters.filter((filter) => !isEarlier(filter)), `[${ends.join(", ")}]`]);
  };
  const facets = value.facets.filter(isWorthShowing);
  const isOutdated = value.search !== search;
  return (
    <div class={isOutdated ? "facets outdated" : "facets"} inert={isOutdated}>
      {facets.length === 0 && <p class="quiet">Nothing narrows these hits further.</p>}
      {facets.map((facet, at) => {
        const title = facet.kind === "class" ? "kind" : pathInWords(facet.label.split(" / "));
        return (
          <fieldset key={`${value.search} ${at}`}>
            <legend>{title}</legend>
            {facet.kind === "range" ? (
              <Histogram
                title={title}
                ranges={facet.values}
                onChoose={(from, to) => chooseRange(facet.path ?? "", from, to)}
              />
            ) : (
              <ValueList facet={facet} search={value.search} answer={answer} onChoose={choose} />
            )}
          </fieldset>
        );
      })}
    </div>
  );
}
