// A text field with suggestions.
import type { JSX } from "preact";
import { useId, useRef, useState } from "preact/hooks";
import type { ReadingStore } from "trefoil/pages";
import { useAnswer } from "../workspace/context";

export interface Suggestion {
  label: string;
  note?: string;
  choose(): void;
}

interface Props {
  label: string;
  value: string;
  placeholder?: string;
  /** The id of the message that says what is wrong. */
  problem?: string | undefined;
  /** While this is true no suggestions are asked for, so that something more urgent has the store to itself. */
  isHeld?: boolean;
  suggest(store: ReadingStore, text: string, cursor: number, signal: AbortSignal): Promise<Suggestion[]>;
  onInput(text: string): void;
  /** Called on Enter when no suggestion is chosen, and on leaving the field. */
  onDone?(): void;
  onScroll?(left: number): void;
}

export function Combobox({
  label,
  value,
  placeholder,
  problem,
  isHeld,
  suggest,
  onInput,
  onDone,
  onScroll,
}: Props): JSX.Element {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  /** The text and cursor for which suggestions are wanted. A text set by the program gets none. */
  const [wanted, setWanted] = useState<{ text: string | undefined; cursor: number | undefined }>();
  const cursor = wanted?.text === value ? wanted.cursor : undefined;
  const [active, setActive] = useState(-1);
  const answer = useAnswer(
    async (store, signal) =>
      cursor === undefined || isHeld ? undefined : { text: value, items: await suggest(store, value, cursor, signal) },
    [value, cursor, isHeld],
  );
  // A suggestion for an earlier text would undo what has been typed since.
  const items = cursor !== undefined && answer.value?.text === value ? answer.value.items : [];
  const showAt = (place: number | null | undefined): void => {
    setWanted({ text: input.current?.value, cursor: place ?? undefined });
    setActive(-1);
  };
  const choose = (item: Suggestion): void => {
    showAt(undefined);
    item.choose();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (step && items.length === 0) showAt((event.target as HTMLInputElement).selectionStart);
    else if (step) setActive((Math.max(active, Math.min(0, -step)) + step + items.length) % items.length);
    else if (event.key === "Enter" && items[active]) choose(items[active]);
    else if (event.key === "Escape" && items.length > 0) showAt(undefined);
    else if (event.key === "Enter" && onDone) {
      showAt(undefined);
      onDone();
    } else return;
    event.preventDefault();
  };
  return (
    <div class="combobox">
      <input
        ref={input}
        type="text"
        role="combobox"
        value={value}
        placeholder={placeholder}
        enterkeyhint="search"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        aria-label={label}
        aria-autocomplete="list"
        aria-expanded={items.length > 0}
        aria-controls={id}
        aria-activedescendant={items[active] && `${id}-${active}`}
        aria-invalid={problem !== undefined}
        aria-describedby={problem}
        onInput={({ currentTarget }) => {
          showAt(currentTarget.selectionStart);
          onInput(currentTarget.value);
        }}
        onFocus={() => value === "" && showAt(0)}
        onBlur={() => {
          showAt(undefined);
          onDone?.();
        }}
        onScroll={({ currentTarget }) => onScroll?.(currentTarget.scrollLeft)}
        onKeyDown={onKeyDown}
      />
      <div id={id} role="listbox" aria-label={`Suggestions for: ${label}`} hidden={items.length === 0}>
        {items.map((item, at) => (
          <div
            key={at}
            id={`${id}-${at}`}
            role="option"
            tabIndex={-1}
            aria-selected={at === active}
            onMouseDown={(event) => {
              event.preventDefault();
              choose(item);
            }}
          >
            <span>{item.label}</span>
            <span class="quiet">{item.note}</span>
          </div>
        ))}
      </div>
    </div>
  );
}
