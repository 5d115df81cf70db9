// What refers to a resource, grouped by property and counted, and where a property is used.
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { type Reader, useReader } from "../read/reader";
import { figure } from "../ui/numbers";
import { useIsSeen } from "../ui/screen";
import type { Article } from "./read/article";
import { readReferences, readReferrers } from "./read/references";
import { readValue, type Value } from "./read/values";
import { Entry, Failure, Name, SomeValues } from "./values";

async function readUses(reader: Reader, { term }: Article, limit: number): Promise<Value[]> {
  const quads = await reader.triples({ predicate: term }, limit);
  return Promise.all(
    quads.map(async ({ subject, object }) => {
      const [from, to] = await Promise.all([reader.name(subject), readValue(reader, object, term, [subject])]);
      return { kind: "phrase", parts: [{ kind: "term", ...from }, ": ", to], isCompound: false };
    }),
  );
}

function Groups({ article }: { article: Article }): JSX.Element | null {
  const { term, title } = article;
  const { value, error } = useReader(
    (reader) => Promise.all([readReferences(reader, article), reader.count({ predicate: term })]),
    [article],
  );
  if (!value) return <Failure error={error} />;
  const [references, uses] = value;
  if (references.length + uses === 0) return null;
  const count = (total: number, isPartial = false): JSX.Element => (
    <span class="badge">{isPartial ? `at least ${figure(total)}` : figure(total)}</span>
  );
  return (
    <section aria-label="What refers to it">
      <h3>What refers to it</h3>
      <dl class="facts">
        {references.map((group) => {
          const { property, total, isPartial, owners } = group;
          const name = property ? (
            <>
              <Name {...property} />: {title}
            </>
          ) : (
            "mention it in a definition"
          );
          return (
            <Entry
              key={`${property?.term.value} ${Boolean(owners)}`}
              name={
                <>
                  {name} {count(total, isPartial)}
                </>
              }
            >
              <SomeValues
                what={property?.label ?? "mentions"}
                total={total}
                read={(reader, limit) => readReferrers(reader, term, group, limit)}
                from={group}
              />
            </Entry>
          );
        })}
        {uses > 0 && (
          <Entry name={<>uses {count(uses)}</>}>
            <SomeValues
              what="uses"
              total={uses}
              read={(reader, limit) => readUses(reader, article, limit)}
              from={value}
            />
          </Entry>
        )}
      </dl>
    </section>
  );
}

/** Nothing is read until the visitor comes near. */
export function References({ article }: { article: Article }): JSX.Element {
  const place = useRef<HTMLDivElement>(null);
  return <div ref={place}>{useIsSeen(place, article.term.value) && <Groups article={article} />}</div>;
}
