// The filters that are in force, each as a chip that removes it.

import type { JSX } from "preact";
import type { SearchTree } from "trefoil";
import { facetValueName, localName, pathInWords } from "#display/names";
import { useAnswer } from "../../workspace/context";
import type { SearchAnswer } from "../answer";
import { stepsOfPath, unquoted } from "../naming";
import { rangeInWords } from "./ranges";
import "../../styles/facets.css";

function describe({ class: kind, constraints }: SearchTree, { resolved, hits }: SearchAnswer): string {
  const labelOf = (name: string): string => {
    if (!name.startsWith("<")) return unquoted(name);
    const iri = name.slice(1, -1);
    return resolved.find(({ terms }) => terms[0]?.value === iri)?.labels[0] ?? localName(iri);
  };
  const [first] = constraints;
  if (!first) return facetValueName("class", labelOf(kind), hits);
  const end = (sign: string): string | undefined => constraints.find(({ operator }) => operator === sign)?.values?.[0];
  const value =
    end(">=") || end("<")
      ? rangeInWords(end(">="), end("<"))
      : first.values?.map((name) => facetValueName(first.path ? "value" : "class", labelOf(name), hits)).join(" or ");
  return [pathInWords(stepsOfPath(first.path).map(labelOf)), value].filter(Boolean).join(": ");
}

export function Chips({ answer, onChange }: { answer: SearchAnswer; onChange(filters: string[]): void }): JSX.Element {
  const { filters } = answer;
  const { value: chips = [] } = useAnswer(
    (store) =>
      Promise.all(
        filters.map(async (filter) => ({ filter, label: describe(await store.parseSearch(filter), answer) })),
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
