// Completing prefixes, classes and properties in the editor.
import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type { Workspace } from "../workspace/workspace";
import { type NameKind, namesStarting } from "./names";

type Prefixes = Record<string, string>;

/** Strings, IRIs and comments. Only the last one of a text can be unfinished. */
const QUOTED =
  /"""[\s\S]*?(?:"""|$)|'''[\s\S]*?(?:'''|$)|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|<[^\s<>"{}|^`]*(?:>|$)|#.*/g;
const NAME = /[?$@]?[\p{L}\p{N}_.-]*:?[\p{L}\p{N}_.-]*$/u;
const LOCAL_NAME = /^[\p{L}\p{N}_](?:[\p{L}\p{N}_.-]*[\p{L}\p{N}_-])?$/u;
const DECLARATION = /\bPREFIX\s+([^\s:]*):\s*<([^>]*)>|(?:\bNAMESPACE|,)\s+([\w.-]+)\s*=\s*<([^>]*)>/gi;
/** In SeRQL the class stands in braces. */
const BEFORE_CLASS = /(?:[\s;[]a|:type|:subClassOf|:P31|:P279|:domain|:range)[*+?]?\s+\{?\s*$/;

const THEME = EditorView.theme({
  ".cm-tooltip": {
    border: "1px solid var(--line)",
    borderRadius: "6px",
    background: "var(--paper)",
    color: "var(--ink)",
    boxShadow: "0 8px 24px #0002",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--mono)", maxHeight: "14em" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "4px 8px" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": {
    background: "var(--accent-wash)",
    color: "var(--ink)",
  },
  ".cm-completionDetail": { color: "var(--quiet)", fontStyle: "normal", marginLeft: "1em" },
});

const declaredIn = (query: string): Prefixes =>
  Object.fromEntries([...query.matchAll(DECLARATION)].map((found) => [found[1] ?? found[3], found[2] ?? found[4]]));

/** An IRI as a prefixed name if one of the prefixes allows it, and else in angle brackets. */
function written(iri: string, prefixes: Prefixes): string {
  const fitting = Object.entries(prefixes).filter(
    ([, namespace]) => iri.startsWith(namespace) && LOCAL_NAME.test(iri.slice(namespace.length)),
  );
  const [prefix, namespace] = fitting.find(([name]) => name !== "") ?? fitting[0] ?? [];
  return namespace === undefined ? `<${iri}>` : `${prefix}:${iri.slice(namespace.length)}`;
}

async function optionsFor(
  workspace: Workspace,
  query: string,
  before: string,
  word: string,
  signal: AbortSignal,
): Promise<Completion[]> {
  const { store, languages } = workspace;
  const prefixes: Prefixes = { ...(await store.prefixes()), ...declaredIn(query) };
  const offered = Object.entries(prefixes).filter(([prefix]) =>
    `${prefix}:`.toLowerCase().startsWith(word.toLowerCase()),
  );
  if (/\bPREFIX\s+$/i.test(before))
    return offered.map(([prefix, namespace]) => ({ label: `${prefix}: <${namespace}>` }));

  const colon = word.indexOf(":");
  const [prefix, start] = [word.slice(0, Math.max(0, colon)), word.slice(colon + 1)];
  const namespace = colon < 0 ? "" : Object.hasOwn(prefixes, prefix) ? prefixes[prefix] : undefined;
  if (namespace === undefined) return [];
  const kinds: NameKind[] = BEFORE_CLASS.test(before) ? ["class"] : ["property", "class"];
  const names = await Promise.all(
    kinds.map(async (kind) =>
      (await namesStarting(store, kind, start, { languages, signal }))
        .filter(({ iri }) => iri.startsWith(namespace))
        .map(({ iri, label }) => ({
          label: written(iri, colon < 0 ? prefixes : { [prefix]: namespace }),
          detail: iri.endsWith(label) ? kind : `${label} (${kind})`,
        })),
    ),
  );
  const prefixOptions =
    colon < 0 ? offered.map(([name, iri]) => ({ label: `${name}:`, detail: iri, type: "namespace" })) : [];
  return [...new Map([...prefixOptions, ...names.flat()].map((option) => [option.label, option])).values()];
}

async function complete(workspace: Workspace, context: CompletionContext): Promise<CompletionResult | null> {
  const query = context.state.doc.toString();
  const code = query.slice(0, context.pos).replace(QUOTED, '"');
  const word = NAME.exec(code.slice(-200))?.[0] ?? "";
  const before = code.slice(0, code.length - word.length);
  // Nothing is offered in a string, a variable, a number or a blank node's label, or unasked for a single letter.
  if (before.endsWith('"') || /^([?$@\d.-]|_:)/.test(word)) return null;
  if (!context.explicit && word.length < 2 && word !== ":") return null;
  const aborter = new AbortController();
  context.addEventListener("abort", () => aborter.abort(), { onDocChange: true });
  try {
    const options = await optionsFor(workspace, query, before, word, aborter.signal);
    return { from: context.pos - word.length, options, filter: false };
  } catch (error) {
    if (aborter.signal.aborted) return null;
    throw error;
  }
}

/** Nothing is chosen until an arrow key is pressed, so that Enter after a keyword still starts a new line. */
export const completion = (workspace: Workspace): Extension => [
  autocompletion({
    override: [(context) => complete(workspace, context)],
    activateOnCompletion: ({ type }) => type === "namespace",
    selectOnOpen: false,
    icons: false,
  }),
  keymap.of([{ key: "Tab", run: acceptCompletion }]),
  THEME,
];
