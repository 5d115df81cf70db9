// Showing values: names as links, phrases in a line, and a node's facts in its place.

import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { type Named, type Reader, useReader } from "../read/reader";
import { Outside, TermView } from "../ui/link";
import { figure } from "../ui/numbers";
import { PlainValue } from "../ui/plain-value";
import { textOf, type Value } from "./read/values";

const FIRST_VALUES = 10;
const MORE_VALUES = 50;
/** Values that are longer than this get a line each. */
const SHORT = 40;

export const Name = ({ term, label }: Pick<Named, "term" | "label">): JSX.Element => (
  <TermView term={term} label={label} />
);

export function Failure({ error }: { error: Error | undefined }): JSX.Element | null {
  return error ? (
    <p class="notice failure" role="alert">
      {error.message}
    </p>
  ) : null;
}

function ValueView({ value }: { value: Value | string }): JSX.Element {
  if (typeof value === "string") return <>{value}</>;
  if (value.kind === "address") return <Outside iri={value.iri} />;
  if (value.kind === "term") return <PlainValue {...value} />;
  if (value.kind === "phrase")
    return (
      <>
        {value.parts.map((part, at) => (
          <ValueView key={at} value={part} />
        ))}
      </>
    );
  return (
    <div class="node">
      {value.title && <Name {...value.title} />}
      <dl>
        {value.facts.map(({ property, values }) => (
          <Entry key={property.term.value} name={<Name {...property} />}>
            <Values values={values} />
          </Entry>
        ))}
      </dl>
      {value.isCut && <Name term={value.term} label="All its facts" />}
    </div>
  );
}

/** One row of a description list. */
export function Entry({ name, children }: { name: ComponentChildren; children: ComponentChildren }): JSX.Element {
  return (
    <div>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </div>
  );
}

export function Values({ values }: { values: Value[] }): JSX.Element {
  const isInLine = values.every((value) => value.kind === "term" && textOf(value).length <= SHORT);
  return (
    <ul class={isInLine ? "values in-line" : "values"}>
      {values.map((value, at) => (
        <li key={at}>
          <ValueView value={value} />{" "}
        </li>
      ))}
    </ul>
  );
}

interface Props {
  /** What the values are, for the button that shows more. */
  what: string;
  total: number;
  /** Reads the first so many. */
  read(reader: Reader, limit: number): Promise<Value[]>;
  /** The values are read again when this changes. */
  from: unknown;
}

/** The first few values, and more on request. */
export function SomeValues({ what, total, read, from }: Props): JSX.Element {
  const [wanted, setWanted] = useState(FIRST_VALUES);
  // A button that shows one or two more is not worth its place.
  const limit = total <= wanted + 2 ? total : wanted;
  const { value, error } = useReader((reader) => read(reader, limit), [limit, from]);
  if (!value) return error ? <Failure error={error} /> : <span class="quiet">…</span>;
  const more = `${figure(total - limit)} more`;
  return (
    <>
      <Values values={value} />
      <Failure error={error} />
      {limit < total && (
        <button
          type="button"
          class="plain"
          aria-label={`${more}: ${what}`}
          onClick={() => setWanted(limit + MORE_VALUES)}
        >
          {more}
        </button>
      )}
    </>
  );
}
