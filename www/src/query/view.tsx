// Querying in SPARQL and SeRQL.
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Entailment } from "trefoil";
import { TrefoilError } from "trefoil/pages";
import "../styles/query.css";
import { downloadCsv } from "../ui/download";
import { useAnswer, useWorkspace } from "../workspace/context";
import { type ExampleQuery, recall, remember } from "../workspace/settings";
import { Answers, labelsOf, readRows } from "./answers";
import { Editor } from "./editor";
import type { Mistake } from "./mistake";
import { Plan } from "./plan";

type Draft = Omit<ExampleQuery, "title">;

const PAGE = 100;
const MOST_EXPORTED = 1_000_000;
const ENTAILMENTS: Record<Entailment, string> = {
  none: "None",
  rdf: "RDF",
  rdfs: "RDFS",
  "rdfs-plus": "RDFS and some OWL",
};
const UPDATE = /^(\s|#.*\n|(PREFIX|BASE)\s[^>]*>)*(INSERT|DELETE|WITH|CLEAR|DROP|CREATE|COPY|MOVE|ADD|LOAD)\b/i;
const ANYWHERE: ExampleQuery[] = [
  {
    title: "The largest classes",
    language: "sparql",
    text: "SELECT ?class (COUNT(?member) AS ?members)\nWHERE { ?member a ?class }\nGROUP BY ?class\nORDER BY DESC(?members)\nLIMIT 20",
  },
  { title: "Any triples", language: "serql", text: "SELECT S, P, O\nFROM {S} P {O}\nLIMIT 50" },
];

/** The text is checked once the typing has paused for this long. */
const PAUSE_MS = 700;

function mistakeOf(error: unknown, text: string): Mistake | undefined {
  if (!(error instanceof TrefoilError) || !error.line) return undefined;
  return { text, reason: error.reason, line: error.line, column: error.column ?? 1 };
}

/** Finds an error in a query that is being typed, by planning it. An update is checked only when it is run. */
function useMistake({ text, language }: Draft, isTyped: boolean): Mistake | undefined {
  return useAnswer(
    async (store, signal) => {
      if (!isTyped || !text.trim() || UPDATE.test(text)) return undefined;
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      signal.throwIfAborted();
      return store.explain(text, { language, signal }).then(
        () => undefined,
        (error) => mistakeOf(error, text),
      );
    },
    [text, language, isTyped],
  ).value;
}

export function QueryView(): JSX.Element {
  const workspace = useWorkspace();
  const examples = [...(workspace.collection?.queries ?? []), ...ANYWHERE];
  const [draft, setDraft] = useState<Draft>(() => recall(`${workspace.id} query`) ?? (examples[0] as Draft));
  const [outcome, setOutcome] = useState<{ shown?: JSX.Element; error?: Error; mistake?: Mistake | undefined }>({});
  const [isTyped, setTyped] = useState(false);
  const typedMistake = useMistake(draft, isTyped);
  const [running, setRunning] = useState<AbortController>();
  const latest = useRef<AbortController | undefined>(undefined);
  useEffect(() => remember(`${workspace.id} query`, draft), [draft]);
  useEffect(() => () => latest.current?.abort(), []);

  const { store, languages } = workspace;
  const { text, language, entailment = "none" } = draft;
  const options = { language, entailment, unionDefaultGraph: true };
  const perform = async (work: (signal: AbortSignal) => Promise<JSX.Element | undefined>): Promise<void> => {
    const aborter = new AbortController();
    latest.current?.abort();
    latest.current = aborter;
    setRunning(aborter);
    const stopped = { shown: <p class="empty">The query was stopped. The data is as it was.</p> };
    const next = await work(aborter.signal).then(
      (shown) => shown && { shown },
      (error: Error) => (aborter.signal.aborted ? stopped : { error, mistake: mistakeOf(error, text) }),
    );
    if (latest.current !== aborter) return;
    if (next) setOutcome(next);
    setRunning(undefined);
  };
  const exportRows = (): unknown =>
    perform(async (signal) => {
      const result = await store.query(text, { ...options, signal });
      if (result.type === "boolean") return undefined;
      const { columns, rows, hasMore } = await readRows(result, MOST_EXPORTED);
      if (hasMore) throw new Error("The answer has more than a million rows, which no spreadsheet holds. Add a LIMIT");
      downloadCsv("answers.csv", [columns, ...rows.map((row) => row.map((term) => term?.value ?? ""))]);
      return undefined;
    });
  const run = (limit = PAGE): unknown =>
    perform(async (signal) => {
      if (language === "sparql" && UPDATE.test(text)) {
        const editable = await workspace.editable();
        if (!editable) return undefined;
        await editable.update(text, { entailment, signal, description: "A SPARQL update" });
        return <p class="empty">The update is done. Undo takes it back.</p>;
      }
      const start = performance.now();
      const result = await store.query(text, { ...options, signal });
      if (result.type === "boolean")
        return (
          <p class="empty">
            The answer is <strong>{result.value ? "yes" : "no"}</strong>.
          </p>
        );
      const rows = await readRows(result, limit);
      const milliseconds = performance.now() - start;
      return (
        <Answers
          {...rows}
          labels={await labelsOf(store, rows, { languages, signal })}
          milliseconds={milliseconds}
          onMore={() => run(limit + 4 * PAGE)}
          onExport={exportRows}
        />
      );
    });
  const explain = (): unknown =>
    perform(async (signal) => <Plan plan={await store.explain(text, { ...options, signal, analyze: true })} />);
  const change = (changes: Partial<Draft>): void => setDraft((earlier) => ({ ...earlier, ...changes }));

  return (
    <>
      <div class="toolbar">
        <label>
          Language
          <select
            value={language}
            onChange={(event) => change({ language: event.currentTarget.value as Draft["language"] })}
          >
            <option value="sparql">SPARQL</option>
            <option value="serql">SeRQL</option>
          </select>
        </label>
        <label>
          Entailment
          <select
            value={entailment}
            onChange={(event) => change({ entailment: event.currentTarget.value as Entailment })}
          >
            {Object.entries(ENTAILMENTS).map(([name, title]) => (
              <option key={name} value={name}>
                {title}
              </option>
            ))}
          </select>
        </label>
        <select
          aria-label="Examples"
          value=""
          onChange={({ currentTarget }) => {
            setDraft(examples[currentTarget.selectedIndex - 1] ?? draft);
            currentTarget.value = "";
          }}
        >
          <option value="">Examples…</option>
          {examples.map((example) => (
            <option key={example.title}>
              {example.title}
              {example.language === "serql" && " (SeRQL)"}
            </option>
          ))}
        </select>
        <div class="actions">
          <button type="button" onClick={explain}>
            Explain
          </button>
          <button type="button" disabled={!running} onClick={() => running?.abort()}>
            Stop
          </button>
          <button type="button" class="primary" title="Ctrl+Enter" onClick={() => run()}>
            Run
          </button>
        </div>
      </div>
      <Editor
        text={text}
        language={language}
        mistake={outcome.mistake?.text === text ? outcome.mistake : typedMistake}
        onInput={(typed) => {
          setTyped(true);
          change({ text: typed });
        }}
        onRun={run}
      />
      <p class={running ? "waiting" : "unseen"} role="status">
        {running && "Running…"}
      </p>
      {outcome.error && (
        <p class="notice failure" role="alert">
          {outcome.error.message}
        </p>
      )}
      {outcome.shown ??
        (!outcome.error && !running && (
          <p class="empty">
            Run the query, or press Ctrl+Enter in it. Ctrl+Space offers the data's classes, properties and prefixes,
            which need no declaration.
          </p>
        ))}
    </>
  );
}
