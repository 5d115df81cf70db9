// What is special to a class: its place in the hierarchy, its members and its properties.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import type { AsyncStore } from "trefoil/worker";
import { nameOfClass } from "../search/naming";
import { Link, TermView } from "../ui/link";
import { counted, figure } from "../ui/numbers";
import { Pager, Table, useOffset } from "../ui/pager";
import { LANGUAGES, useAnswer } from "../workspace/context";

const SOME = 12;

type Named = [term: RDF.Term, label: string];

async function named(store: AsyncStore, terms: RDF.Term[]): Promise<Named[]> {
  return (await store.labels(terms, LANGUAGES)).map((label, at) => [terms[at] as RDF.Term, label]);
}

const listed = (terms: Named[]): JSX.Element[] =>
  terms.map(([term, label], at) => (
    <span key={term.value}>
      {at > 0 && ", "}
      <TermView term={term} label={label} />
    </span>
  ));

async function describe(store: AsyncStore, term: RDF.Term) {
  const [name, parents, children, members, uses] = await Promise.all([
    nameOfClass(store, term),
    store.superclasses(term, { direct: true }),
    store.classTree(term, { ...LANGUAGES, limit: SOME }),
    store.search(`<${term.value}>`, { ...LANGUAGES, limit: SOME }),
    store.propertiesOf(term, LANGUAGES),
  ]);
  const properties = await Promise.all(
    uses.map(async (use) => ({ ...use, ranges: await named(store, use.ranges.slice(0, 4)) })),
  );
  return { name, parents: await named(store, parents), children, members, properties };
}

export function ClassView({ term }: { term: RDF.Term }): JSX.Element | null {
  const { value } = useAnswer((store) => describe(store, term), []);
  const [offset, setOffset] = useOffset(term.value);
  if (!value) return null;
  const { name, parents, children, members, properties } = value;
  if (parents.length + children.total + members.total + properties.length === 0) return null;
  return (
    <section aria-label="As a class">
      <h3>As a class</h3>
      <dl>
        <dt>Kind of</dt>
        <dd>{parents.length > 0 ? listed(parents) : <span class="quiet">nothing above it</span>}</dd>
        <dt>Kinds</dt>
        <dd>
          {listed(children.nodes.map((node) => [node.class, node.label]))}{" "}
          {children.total > 0 ? (
            <Link class="chip" to={{ view: "search", q: `kinds of ${name}` }}>
              Search all kinds
            </Link>
          ) : (
            <span class="quiet">none</span>
          )}
        </dd>
        <dt>Members</dt>
        <dd>
          {listed(members.hits.map((hit) => [hit.resource, hit.label]))}{" "}
          {members.total > 0 ? (
            <Link class="chip" to={{ view: "search", q: name }}>
              Search {counted(members.total, "member")}
            </Link>
          ) : (
            <span class="quiet">none</span>
          )}
        </dd>
      </dl>
      {properties.length > 0 && (
        <Table label="Properties of its members">
          <thead>
            <tr>
              <th scope="col">Property of its members</th>
              <th scope="col">Range</th>
              <th scope="col" class="number">
                Uses
              </th>
            </tr>
          </thead>
          <tbody>
            {properties.slice(offset, offset + SOME).map(({ property, label, declared, ranges, count }) => (
              <tr key={property.value}>
                <td>
                  <TermView term={property} label={label} />{" "}
                  {declared && (
                    <span class="badge" title="The schema gives it to this class">
                      declared
                    </span>
                  )}
                </td>
                <td>{listed(ranges)}</td>
                <td class="number">{figure(count)}</td>
              </tr>
            ))}
          </tbody>
        </Table>
      )}
      <Pager what="properties" offset={offset} size={SOME} total={properties.length} onChange={setOffset} />
    </section>
  );
}
