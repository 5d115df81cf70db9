// The search as text, with completion, and with an error marked where it is.
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type AsyncStore, quoteName, TrefoilError } from "trefoil/worker";
import { Combobox, type Suggestion } from "../ui/combobox";
import { figure } from "../ui/numbers";
import { LANGUAGES } from "../workspace/context";

const PAUSE_MS = 180;

interface Props {
  text: string;
  error: Error | undefined;
  onInput(text: string): void;
  onDone(): void;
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

export function CommandLine({ text, error, onInput, onDone }: Props): JSX.Element {
  const [draft, setDraft] = useState(text);
  const [mirror, timer] = [useRef<HTMLDivElement>(null), useRef<number | undefined>(undefined)];
  useEffect(() => {
    if (timer.current === undefined) setDraft(text);
  }, [text]);
  useEffect(() => () => clearTimeout(timer.current), []);
  const send = (next: string): void => {
    clearTimeout(timer.current);
    timer.current = undefined;
    setDraft(next);
    if (next !== text) onInput(next);
  };
  const type = (next: string): void => {
    setDraft(next);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(() => {
      timer.current = undefined;
      onInput(next);
    }, PAUSE_MS);
  };
  const suggest = async (store: AsyncStore, typed: string, cursor: number): Promise<Suggestion[]> => {
    const { start, end, items } = await store.complete(typed, cursor, { limit: 8, ...LANGUAGES });
    if (items.length === 1 && items[0]?.text === typed.slice(start, end).trim()) return [];
    return items.map((item) => ({
      label: item.label,
      note: item.count > 0 ? `${item.kind} · ${figure(item.count)}` : item.kind,
      choose: () => send(typed.slice(0, start) + item.text + typed.slice(end)),
    }));
  };
  const shown = draft === text ? error : undefined;
  const parts = around(draft, shown);
  const suggestions = (shown instanceof TrefoilError && parts && shown.suggestions) || [];
  return (
    <div class="command-line">
      <div class="field">
        <Combobox
          label="Search"
          placeholder="A kind of thing [property: value] show property"
          value={draft}
          problem={shown && "search-problem"}
          suggest={suggest}
          onInput={type}
          onDone={() => {
            send(draft);
            onDone();
          }}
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
    </div>
  );
}
