// The search view: the box, and under it the hits or the front page. All its state is in the address.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { TrefoilError } from "trefoil/pages";
import { navigate, type Route } from "../route";
import { Link } from "../ui/link";
import { onDemand } from "../ui/on-demand";
import { useAnswer, useWorkspace } from "../workspace/context";
import { findHits } from "./answer";
import { SearchBox } from "./box";
import { IsHeld } from "./follow-up";
import { Reading } from "./reading";
import { Results } from "./results";
import { useThesaurus } from "./thesaurus";

const FrontPage = onDemand(async () => (await import("../front/view")).FrontPage, { isQuiet: true });
const GuidedForm = onDemand(async () => (await import("./form/view")).GuidedForm);

export function SearchView({ route }: { route: Route }): JSX.Element {
  const { languages } = useWorkspace();
  const [synonymsIn, thesaurusSwitch] = useThesaurus();
  const [showsForm, setShowsForm] = useState(false);
  const [attempt, setAttempt] = useState(0);
  const text = route.q ?? "";
  const isBlank = !text.trim();
  const question = JSON.stringify([text, route.reading, route.filters, route.sort, route.page]);
  const { value, error, isPending } = useAnswer(
    async (store, signal) =>
      isBlank ? undefined : findHits(store, route, { languages, thesaurus: await synonymsIn?.(text) }, signal),
    [question, synonymsIn, attempt],
  );
  const answer = isBlank ? undefined : value;
  return (
    <IsHeld.Provider value={answer?.text !== text}>
      <search class="asking">
        <SearchBox
          text={text}
          error={error}
          isAnswered={answer?.text === text || (!isPending && error !== undefined)}
        />
        <div class="under-box">
          {answer && !error && <Reading answer={answer} isChosen={route.reading !== undefined} />}
          <div class="ways">
            {error && !(error instanceof TrefoilError && error.column) && (
              <button type="button" class="plain" onClick={() => setAttempt(attempt + 1)}>
                Try again
              </button>
            )}
            {error && (route.filters.length > 0 || route.sort || route.reading) && (
              <Link to={{ q: text }}>Search for the text alone</Link>
            )}
            {thesaurusSwitch}
            <button type="button" class="plain" aria-expanded={showsForm} onClick={() => setShowsForm(!showsForm)}>
              Advanced search
            </button>
          </div>
        </div>
        {showsForm && (
          <GuidedForm
            text={answer?.search ?? ""}
            thesaurus={answer?.options.thesaurus}
            onChange={(q) => navigate({ q })}
          />
        )}
      </search>
      {isBlank && <FrontPage />}
      {answer ? (
        <div class={error ? "outdated" : undefined} aria-busy={isPending} inert={error !== undefined}>
          <Results answer={answer} route={route} />
        </div>
      ) : (
        !isBlank &&
        !error && (
          <p class="waiting" role="status">
            Searching…
          </p>
        )
      )}
    </IsHeld.Provider>
  );
}
