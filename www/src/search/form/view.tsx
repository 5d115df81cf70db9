// The search as a form. It is drawn from the text, and each change writes the text anew.

import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { SearchConstraint, SearchTree } from "trefoil";
import { formatSearch, type ReadingStore } from "trefoil/pages";
import { inWords, propertyInWords } from "#display/names";
import { ClassTree } from "../../browse/tree";
import { Dialog } from "../../ui/dialog";
import { Finder } from "../../ui/finder";
import { figure } from "../../ui/numbers";
import { useAnswer, useWorkspace } from "../../workspace/context";
import type { Synonyms } from "../answer";
import { columnTitle, isSamePath, nameOfClass, unquoted } from "../naming";
import { Condition } from "./condition";
import "../../styles/search-form.css";

interface Props {
  text: string;
  thesaurus: Synonyms;
  onChange(text: string): void;
}

const BLANK: SearchTree = { kinds: false, class: "", constraints: [], show: [] };
const TICKS = 12;

/** The tree of a search, how its head is written for completion, and the properties that apply. */
async function examine(store: ReadingStore, text: string, thesaurus: Synonyms, languages: string[]) {
  if (!text.trim()) return { tree: BLANK, head: "", label: "", properties: [] };
  const tree = await store.parseSearch(text);
  let head = formatSearch({ ...BLANK, kinds: tree.kinds, class: tree.class });
  const [meaning] = (await store.search(head, { languages, thesaurus, limit: 0, related: false })).resolved.filter(
    ({ role }) => role === "class",
  );
  if (meaning?.by === "thesaurus")
    head = formatSearch({ ...BLANK, kinds: tree.kinds, class: `<${meaning.terms[0]?.value}>` });
  const { items } = await store.complete(`${head} [`, undefined, { languages, limit: 200 });
  const name = tree.class === "*" ? "Anything" : unquoted(tree.class);
  return { tree, head, label: (meaning?.by === "iri" && meaning.labels[0]) || name, properties: items };
}

export function GuidedForm({ text, thesaurus, onChange }: Props): JSX.Element {
  const workspace = useWorkspace();
  const [isChoosing, setChoosing] = useState(false);
  const [showsAll, setShowsAll] = useState(false);
  const { value } = useAnswer((store) => examine(store, text, thesaurus, workspace.languages), [text, thesaurus]);
  const { tree = BLANK, head = "", label = "", properties = [] } = value ?? {};
  const change = (changes: Partial<SearchTree>): void => onChange(formatSearch({ ...tree, ...changes }));
  const setConstraint = (at: number, ...replacement: SearchConstraint[]): void =>
    change({ constraints: tree.constraints.toSpliced(at, 1, ...replacement) });
  const pick = async (term: RDF.Term): Promise<void> => {
    setChoosing(false);
    const [name, members] = await Promise.all([
      nameOfClass(workspace.store, term, workspace.languages),
      workspace.store.instanceCount(term),
    ]);
    onChange(formatSearch({ ...BLANK, class: name, kinds: members === 0 }));
  };
  const isShown = (path: string): boolean => tree.show.some((shown) => isSamePath(shown, path));
  const offered = properties.map((item) => item.text).filter((path, at) => showsAll || at < TICKS || isShown(path));
  const columns = [...offered, ...tree.show.filter((path) => !offered.some((other) => isSamePath(other, path)))];
  return (
    <section class="panel form" aria-label="Advanced search">
      <fieldset>
        <legend>Find</legend>
        <button type="button" class="picker" aria-haspopup="dialog" onClick={() => setChoosing(true)}>
          <span>{inWords(label) || "Choose a class"}</span>
          {label && <span class="quiet">Change class</span>}
        </button>
        {label && (
          <label class="tick">
            <input type="checkbox" checked={tree.kinds} onChange={() => change({ kinds: !tree.kinds })} /> Its kinds,
            not its members
          </label>
        )}
      </fieldset>
      {label && (
        <>
          <fieldset>
            <legend>Where</legend>
            {tree.constraints.map((constraint, at) => (
              <Condition
                key={`${at} ${constraint.path}`}
                head={head}
                constraint={constraint}
                onChange={(...replacement) => setConstraint(at, ...replacement)}
              />
            ))}
            <select
              aria-label="Add a condition"
              value=""
              onChange={({ currentTarget }) => {
                setConstraint(tree.constraints.length, { negated: false, path: currentTarget.value });
                currentTarget.value = "";
              }}
            >
              <option value="">Add a condition…</option>
              {properties.map((item) => (
                <option key={item.text} value={item.text}>
                  {propertyInWords(item.label)} ({figure(item.count)})
                </option>
              ))}
            </select>
          </fieldset>
          <fieldset>
            <legend>Show</legend>
            <div class="ticks">
              {columns.map((path) => (
                <label key={path} class="tick">
                  <input
                    type="checkbox"
                    checked={isShown(path)}
                    onChange={() =>
                      change({
                        show: isShown(path)
                          ? tree.show.filter((shown) => !isSamePath(shown, path))
                          : [...tree.show, path],
                      })
                    }
                  />
                  {columnTitle(path)}
                </label>
              ))}
            </div>
            {offered.length < properties.length && (
              <button type="button" class="plain" onClick={() => setShowsAll(true)}>
                All {properties.length} properties
              </button>
            )}
          </fieldset>
        </>
      )}
      {isChoosing && (
        <Dialog title="Choose a class" onClose={() => setChoosing(false)}>
          <Finder label="Find a class by name" onlyClasses onPick={pick} />
          <ClassTree onPick={pick} />
        </Dialog>
      )}
    </section>
  );
}
