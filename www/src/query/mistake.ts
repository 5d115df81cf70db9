// Marking an error at its place in the editor.
import type { Extension, Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";

export interface Mistake {
  /** The query that has it. */
  text: string;
  reason: string;
  /** Both count from 1, and a column counts code points. */
  line: number;
  column: number;
}

class Reason extends WidgetType {
  constructor(readonly reason: string) {
    super();
  }

  override eq(other: Reason): boolean {
    return other.reason === this.reason;
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement("div"), { className: "reason", textContent: this.reason });
  }
}

const THEME = EditorView.theme({
  ".wrong": {
    background: "var(--danger-wash)",
    textDecoration: "underline wavy var(--danger)",
    textUnderlineOffset: "0.25em",
  },
  ".reason": {
    padding: "2px 6px",
    borderLeft: "3px solid var(--danger)",
    background: "var(--danger-wash)",
    color: "var(--danger)",
    fontFamily: "system-ui, sans-serif",
  },
});

function decorate(doc: Text, { text, reason, line: number, column }: Mistake): DecorationSet {
  if (doc.toString() !== text) return Decoration.none;
  const line = doc.line(Math.min(number, doc.lines));
  const place = line.from + [...line.text].slice(0, column - 1).join("").length;
  const token = /^(?:[?$]?[\p{L}\p{N}_:-]+|<[^\s>]*>|\S)/u.exec(doc.sliceString(place, line.to))?.[0];
  // Where the text ends too soon, its last word is marked.
  const end = token ? place + token.length : text.slice(0, place).trimEnd().length;
  const start = token ? place : end - (/\S*$/.exec(text.slice(Math.max(0, end - 100), end))?.[0].length ?? 0);
  const note = Decoration.widget({ widget: new Reason(reason), block: true, side: 1 }).range(doc.lineAt(end).to);
  return Decoration.set(start < end ? [Decoration.mark({ class: "wrong" }).range(start, end), note] : [note], true);
}

/** Underlines the token at fault, and gives the reason under its line, for as long as the text is unchanged. */
export const marking = (mistake: Mistake | undefined): Extension =>
  mistake ? [THEME, EditorView.decorations.compute(["doc"], ({ doc }) => decorate(doc, mistake))] : [];
