// Where a triple or a warning comes from, and that line of the document on request.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import "../styles/origin.css";
import { Dialog } from "../ui/dialog";
import { useAnswer, useWorkspace } from "../workspace/context";
import { readLines } from "./read-lines";

const AROUND = 4;

export const sourceName = (source: string): string =>
  source === "user"
    ? "Your edits"
    : (source
        .replace(/[?#].*/s, "")
        .split("/")
        .findLast(Boolean) ?? source);

function Excerpt({ source, line }: { source: string; line: number }): JSX.Element {
  const { files } = useWorkspace();
  const first = Math.max(1, line - AROUND);
  const { value, error } = useAnswer(
    (_, signal) => readLines(files.get(source) ?? source, first, line + AROUND, signal),
    [],
  );
  if (error || (value && value.length <= line - first))
    return (
      <p class="notice">
        The document can no longer be read here. {error?.message ?? "It has become shorter."} If it is a file, open it
        again.
      </p>
    );
  if (!value) return <p class="waiting">Reading the document…</p>;
  return (
    <pre class="excerpt">
      {value.map((text, at) => (
        <div key={at} aria-current={first + at === line || undefined}>
          <span class="quiet">{first + at}</span>
          <span>{text}</span>
        </div>
      ))}
    </pre>
  );
}

export function Origin({
  source,
  line,
  text,
}: {
  source: string;
  line?: number | undefined;
  text?: string;
}): JSX.Element {
  const [isShown, setShown] = useState(false);
  if (!line) return <span title={source}>{text ?? sourceName(source)}</span>;
  return (
    <>
      <button type="button" class="plain" title={source} aria-haspopup="dialog" onClick={() => setShown(true)}>
        {text ?? `${sourceName(source)}:${line}`}
      </button>
      {isShown && (
        <Dialog title={`${sourceName(source)}, line ${line}`} onClose={() => setShown(false)}>
          <Excerpt source={source} line={line} />
        </Dialog>
      )}
    </>
  );
}
