// What holds of a resource because of the classes above it, such as "has color Red" of a Pauillac.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useReader } from "../read/reader";
import { counted } from "../ui/numbers";
import type { Article } from "./read/article";
import { readInherited } from "./read/hierarchy";
import { Entry, Failure, Name, Values } from "./values";

const FIRST_CLASSES = 4;

export function Inherited({ article }: { article: Article }): JSX.Element | null {
  const { value: inherited = [], error } = useReader((reader) => readInherited(reader, article), [article]);
  const [showsAll, setShowsAll] = useState(false);
  if (inherited.length === 0) return <Failure error={error} />;
  return (
    <section aria-label="What follows from its kind">
      <h3>What follows from its kind</h3>
      <dl class="facts">
        {(showsAll ? inherited : inherited.slice(0, FIRST_CLASSES)).map(({ from, restrictions }) => (
          <Entry
            key={from.term.value}
            name={
              <>
                like any <Name {...from} />
              </>
            }
          >
            <Values values={restrictions} />
          </Entry>
        ))}
      </dl>
      {inherited.length > FIRST_CLASSES && (
        <button type="button" class="plain" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? "Fewer" : counted(inherited.length - FIRST_CLASSES, "more kind")}
        </button>
      )}
    </section>
  );
}
