// Writing a search from its parts. It needs no store, so a page can use it without the engine.
import type { SearchConstraint, SearchOrder, SearchTree } from "./store/search.js";

/** A name as it must be typed: in quotes unless it is plain words. */
export function quoteName(name: string): string {
  const isPlain =
    /^[\p{L}\p{N}][\p{L}\p{N}_.'-]*( [\p{L}\p{N}_.'-]+)*$/u.test(name) &&
    !/(^| )(show|sort|limit|desc|not|kinds)( |$)/i.test(name);
  return isPlain ? name : `"${name.replace(/["\\”]/g, "\\$&")}"`;
}

const spaced = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(" ");

function formatOrder({ sort, limit, withTies }: SearchOrder): string {
  return spaced(
    sort && `sort ${sort.path}`,
    sort?.descending && "desc",
    limit !== undefined && spaced(`limit ${limit}`, sort && withTies && "with ties"),
  );
}

function formatConstraint(constraint: SearchConstraint): string {
  const { negated, path, operator, values, class: inner, constraints: nested } = constraint;
  const tested = nested ? spaced(inner, formatConstraints(nested), formatOrder(constraint)) : values?.join(" | ");
  if (!tested) return spaced(negated && "not", path);
  return spaced(negated && "not", operator === ":" || nested ? `${path}:` : spaced(path, operator), tested);
}

function formatConstraints(constraints: SearchConstraint[]): string {
  return `[${constraints.map(formatConstraint).join(", ")}]`;
}

/** The text of a search. It is the opposite of `parseSearch`. */
export function formatSearch(search: SearchTree): string {
  const { kinds, class: name, constraints, show, narrowing = [] } = search;
  return spaced(
    kinds && "kinds of",
    name,
    constraints.length > 0 && formatConstraints(constraints),
    show.length > 0 && `show ${show.join(", ")}`,
    formatOrder(search),
    narrowing.length > 0 && formatConstraints(narrowing),
  );
}
