// A resource's place in the hierarchy: the way down to it, what is above and below it, and its members.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { isSame, type Named, type Reader, useReader } from "../read/reader";
import { isStandard } from "../read/vocabulary";
import { nameOfClass } from "../search/naming";
import { Link } from "../ui/link";
import { counted, figure } from "../ui/numbers";
import { ClassProperties } from "./class-properties";
import type { Article } from "./read/article";
import { neighbours } from "./read/hierarchy";
import type { Value } from "./read/values";
import { Entry, Failure, Name, SomeValues } from "./values";

const MAX_ANCESTORS = 30;
/** The trail looks at so many parents for one that has a label. */
const MAX_PARENTS = 3;
/** A longer trail shows only its last steps at first. */
const SHORT_TRAIL = 4;
/** To sort a longer list would take the labels of many things that are not shown. */
const MAX_SORTED = 60;

/** One way down to a resource, which for an individual leads through its class. */
async function readTrail(reader: Reader, { term, classes }: Article): Promise<Named[]> {
  const trail: Named[] = [];
  const isNew = (above: RDF.Term): boolean =>
    !isStandard(above) && ![term, ...trail.map((step) => step.term)].some(isSame(above));
  while (trail.length < MAX_ANCESTORS) {
    const parents = await neighbours(reader, "superclasses", trail[0]?.term ?? term);
    const isIndividual = trail.length === 0 && parents.length === 0;
    const candidates = (isIndividual ? classes.map((type) => type.term) : parents).filter(isNew);
    const names = await Promise.all(candidates.slice(0, MAX_PARENTS).map((above) => reader.name(above)));
    const parent = names.find((name) => name.hasLabel) ?? names[0];
    if (!parent) break;
    trail.unshift(parent);
  }
  // The classes stand under the heading already.
  return trail.filter((step) => trail.length > 1 || !classes.some((type) => type.term.equals(step.term)));
}

export function Trail({ article }: { article: Article }): JSX.Element {
  const { value: trail = [] } = useReader((reader) => readTrail(reader, article), [article]);
  const [isWhole, setWhole] = useState(false);
  const hidden = isWhole || trail.length <= SHORT_TRAIL + 1 ? 0 : trail.length - SHORT_TRAIL;
  if (trail.length === 0) return <div class="trail" />;
  return (
    <nav class="trail" aria-label="Broader">
      <ol>
        {trail.length > SHORT_TRAIL + 1 && (
          <li>
            <button
              type="button"
              class="plain"
              aria-expanded={isWhole}
              aria-label="From the top"
              onClick={() => setWhole(!isWhole)}
            >
              …
            </button>
          </li>
        )}
        {trail.slice(hidden).map((above) => (
          <li key={above.term.value}>
            <Name {...above} />
          </li>
        ))}
      </ol>
    </nav>
  );
}

async function readNames(reader: Reader, terms: RDF.Term[], limit: number): Promise<Value[]> {
  const isSorted = terms.length <= MAX_SORTED;
  const names = await Promise.all((isSorted ? terms : terms.slice(0, limit)).map((term) => reader.name(term)));
  if (isSorted) names.sort((one, other) => one.label.localeCompare(other.label));
  return names.slice(0, limit).map((named) => ({ kind: "term", ...named }));
}

async function readMembers(reader: Reader, term: RDF.Term, limit: number): Promise<{ total: number; values: Value[] }> {
  const { store, languages, signal } = reader;
  const { total, hits } = await store.search(`<${term.value}>`, { languages, limit, related: false, signal });
  const names = await Promise.all(hits.map((hit) => reader.name(hit.resource)));
  return { total, values: names.map((named) => ({ kind: "term", ...named })) };
}

export function Hierarchy({ article: { term } }: { article: Article }): JSX.Element | null {
  const { value, error } = useReader(
    (reader) =>
      Promise.all([
        neighbours(reader, "superclasses", term),
        neighbours(reader, "subclasses", term),
        reader.store.isClass(term),
      ]),
    [],
  );
  const [parents = [], children = [], isClass = false] = value ?? [];
  const isSearchable = term.termType === "NamedNode" && (isClass || children.length > 0);
  // Counting the members of a class near the root takes long on pages, so the rest does not wait for it.
  const { value: found, error: searchError } = useReader(
    async (reader) => {
      if (!isSearchable) return undefined;
      const [name, members] = await Promise.all([
        nameOfClass(reader.store, term, reader.languages),
        isClass ? readMembers(reader, term, 0) : undefined,
      ]);
      return { name, members: members?.total ?? 0 };
    },
    [isSearchable, isClass],
  );
  const members = found?.members ?? 0;
  if (parents.length + children.length === 0 && !isClass) return <Failure error={error} />;
  const list = (what: string, terms: RDF.Term[]): JSX.Element => (
    <SomeValues
      what={what}
      total={terms.length}
      read={(reader, limit) => readNames(reader, terms, limit)}
      from={terms}
    />
  );
  const [above, below] = isClass ? ["kind of", "kinds"] : ["broader", "narrower"];
  return (
    <section aria-label="In the hierarchy">
      <h3>In the hierarchy</h3>
      <dl class="facts">
        {parents.length > 0 && <Entry name={above}>{list(above, parents)}</Entry>}
        {children.length > 0 && (
          <Entry
            name={
              <>
                {below} <span class="badge">{figure(children.length)}</span>
              </>
            }
          >
            {list(below, children)}{" "}
            {found && (
              <Link class="chip" to={{ view: "search", q: `kinds of ${found.name}` }}>
                Search all kinds
              </Link>
            )}
          </Entry>
        )}
        {found && members > 0 && (
          <Entry name="members">
            <SomeValues
              what="members"
              total={members}
              read={async (reader, limit) => (await readMembers(reader, term, limit)).values}
              from={found}
            />{" "}
            <Link class="chip" to={{ view: "search", q: found.name }}>
              Search {counted(members, "member")}
            </Link>
          </Entry>
        )}
      </dl>
      <Failure error={searchError} />
      {isClass && <ClassProperties term={term} />}
    </section>
  );
}
