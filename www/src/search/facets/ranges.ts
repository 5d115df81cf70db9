// The ends of a range, as a search writes them, in words.
import { figure } from "../../ui/numbers";
import { unquoted } from "../naming";

/** A number of four digits may be a year, and so gets no separator. */
export const rangeEnd = (end: string): string => (/^-?\d{5,15}$/.test(end) ? figure(Number(end)) : unquoted(end));

export function rangeInWords(from: string | undefined, to: string | undefined): string {
  if (from && to) return `${rangeEnd(from)} to under ${rangeEnd(to)}`;
  return from ? `${rangeEnd(from)} or more` : `under ${rangeEnd(to ?? "")}`;
}
