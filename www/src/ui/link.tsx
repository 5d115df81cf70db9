// Links within the page, and the one way in which data becomes a link out of it.

import type * as RDF from "@rdfjs/types";
import type { ComponentChildren, JSX } from "preact";
import { nameOf } from "#display/names";
import { addressOf, keyOf, navigate, type Route } from "../route";

interface Props {
  to: Partial<Route>;
  class?: string;
  title?: string;
  "aria-current"?: "page" | "true" | undefined;
  children: ComponentChildren;
}

export function Link({ to, ...rest }: Props): JSX.Element {
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(to);
  };
  return <a {...rest} href={addressOf(to)} onClick={follow} />;
}

/** Only a web address is a link. Any other IRI, such as a `javascript:` one, is text. */
export function Outside({ iri }: { iri: string }): JSX.Element {
  return /^https?:\/\//i.test(iri) ? (
    <a href={iri} target="_blank" rel="noopener noreferrer">
      {iri}
    </a>
  ) : (
    <span>{iri}</span>
  );
}

const LONGEST = 2000;

/** A resource by its label, as a link to its view, a literal as its text, or a triple term as its parts. */
export function TermView({ term, label }: { term: RDF.Term; label?: string | undefined }): JSX.Element {
  if (term.termType === "Quad")
    return (
      <span>
        « <TermView term={term.subject} /> · <TermView term={term.predicate} /> · <TermView term={term.object} /> »
      </span>
    );
  const whole = term.termType === "Literal" ? term.value : nameOf(term, label || term.value);
  const text = whole.length > LONGEST ? `${whole.slice(0, LONGEST)}…` : whole;
  if (term.termType !== "Literal")
    return (
      <Link to={{ view: "browse", resource: keyOf(term) }} title={keyOf(term)}>
        {text}
      </Link>
    );
  const isAmount = /#(integer|int|long|nonNegativeInteger)$/.test(term.datatype.value) && /^[1-9]\d{4,30}$/.test(text);
  return (
    <bdi class="literal" dir={term.direction || undefined}>
      {isAmount ? BigInt(text).toLocaleString("en") : text}
    </bdi>
  );
}
