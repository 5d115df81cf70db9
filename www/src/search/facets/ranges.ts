// The ends of a range, as a search writes them, in words.
import { figure } from "../../ui/numbers";
import { unquoted } from "../naming";

/** The start of a month or a day, such as `1882-07`. */
function dateAt(end: string | undefined): Date | undefined {
  const date = new Date(/^\d{4}-\d\d(-\d\d)?$/.test(end ?? "") ? (end as string) : Number.NaN);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

const isDay = (end: string): boolean => end.length > "1882-07".length;

export function rangeEnd(end: string): string {
  const format = { timeZone: "UTC", year: "numeric", month: "long", day: isDay(end) ? "numeric" : undefined } as const;
  // A number of four digits may be a year, and so gets no separator.
  return (
    dateAt(end)?.toLocaleDateString("en-GB", format) ?? (/^-?\d{5,15}$/.test(end) ? figure(Number(end)) : unquoted(end))
  );
}

/** Whether a range is just the month or the day that it starts with. */
function isOneUnit(from: string, to: string): boolean {
  const next = dateAt(from);
  if (isDay(from)) next?.setUTCDate(next.getUTCDate() + 1);
  else next?.setUTCMonth(next.getUTCMonth() + 1);
  return next?.getTime() === new Date(to).getTime();
}

export function rangeInWords(from: string | undefined, to: string | undefined): string {
  const [under, more] = dateAt(from) || dateAt(to) ? ["before", "later"] : ["under", "more"];
  if (from && to) return isOneUnit(from, to) ? rangeEnd(from) : `${rangeEnd(from)} to ${under} ${rangeEnd(to)}`;
  return from ? `${rangeEnd(from)} or ${more}` : `${under} ${rangeEnd(to ?? "")}`;
}
