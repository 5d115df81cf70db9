// Finding a resource by its label.

import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ReadingStore } from "trefoil/pages";
import { nameOf } from "#display/names";
import { keyOf } from "../route";
import { useWorkspace } from "../workspace/context";
import { Combobox, type Suggestion } from "./combobox";

const MOST = 10;

/** What tells two resources of one name apart: a superclass, or else a class. */
async function kindOf(store: ReadingStore, resource: RDF.Term, languages: string[]): Promise<string> {
  const [kind] = [
    ...(await store.superclasses(resource, { direct: true, skos: true })),
    ...(await store.classesOf(resource, { direct: true })),
  ];
  return kind ? nameOf(kind, await store.label(kind, { languages })) : "";
}

async function byLabel(store: ReadingStore, text: string, onlyClasses: boolean): Promise<RDF.Term[]> {
  const labelled = await store.find(text, { method: "prefix", limit: 4 * MOST });
  // A class without a label is known to the search by its local name.
  const { items } = await store.complete(text, undefined, { limit: 3 });
  const searches = await Promise.allSettled(items.map((item) => store.search(item.text, { limit: 0 })));
  const named = searches.flatMap((search) =>
    search.status === "fulfilled" ? (search.value.resolved[0]?.terms ?? []) : [],
  );
  const all = [
    ...new Map([...labelled.slice(0, MOST - 3), ...named, ...labelled].map((term) => [keyOf(term), term])).values(),
  ];
  const fits = await Promise.all(all.map((term) => !onlyClasses || store.isClass(term)));
  return all.filter((_, at) => fits[at]).slice(0, MOST);
}

interface Props {
  label: string;
  onlyClasses?: boolean;
  /** What the field starts with. If this is given, the field also keeps the choice. */
  initial?: string;
  onPick(resource: RDF.Term): void;
  onInput?(text: string): void;
}

export function Finder({ label, onlyClasses = false, initial, onPick, onInput }: Props): JSX.Element {
  const { languages } = useWorkspace();
  const [text, setText] = useState(initial ?? "");
  const suggest = async (store: ReadingStore, typed: string): Promise<Suggestion[]> => {
    const found = typed.trim() ? await byLabel(store, typed.trim(), onlyClasses) : [];
    const [labels, kinds] = await Promise.all([
      store.labels(found, { languages }),
      Promise.all(found.map((term) => kindOf(store, term, languages))),
    ]);
    const choose = (at: number): void => {
      setText(initial === undefined ? "" : (labels[at] as string));
      onPick(found[at] as RDF.Term);
    };
    return found.map((term, at) => ({
      label: nameOf(term, labels[at] as string),
      note: kinds[at],
      choose: () => choose(at),
    }));
  };
  return (
    <Combobox
      label={label}
      placeholder={label}
      value={text}
      suggest={suggest}
      onInput={(typed) => {
        setText(typed);
        onInput?.(typed);
      }}
    />
  );
}
