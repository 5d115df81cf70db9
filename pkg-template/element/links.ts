// Where a hit leads.
import { decoded } from "../display/names.js";
import type { Hit } from "../index.js";

/** The address of a hit's page, which may be relative, or nothing for no link. */
export type HitHref = (hit: Hit) => string | null | undefined;

export const ownIri: HitHref = ({ resource }) => (/^https?:\/\//i.test(resource.value) ? resource.value : undefined);

/** Fills `{iri}`, `{id}` and `{label}` in. A blank node has no lasting name, and so no page. */
export function fromTemplate(template: string): HitHref {
  return ({ resource, label }) => {
    if (resource.termType !== "NamedNode") return undefined;
    const id = decoded(resource.value.split(/[/#:]/).findLast(Boolean) ?? "");
    const values: Record<string, string> = { iri: resource.value, id, label };
    return template.replace(/\{(iri|id|label)\}/g, (_, name: string) => encodeURIComponent(values[name] as string));
  };
}

/** Only a web address is a link. Any other, such as a `javascript:` one, is dropped. */
export function webAddress(href: string | null | undefined): string | undefined {
  if (!href || !URL.canParse(href, document.baseURI)) return undefined;
  return /^https?:$/.test(new URL(href, document.baseURI).protocol) ? href : undefined;
}
