// Why a hit is one: the stated facts that lead from it to what was asked for, as short sentences.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import type { Hit } from "trefoil";
import type { ReadingStore } from "trefoil/pages";
import { keyOf } from "../route";
import { TermView } from "../ui/link";
import { useAnswer } from "../workspace/context";
import type { SearchAnswer } from "./answer";
import { inWords, localName } from "./naming";

/** The words for the properties of RDF, RDFS, OWL and SKOS, by their local names. */
const VERBS: Record<string, string> = {
  type: "is a",
  subClassOf: "is a kind of",
  subPropertyOf: "counts as",
  equivalentClass: "is the same as",
  equivalentProperty: "is the same as",
  sameAs: "is the same as",
  inverseOf: "is the reverse of",
  broader: "comes under",
  narrower: "has under it",
  domain: "is said of any",
  range: "leads to a",
};
const QUANTIFIERS: Record<string, string> = { someValuesFrom: "some", allValuesFrom: "only", hasValue: "" };

interface Step {
  subject: RDF.Term;
  predicate: RDF.Term;
  /** The word before the object, where the step stands for a restriction. */
  quantifier?: string | undefined;
  object: RDF.Term;
}

const standardName = ({ value }: RDF.Term): string => (value.startsWith("http://www.w3.org/") ? localName(value) : "");

/** An English label as a verb: "part of" gives "is part of" and "author" gives "has author", while "borders" stays. */
function asVerb(label: string): string {
  if (/^(is|has|was|had|\w+[^sui\W]s)\b/.test(label)) return label;
  return / (of|by|in|to|on|at|from|with|for)$/.test(label) ? `is ${label}` : `has ${label}`;
}

/** Joins the triples of each OWL restriction into one step, such as "part of some lung". Lists and the like are left out. */
function stepsOf(triples: RDF.Quad[]): Step[] {
  const steps: Step[] = [];
  /** The named thing whose definition the blank nodes that follow belong to. */
  let owner: RDF.Term | undefined;
  for (const { subject, predicate, object } of triples) {
    const name = standardName(predicate);
    if (subject.termType !== "BlankNode") owner = subject;
    const restricted = triples.find(
      (other) => other.subject.equals(subject) && standardName(other.predicate) === "onProperty",
    );
    const isStructure = name !== "" && [subject, object].some((term) => term.termType === "BlankNode");
    if (restricted && name in QUANTIFIERS)
      steps.push({ subject: owner ?? subject, predicate: restricted.object, quantifier: QUANTIFIERS[name], object });
    else if (name === "first" && owner && object.termType === "NamedNode")
      steps.push({ subject: owner, predicate, object });
    else if (!isStructure) steps.push({ subject, predicate, object });
  }
  // What is said of properties would break the chain from the hit to the value, so it goes last.
  const isOfProperty = ({ predicate }: Step): number => Number(/Property|inverseOf/.test(standardName(predicate)));
  return steps.toSorted((one, other) => isOfProperty(one) - isOfProperty(other));
}

async function explain(store: ReadingStore, { search, options }: SearchAnswer, hit: Hit, signal: AbortSignal) {
  const reasons = (await store.whyHit(search, hit.resource, { ...options, signal } as never)) ?? [];
  const chains = reasons.map(({ text, triples }) => ({ text, steps: stepsOf(triples) }));
  const terms = chains
    .flatMap(({ steps }) => steps.flatMap(({ subject, predicate, object }) => [subject, predicate, object]))
    .filter((term) => term.termType === "NamedNode");
  const labels = await store.labels(terms, { languages: options.languages, signal });
  return { chains, labels: new Map(terms.map((term, at) => [keyOf(term), labels[at]])) };
}

export function WhyHit({ answer, hit }: { answer: SearchAnswer; hit: Hit }): JSX.Element {
  const { value, error } = useAnswer((store, signal) => explain(store, answer, hit, signal), [answer.search]);
  if (error) return <p class="problem">{error.message}</p>;
  if (!value) return <p class="waiting">Looking…</p>;
  const name = (term: RDF.Term): JSX.Element | string =>
    term.termType === "BlankNode" ? "something" : <TermView term={term} label={value.labels.get(term.value)} />;
  const verb = (predicate: RDF.Term): string => {
    const standard = standardName(predicate);
    if (standard === "first") return "is defined by";
    return Object.hasOwn(VERBS, standard)
      ? (VERBS[standard] as string)
      : asVerb(inWords(value.labels.get(predicate.value) ?? ""));
  };
  return (
    <ul class="why" aria-label={`Why ${hit.label} is a hit`}>
      {value.chains.map(({ text, steps }) => (
        <li key={text}>
          {steps.length === 0 && `It meets “${text}”.`}
          {steps.map(({ subject, predicate, quantifier, object }, at) => (
            <span key={at}>
              {at > 0 && steps[at - 1]?.object.equals(subject) ? ", which" : [at > 0 && "; ", name(subject)]}{" "}
              <em>
                {verb(predicate)} {quantifier}
              </em>{" "}
              {name(object)}
            </span>
          ))}
        </li>
      ))}
    </ul>
  );
}
