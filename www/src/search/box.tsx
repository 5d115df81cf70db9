// The one box, for plain words and for the search language. It completes both, and marks an error where it is.

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { quoteName, type ReadingStore, TrefoilError } from "trefoil/pages";
import { inWords, nameOf } from "#display/names";
import { keyOf, navigate } from "../route";
import { Combobox, type Suggestion } from "../ui/combobox";
import { figure } from "../ui/numbers";
import { useWorkspace } from "../workspace/context";

const PAUSE_MS = 120;
const SUGGESTIONS = 6;

interface Props {
  text: string;
  error: Error | undefined;
  /** Whether the hits for `text` are on screen, or its error. */
  isAnswered: boolean;
}

/** The text before the error, the name or word at it, and the rest. */
function around(text: string, error: Error | undefined): [string, string, string] | undefined {
  if (!(error instanceof TrefoilError) || !error.column) return undefined;
  const before = [...text].slice(0, error.column - 1).join("");
  const pattern =
    error.code === "unknown-name"
      ? /^("[^"]*"|<[^>]*>|[\w-]+:[\w-]+|.+?(?=\s*([[\],:=<>~!/+]|$)| (show|sort|limit|desc)\b))/i
      : /^\S*/;
  const marked = pattern.exec(text.slice(before.length))?.[0] ?? "";
  return [before, marked, text.slice(before.length + marked.length)];
}

export function SearchBox({ text, error, isAnswered }: Props): JSX.Element {
  const { languages } = useWorkspace();
  const [draft, setDraft] = useState(text);
  const [mirror, timer] = [useRef<HTMLDivElement>(null), useRef<number | undefined>(undefined)];
  /** The text last sent in this run of keystrokes. A run makes one entry in the browser's history. */
  const sent = useRef<string | undefined>(undefined);
  useEffect(() => {
    if (timer.current === undefined) setDraft(text);
  }, [text]);
  useEffect(() => () => clearTimeout(timer.current), []);

  const send = (next: string, reading?: string): void => {
    clearTimeout(timer.current);
    timer.current = undefined;
    setDraft(next);
    if (next === text && !reading) return;
    navigate({ q: next || undefined, reading }, { replace: sent.current === text });
    sent.current = next;
  };
  const type = (next: string): void => {
    setDraft(next);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(() => send(next), PAUSE_MS);
  };
  const finish = (): void => {
    if (timer.current !== undefined) send(draft);
    sent.current = undefined;
  };

  const suggest = async (
    store: ReadingStore,
    typed: string,
    cursor: number,
    signal: AbortSignal,
  ): Promise<Suggestion[]> => {
    if (!typed.trim()) return [];
    const options = { limit: SUGGESTIONS, languages, signal };
    if (typed.includes("[")) {
      const { start, end, items } = await store.complete(typed, cursor, options);
      if (items.length === 1 && items[0]?.text === typed.slice(start, end).trim()) return [];
      return items.map((item) => ({
        label: item.label,
        note: item.count > 0 ? `${item.kind} · ${figure(item.count)}` : item.kind,
        choose: () => send(typed.slice(0, start) + item.text + typed.slice(end)),
      }));
    }
    const found = await store.suggest(typed, options);
    // What the words mean as they stand is on screen already.
    const news = found.filter((item) => item.kind !== "search" || item.text !== typed.trim());
    return news.map(({ kind, text: words, label, search, resource, classLabel }) =>
      kind === "thing" && resource
        ? {
            label: nameOf(resource, label),
            note: classLabel && inWords(classLabel),
            choose: () => navigate({ view: "browse", resource: keyOf(resource) }),
          }
        : {
            label: kind === "class" ? inWords(words) : words,
            note: kind === "class" ? "all of this kind" : label,
            choose: () => send(words, search),
          },
    );
  };

  const shown = draft === text ? error : undefined;
  const parts = around(draft, shown);
  const suggestions = (shown instanceof TrefoilError && parts && shown.suggestions) || [];
  return (
    <form class="box" onSubmit={(event) => event.preventDefault()}>
      <div class="field">
        <Combobox
          label="Search"
          placeholder="Search, or ask in your own words"
          value={draft}
          problem={shown && "search-problem"}
          isHeld={draft !== text || !isAnswered}
          suggest={suggest}
          onInput={type}
          onDone={finish}
          onScroll={(left) => mirror.current?.scrollTo(left, 0)}
        />
        <div class="mirror" ref={mirror} aria-hidden="true">
          {parts && (
            <>
              {parts[0]}
              <mark>{parts[1] || "\u00a0"}</mark>
              {parts[2]}
            </>
          )}
        </div>
      </div>
      <p id="search-problem" class="problem" role="alert">
        {shown instanceof TrefoilError ? `${shown.reason.replace(/\. Did you mean.*/, "")}.` : shown?.message}
        {suggestions.length > 0 && " Did you mean "}
        {suggestions.map((name) => (
          <button
            key={name}
            type="button"
            class="chip"
            onClick={() => send(`${parts?.[0]}${name.includes(":") ? name : quoteName(name)}${parts?.[2]}`)}
          >
            {name}
          </button>
        ))}
      </p>
    </form>
  );
}
