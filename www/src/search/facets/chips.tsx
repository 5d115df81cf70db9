// The filters that are in force, each as a chip that removes it.
import type { JSX } from "preact";
import type { Resolution, SearchTree } from "trefoil";
import { useAnswer } from "../../workspace/context";
import type { SearchAnswer } from "../answer";
import { inWords, localName, unquoted } from "../naming";
import { rangeInWords } from "./ranges";
import "../../styles/facets.css";

function describe({ class: kind, constraints }: SearchTree, resolved: Resolution[]): string {
  const labelOf = (name: string): string => {
    if (!name.startsWith("<")) return unquoted(name);
    const iri = name.slice(1, -1);
    return resolved.find(({ terms }) => terms[0]?.value === iri)?.labels[0] ?? localName(iri);
  };
  const [first] = constraints;
  if (!first) return labelOf(kind);
  const steps = first.path.match(/<[^>]*>|"(\\.|[^"])*"|[^/]+/g) ?? [];
  const end = (sign: string): string | undefined => constraints.find(({ operator }) => operator === sign)?.values?.[0];
  const value = end(">=") || end("<") ? rangeInWords(end(">="), end("<")) : first.values?.map(labelOf).join(" or ");
  return [steps.map((step) => inWords(labelOf(step))).join(" › "), value].filter(Boolean).join(": ");
}

export function Chips({ answer, onChange }: { answer: SearchAnswer; onChange(filters: string[]): void }): JSX.Element {
  const { filters, resolved } = answer;
  const { value: chips = [] } = useAnswer(
    (store) =>
      Promise.all(
        filters.map(async (filter) => ({ filter, label: describe(await store.parseSearch(filter), resolved) })),
      ),
    [answer],
  );
  return (
    <ul class="chips" aria-label="Filters in force">
      {chips.map(({ filter, label }) => (
        <li key={filter}>
          <button
            type="button"
            class="chip"
            aria-label={`Remove ${label}`}
            onClick={() => onChange(filters.filter((other) => other !== filter))}
          >
            {label}
          </button>
        </li>
      ))}
      {chips.length > 1 && (
        <li>
          <button type="button" class="plain" onClick={() => onChange([])}>
            Remove all
          </button>
        </li>
      )}
    </ul>
  );
}
