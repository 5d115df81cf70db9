// Why a hit is one: the stated facts that lead from it to what was asked for, as short sentences.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import type { Hit } from "trefoil";
import type { ReadingStore } from "trefoil/pages";
import { nameOf, propertyInWords } from "#display/names";
import { TermView } from "../ui/link";
import { useAnswer } from "../workspace/context";
import type { SearchAnswer } from "./answer";
import { type Step, stepsOf } from "./steps";

/** An English label as a verb: "part of" gives "is part of" and "author" gives "has author", while "borders" stays. */
function asVerb(label: string): string {
  if (/^(is|has|was|had|\w+[^sui\W]s)\b/.test(label)) return label;
  return / (of|by|in|to|on|at|from|with|for)$/.test(label) ? `is ${label}` : `has ${label}`;
}

/** A part of the search that no triple proves, such as words or a negation. */
const unproved = (text: string): string =>
  text.startsWith("~") ? `It mentions “${text.slice(1).trim()}”` : `It meets “${text}”`;

async function explain(store: ReadingStore, { search, options }: SearchAnswer, hit: Hit, signal: AbortSignal) {
  const reasons = (await store.whyHit(search, hit.resource, { ...options, signal })) ?? [];
  const chains = reasons
    .filter(({ text }) => text && text !== "*")
    .map(({ text, triples }) => ({ text, steps: stepsOf(triples) }));
  const terms = chains
    .flatMap(({ steps }) => steps.flatMap(({ subject, predicate, object }) => [subject, predicate, object]))
    .filter((term) => term.termType === "NamedNode");
  const labels = await store.labels(terms, { languages: options.languages, signal });
  return { chains, labels: new Map(terms.map((term, at) => [term.value, labels[at]])) };
}

export function WhyHit({ answer, hit }: { answer: SearchAnswer; hit: Hit }): JSX.Element {
  const { value, error } = useAnswer((store, signal) => explain(store, answer, hit, signal), [answer.search]);
  if (error) return <p class="problem">{error.message}</p>;
  if (!value) return <p class="waiting">Looking…</p>;
  const name = (term: RDF.Term): JSX.Element | string =>
    term.termType === "BlankNode" ? "something" : <TermView term={term} label={value.labels.get(term.value)} />;
  const words = ({ predicate, verb, quantifier, object }: Step): string => {
    const label = propertyInWords(value.labels.get(predicate.value) ?? "");
    return `${verb ?? asVerb(label)} ${(object.termType !== "BlankNode" && quantifier) || ""}`.trim();
  };
  return (
    <ul class="why" aria-label={`Why ${nameOf(hit.resource, hit.label)} is a hit`}>
      {value.chains.map(({ text, steps }) => (
        <li key={text}>
          {steps.length === 0 && unproved(text)}
          {steps.map((step, at) => (
            <span key={at}>
              {at > 0 && steps[at - 1]?.object.equals(step.subject) ? ", which" : [at > 0 && "; ", name(step.subject)]}{" "}
              <em>{words(step)}</em> {name(step.object)}
            </span>
          ))}
          .
        </li>
      ))}
    </ul>
  );
}
