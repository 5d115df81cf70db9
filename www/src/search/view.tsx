// The search view. Its state is the search text in the URL, which the search box and the form both edit.
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { quoteName } from "trefoil/worker";
import { Collections } from "../data/collections";
import { navigate, type Route } from "../route";
import { Link } from "../ui/link";
import { useOffset } from "../ui/pager";
import { LANGUAGES, useAnswer, useWorkspace } from "../workspace/context";
import { CommandLine } from "./command-line";
import { GuidedForm } from "./form";
import { PAGE, Results } from "./results";
import { useThesaurus } from "./thesaurus";

/** Example searches: the collection's own, or else the most used classes. */
function useExamples(): string[] {
  const { collection } = useWorkspace();
  const found = useAnswer(async (store) => {
    if (collection?.searches?.length) return [];
    return (await store.complete("", 0, { limit: 5, ...LANGUAGES })).items.map((item) => quoteName(item.label));
  }, []);
  return collection?.searches?.length ? collection.searches : (found.value ?? []);
}

export function SearchView({ route }: { route: Route }): JSX.Element {
  const { collection } = useWorkspace();
  const [examples, [thesaurus, thesaurusSwitch]] = [useExamples(), useThesaurus()];
  const text = route.q ?? examples[0] ?? "";
  const [offset, setOffset] = useOffset(text);
  const answer = useAnswer(
    async (store, signal) =>
      text.trim()
        ? { text, offset, result: await store.search(text, { ...LANGUAGES, thesaurus, signal, offset, limit: PAGE }) }
        : undefined,
    [text, offset, thesaurus],
  );
  // A run of keystrokes makes one entry in the browser's history.
  const typed = useRef<string | undefined>(undefined);
  const type = (q: string): void => {
    navigate({ q }, { replace: typed.current === text });
    typed.current = q;
  };
  return (
    <>
      <section class="asking" aria-label="Search">
        <CommandLine
          text={text}
          error={answer.error}
          onInput={type}
          onDone={() => {
            typed.current = undefined;
          }}
        />
        <div class="examples">
          {examples.length > 0 && <span class="quiet">Try</span>}
          {examples.map((q) => (
            <Link key={q} to={{ q }} class="chip" title={q}>
              {q.replace(/ (show|sort) .*/, "")}
            </Link>
          ))}
          {thesaurusSwitch}
        </div>
      </section>
      <div class="split">
        <GuidedForm text={text} thesaurus={thesaurus} onChange={(q) => navigate({ q })} />
        <div
          class={answer.error ? "results outdated" : "results"}
          aria-busy={answer.isPending}
          inert={answer.error !== undefined}
        >
          {answer.value ? (
            <Results {...answer.value} thesaurus={thesaurus} onPage={setOffset} />
          ) : (
            <p class="empty">
              Name a kind of thing, such as <em>{examples[0]?.split(/ \[| show /)[0] ?? "book"}</em>, or choose one in
              the form. Conditions go in square brackets.
            </p>
          )}
        </div>
      </div>
      {collection?.sample && <Collections heading="Something larger" omit={collection.id} />}
    </>
  );
}
