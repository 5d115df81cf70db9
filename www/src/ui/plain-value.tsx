// A value as hits and articles show it. The triples and a query's answers show it as it is stored.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { TermView } from "./link";

export function PlainValue({ term, label }: { term: RDF.Term; label?: string | undefined }): JSX.Element {
  if (term.termType !== "Literal") return <TermView term={term} label={label} />;
  const { value, datatype, language } = term;
  if (datatype.value.endsWith("#boolean") && /^(true|false|0|1)$/.test(value))
    return <>{/true|1/.test(value) ? "yes" : "no"}</>;
  const [, day, time, zone = ""] =
    (datatype.value.endsWith("#dateTime") && /^(.+)T(\d\d:\d\d)[\d:.]*(Z|[+-].+)?$/.exec(value)) || [];
  // Data that knows only the day often gives it with midnight.
  if (day)
    return <span title={value}>{time === "00:00" ? day : `${day} ${time} ${zone.replace("Z", "UTC")}`.trim()}</span>;
  return (
    <span lang={language || undefined}>
      <TermView term={term} />
    </span>
  );
}
