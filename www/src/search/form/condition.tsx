// One constraint in the form.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { SearchConstraint } from "trefoil";
import { formatSearch, type ReadingStore } from "trefoil/pages";
import { Combobox, type Suggestion } from "../../ui/combobox";
import { figure } from "../../ui/numbers";
import { useWorkspace } from "../../workspace/context";
import { columnTitle, unquoted, valuesOf } from "../naming";

type Operator = NonNullable<SearchConstraint["operator"]>;

const OPERATORS: Record<Operator, string> = {
  ":": "is",
  "~": "has the words",
  "=": "equals",
  "!=": "differs from",
  "<": "is below",
  "<=": "is at most",
  ">": "is above",
  ">=": "is at least",
};

interface Props {
  /** The text of the search before its constraints. */
  head: string;
  constraint: SearchConstraint;
  /** Called without an argument to remove the constraint. */
  onChange(...replacement: SearchConstraint[]): void;
}

export function Condition({ head, constraint, onChange }: Props): JSX.Element {
  const { languages } = useWorkspace();
  const { path, negated, values = [], constraints: inner } = constraint;
  const [name, given] = [columnTitle(path) || "itself", values.map(unquoted).join(" | ")];
  // A constraint without a value has no operator in the text, so the choice is kept here until it gets one.
  const [operator, setOperator] = useState(constraint.operator ?? ":");
  const [field, setField] = useState(given);
  useEffect(() => setField(given), [given]);
  useEffect(() => setOperator((own) => constraint.operator ?? own), [constraint.operator]);
  const commit = (text: string, chosen = operator): void => {
    setField(text);
    setOperator(chosen);
    if (text !== given || (text && chosen !== constraint.operator))
      onChange({ negated, path, operator: chosen, values: valuesOf(text, values) });
  };
  const suggest = async (store: ReadingStore, text: string): Promise<Suggestion[]> => {
    if (!path) return [];
    const start = text.lastIndexOf("|") + 1;
    const { items } = await store.complete(`${head} [${path}: "${text.slice(start).trim()}`, undefined, {
      languages,
      limit: 8,
    });
    return items.map((item) => ({
      label: item.label,
      note: figure(item.count),
      choose: () => commit(`${text.slice(0, start)} ${item.label}`.trim()),
    }));
  };
  return (
    <div class="condition">
      <strong>{name}</strong>
      <label class="tick">
        <input
          type="checkbox"
          aria-label={`Not ${name}`}
          checked={negated}
          onChange={() => onChange({ ...constraint, negated: !negated })}
        />{" "}
        not
      </label>
      <button type="button" class="plain" aria-label={`Remove the condition on ${name}`} onClick={() => onChange()}>
        Remove
      </button>
      {inner ? (
        <code>{formatSearch({ kinds: false, class: constraint.class ?? "", constraints: inner, show: [] })}</code>
      ) : (
        <div class="test">
          <select
            aria-label={`Test of ${name}`}
            value={operator}
            onChange={(event) => commit(field, event.currentTarget.value as Operator)}
          >
            {Object.entries(OPERATORS).map(([sign, words]) => (
              <option key={sign} value={sign}>
                {words}
              </option>
            ))}
          </select>
          <Combobox
            label={`Value of ${name}`}
            placeholder="anything"
            value={field}
            suggest={suggest}
            onInput={setField}
            onDone={() => commit(field)}
          />
        </div>
      )}
    </div>
  );
}
