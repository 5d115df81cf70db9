// Long tables: moving through their pages, and scrolling them sideways.
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { figure } from "./numbers";

/** The offset of a page, which is reset to 0 when `subject` changes. */
export function useOffset(subject: string): [number, (offset: number) => void] {
  const [page, setPage] = useState({ subject, offset: 0 });
  return [page.subject === subject ? page.offset : 0, (offset) => setPage({ subject, offset })];
}

interface Props {
  what: string;
  offset: number;
  size: number;
  total: number;
  onChange(offset: number): void;
}

export function Pager({ what, offset, size, total, onChange }: Props): JSX.Element | null {
  if (total <= size && offset === 0) return null;
  return (
    <nav class="pager" aria-label={`Pages of ${what}`}>
      <span class="quiet">
        {figure(Math.min(offset + 1, total))}–{figure(Math.min(offset + size, total))} of {figure(total)}
      </span>
      <button type="button" disabled={offset === 0} onClick={() => onChange(Math.max(0, offset - size))}>
        Previous
      </button>
      <button type="button" disabled={offset + size >= total} onClick={() => onChange(offset + size)}>
        Next
      </button>
    </nav>
  );
}

export function Table({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be within reach of the keyboard
    <section class="scroll" tabIndex={0} aria-label={`${label}, as a table`}>
      <table aria-label={label}>{children}</table>
    </section>
  );
}
