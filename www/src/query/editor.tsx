// The query editor, on CodeMirror.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { sparql } from "@codemirror/legacy-modes/mode/sparql";
import { Compartment, StateEffect } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useWorkspace } from "../workspace/context";
import { type Mistake, marking } from "./mistake";
import { serql } from "./serql-mode";

const LANGUAGES = { sparql: StreamLanguage.define(sparql), serql: StreamLanguage.define(serql) };

const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.standard(tags.variableName)], color: "var(--code-keyword)", fontWeight: "600" },
  { tag: [tags.string, tags.number, tags.meta], color: "var(--code-text)" },
  { tag: tags.atom, color: "var(--accent)" },
  { tag: tags.local(tags.variableName), color: "var(--code-variable)" },
  { tag: tags.comment, color: "var(--quiet)" },
]);

const THEME = EditorView.theme({
  "&": { minHeight: "13rem", maxHeight: "50vh" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6", flexGrow: "1" },
  ".cm-content": { caretColor: "var(--ink)", padding: "10px 0" },
  ".cm-gutters": { background: "none", border: "none", color: "var(--quiet)", padding: "0 6px" },
});

/** Left to itself, the browser would keep the replaced text's colour with an inline style, which the policy refuses. */
const OVERTYPING = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || !data || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type" });
    return true;
  },
});

interface Props {
  text: string;
  language: keyof typeof LANGUAGES;
  mistake: Mistake | undefined;
  onInput(text: string): void;
  onRun(): void;
}

export function Editor(props: Props): JSX.Element {
  const [host, view, latest] = [useRef<HTMLDivElement>(null), useRef<EditorView | undefined>(undefined), useRef(props)];
  const changing = useRef(new Compartment()).current;
  const workspace = useWorkspace();
  latest.current = props;
  useLayoutEffect(() => {
    // In a shadow root CodeMirror styles itself without a style element, which the page's policy would refuse.
    const root = (host.current as HTMLElement).attachShadow({ mode: "open" });
    const run = (): boolean => {
      latest.current.onRun();
      return true;
    };
    const extensions = [
      [
        changing.of([]),
        lineNumbers(),
        history(),
        bracketMatching(),
        syntaxHighlighting(COLOURS),
        THEME,
        OVERTYPING,
        EditorView.lineWrapping,
      ],
      keymap.of([{ key: "Mod-Enter", run }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Query", tabindex: "0" }),
      EditorView.updateListener.of(
        (update) => update.docChanged && latest.current.onInput(update.state.doc.toString()),
      ),
    ];
    const editor = new EditorView({ root, parent: root, doc: props.text, extensions });
    view.current = editor;
    const addCompletion = async (): Promise<void> => {
      const { completion } = await import("./completion");
      editor.dispatch({ effects: StateEffect.appendConfig.of(completion(workspace)) });
    };
    const onFocus = (): unknown => workspace.attempt("Completion could not be fetched", addCompletion);
    editor.contentDOM.addEventListener("focus", onFocus, { once: true });
    return () => editor.destroy();
  }, []);
  // A passive effect could run after the next keystroke, and would then put the older text back.
  useLayoutEffect(() => {
    const editor = view.current as EditorView;
    if (editor.state.doc.toString() !== props.text)
      editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: props.text } });
  }, [props.text]);
  useLayoutEffect(() => {
    view.current?.dispatch({ effects: changing.reconfigure([LANGUAGES[props.language], marking(props.mistake)]) });
  }, [props.language, props.mistake]);
  return <div class="editor" ref={host} />;
}
