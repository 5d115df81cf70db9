// The search as a form. It is drawn from the text, and each change writes the text anew.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { SearchConstraint, SearchTree } from "trefoil";
import { type AsyncStore, formatSearch } from "trefoil/worker";
import { ClassTree } from "../browse/tree";
import { Dialog } from "../ui/dialog";
import { Finder } from "../ui/finder";
import { figure } from "../ui/numbers";
import { LANGUAGES, useAnswer, useWorkspace } from "../workspace/context";
import { Condition } from "./condition";
import { isSamePath, nameOfClass, unquoted } from "./naming";

interface Props {
  text: string;
  thesaurus: AsyncStore | undefined;
  onChange(text: string): void;
}

const BLANK: SearchTree = { kinds: false, class: "", constraints: [], show: [] };
const TICKS = 12;

/** The tree of a search, how its head is written for completion, and the properties that apply. */
async function examine(store: AsyncStore, text: string, thesaurus: AsyncStore | undefined) {
  if (!text.trim()) return { tree: BLANK, head: "", label: "", properties: [] };
  const tree = await store.parseSearch(text);
  let head = formatSearch({ ...BLANK, kinds: tree.kinds, class: tree.class });
  const [meaning] = (await store.search(head, { ...LANGUAGES, thesaurus, limit: 0 })).resolved;
  if (meaning?.by === "thesaurus")
    head = formatSearch({ ...BLANK, kinds: tree.kinds, class: `<${meaning.terms[0]?.value}>` });
  const { items } = await store.complete(`${head} [`, undefined, { ...LANGUAGES, limit: 200 });
  return { tree, head, label: (meaning?.by === "iri" && meaning.labels[0]) || unquoted(tree.class), properties: items };
}

export function GuidedForm({ text, thesaurus, onChange }: Props): JSX.Element {
  const workspace = useWorkspace();
  const [isChoosing, setChoosing] = useState(false);
  const [showsAll, setShowsAll] = useState(false);
  const [startsOpen] = useState(() => matchMedia("(min-width: 800px)").matches);
  const { value } = useAnswer((store) => examine(store, text, thesaurus), [text, thesaurus]);
  const { tree = BLANK, head = "", label = "", properties = [] } = value ?? {};
  const change = (changes: Partial<SearchTree>): void => onChange(formatSearch({ ...tree, ...changes }));
  const setConstraint = (at: number, ...replacement: SearchConstraint[]): void =>
    change({ constraints: tree.constraints.toSpliced(at, 1, ...replacement) });
  const pick = async (term: RDF.Term): Promise<void> => {
    setChoosing(false);
    const [name, members] = await Promise.all([
      nameOfClass(workspace.store, term),
      workspace.store.instanceCount(term),
    ]);
    onChange(formatSearch({ ...BLANK, class: name, kinds: members === 0 }));
  };
  const isShown = (path: string): boolean => tree.show.some((shown) => isSamePath(shown, path));
  const offered = properties.map((item) => item.text).filter((path, at) => showsAll || at < TICKS || isShown(path));
  const columns = [...offered, ...tree.show.filter((path) => !offered.some((other) => isSamePath(other, path)))];
  return (
    <details class="panel form" open={startsOpen}>
      <summary>Build the search</summary>
      <fieldset>
        <legend>Find</legend>
        <button type="button" class="picker" aria-haspopup="dialog" onClick={() => setChoosing(true)}>
          <span>{label || "Choose a class"}</span>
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
                  {item.label} ({figure(item.count)})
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
                  {unquoted(path)}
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
    </details>
  );
}
