// Hits as a list. Each has its name, class and snippet at once, and its description and values a little later.

import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { Hit } from "trefoil";
import { nameOf } from "#display/names";
import { keyOf } from "../route";
import { Link } from "../ui/link";
import { onDemand } from "../ui/on-demand";
import { PlainValue } from "../ui/plain-value";
import type { SearchAnswer } from "./answer";
import type { Details, HitDetails, Value } from "./details";
import { columnTitle } from "./naming";

const WhyHit = onDemand(async () => (await import("./why-hit")).WhyHit, { isQuiet: true });

function marked({ text, matches }: NonNullable<Hit["snippet"]>): ComponentChildren {
  const parts = matches.map(([start, end], at) => [
    text.slice(matches[at - 1]?.[1] ?? 0, start),
    <mark key={start}>{text.slice(start, end)}</mark>,
  ]);
  return [parts, text.slice(matches.at(-1)?.[1] ?? 0)];
}

/** Whether the snippet is the name. That of a local name such as `RedWine` has spaces between its words. */
const isInName = ({ snippet, label }: Hit): boolean =>
  snippet?.text.replace(/[ _-]/g, "") === label.replace(/[ _-]/g, "");

export function HitName({ hit }: { hit: Hit }): JSX.Element {
  const key = keyOf(hit.resource);
  return (
    <Link to={{ view: "browse", resource: key }} class="hit-name" title={key}>
      {hit.snippet && isInName(hit) ? marked(hit.snippet) : nameOf(hit.resource, hit.label)}
    </Link>
  );
}

/** A hit's class, or the thing above it where its class says nothing. It may be empty. */
export const kindOf = (hit: Hit, own: HitDetails | undefined): string => own?.kind ?? nameOf(hit.class, hit.classLabel);

export function Values({ values, most }: { values: Value[]; most: number }): JSX.Element {
  return (
    <>
      {values.slice(0, most).map((value, at) => [at > 0 && ", ", <PlainValue key={at} {...value} />])}
      {values.length > most && <span class="quiet"> and more</span>}
    </>
  );
}

/** The values of one of the search's `show` paths. */
export const shownValues = (hit: Hit, column: string): Value[] =>
  (hit.values[column] ?? []).map((term, at) => ({ term, label: hit.labels[column]?.[at] }));

function Item({
  hit,
  answer,
  facts,
  own,
}: {
  hit: Hit;
  answer: SearchAnswer;
  facts: [string, Value[]][];
  own: HitDetails | undefined;
}): JSX.Element {
  const [showsWhy, setShowsWhy] = useState(false);
  const [{ snippet }, kind] = [hit, kindOf(hit, own)];
  const hasSnippet = snippet && !isInName(hit);
  const isSnippetAName = hasSnippet && own?.synonyms.includes(snippet.text);
  const synonyms = own?.synonyms.filter((name) => name !== snippet?.text).slice(0, 3) ?? [];
  // Where only words or a stated class were asked for, the reason is in plain sight.
  const mayBeInferred = answer.resolved.some(({ role }) => (role === "class" ? !hit.direct : role === "value"));
  return (
    <li>
      <div class="hit-head">
        <div>
          <h3>
            <HitName hit={hit} />
          </h3>
          {kind && <span class="badge">{kind}</span>}
        </div>
        {mayBeInferred && (
          <button
            type="button"
            class="plain"
            aria-label={`Why is ${nameOf(hit.resource, hit.label)} a hit?`}
            aria-expanded={showsWhy}
            onClick={() => setShowsWhy(!showsWhy)}
          >
            Why?
          </button>
        )}
      </div>
      {(isSnippetAName || synonyms.length > 0) && (
        <p class="quiet">
          Also {isSnippetAName && [marked(snippet), synonyms.length > 0 && ", "]}
          {synonyms.join(", ")}
        </p>
      )}
      {hasSnippet && !isSnippetAName ? (
        <p dir="auto">{marked(snippet)}</p>
      ) : (
        own?.description && (
          <p class="description" dir="auto">
            {own.description}
          </p>
        )
      )}
      {facts.length > 0 && (
        <dl>
          {facts.map(([label, values]) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd>
                <Values values={values} most={3} />
              </dd>
            </div>
          ))}
        </dl>
      )}
      {showsWhy && <WhyHit answer={answer} hit={hit} />}
    </li>
  );
}

export function HitList({ answer, details }: { answer: SearchAnswer; details: Details | undefined }): JSX.Element {
  return (
    <ol class="hits" aria-label="Hits" data-text={answer.text}>
      {answer.hits.map((hit) => {
        const key = keyOf(hit.resource);
        const own = details?.hits.get(key);
        const facts: [string, Value[]][] =
          answer.columns.length > 0
            ? answer.columns.map((column) => [columnTitle(column), shownValues(hit, column)])
            : (details?.properties ?? []).map(({ path, label }) => [label, own?.values.get(path) ?? []]);
        return (
          <Item key={key} hit={hit} answer={answer} own={own} facts={facts.filter(([, values]) => values.length > 0)} />
        );
      })}
    </ol>
  );
}
