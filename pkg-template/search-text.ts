// Writing a search from its parts. It needs no store, so a page can use it without the engine.
import type { SearchConstraint, SearchTree } from "./store/search.js";

/** A name as it must be typed: in quotes unless it is plain words. */
export function quoteName(name: string): string {
  const isPlain =
    /^[\p{L}\p{N}][\p{L}\p{N}_.'-]*( [\p{L}\p{N}_.'-]+)*$/u.test(name) &&
    !/(^| )(show|sort|limit|desc|not|kinds)( |$)/i.test(name);
  return isPlain ? name : `"${name.replace(/["\\”]/g, "\\$&")}"`;
}

function formatConstraints(constraints: SearchConstraint[]): string {
  const each = constraints.map(({ negated, path, operator, values, class: inner, constraints: nested }) => {
    const tested = nested ? [inner, formatConstraints(nested)].filter(Boolean).join(" ") : values?.join(" | ");
    const sign = operator === ":" || nested ? ":" : ` ${operator}`;
    return `${negated ? "not " : ""}${path}${tested ? `${sign} ${tested}` : ""}`;
  });
  return `[${each.join(", ")}]`;
}

/** The text of a search. It is the opposite of `parseSearch`. */
export function formatSearch({ kinds, class: name, constraints, show, sort, limit }: SearchTree): string {
  const parts = [
    kinds && "kinds of",
    name,
    constraints.length > 0 && formatConstraints(constraints),
    show.length > 0 && `show ${show.join(", ")}`,
    sort && `sort ${sort.path}${sort.descending ? " desc" : ""}`,
    limit !== undefined && `limit ${limit}`,
  ];
  return parts.filter(Boolean).join(" ");
}
