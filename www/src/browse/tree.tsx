// The tree of classes. A level is fetched when it is opened, a page at a time, so a cycle does no harm.

import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { ClassNode } from "trefoil";
import type { ReadingStore } from "trefoil/pages";
import { isCode, nameOf } from "#display/names";
import { isStandard } from "../read/vocabulary";
import "../styles/tree.css";
import { figure } from "../ui/numbers";
import { useAnswer, useWorkspace } from "../workspace/context";

const [FIRST_PAGE, NEXT_PAGES] = [30, 100];

interface Props {
  /** The classes from the root down to this level. */
  above: RDF.Term[];
  /** The rest of the way to the class that is to be shown. */
  path: RDF.Term[];
  onPick(term: RDF.Term): void;
}

async function nodeOf(
  store: ReadingStore,
  term: RDF.Term,
  options: { languages: string[]; signal: AbortSignal },
): Promise<ClassNode> {
  const [label, instances, { total }] = await Promise.all([
    store.label(term, options),
    store.instanceCount(term, { signal: options.signal }),
    store.classTree(term, { ...options, skos: true, limit: 0 }),
  ]);
  return { class: term, label, instances, children: total };
}

/** Classes such as `owl:Restriction`, and those with only a code for a name, come after the subject matter. */
const rankOf = (node: ClassNode): number => Number(isStandard(node.class) || isCode(node.label));

function Branch({ node, above, path, onPick }: Props & { node: ClassNode }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const name = useRef<HTMLButtonElement>(null);
  const [isCurrent, isRepeated] = [path.length === 1, above.some((term) => term.equals(node.class))];
  useEffect(() => {
    if (path.length > 0) setOpen(true);
    const [row, tree] = [name.current?.getBoundingClientRect(), name.current?.closest(".tree")];
    const box = tree?.getBoundingClientRect();
    if (isCurrent && row && box && (row.top < box.top || row.bottom > box.bottom))
      tree?.scrollBy(0, row.top - box.top - box.height / 2);
  }, [path.at(-1)?.value]);
  const label = nameOf(node.class, node.label);
  const canOpen = node.children > 0 && !isRepeated;
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    if (key === "ArrowRight" || key === "ArrowLeft") setOpen(key === "ArrowRight");
  };
  return (
    <li>
      <div class="row">
        {canOpen ? (
          <button
            type="button"
            class="twist"
            aria-expanded={isOpen}
            aria-label={`Subclasses of ${label}`}
            onClick={() => setOpen(!isOpen)}
          />
        ) : (
          <span class="twist" />
        )}
        <button
          type="button"
          class="name"
          ref={name}
          title={label}
          aria-current={isCurrent || undefined}
          onClick={() => onPick(node.class)}
          onKeyDown={onKeyDown}
        >
          {label}
        </button>
        {isRepeated && (
          <span class="badge" title="This class is also above itself">
            cycle
          </span>
        )}
        {node.instances > 0 && (
          <span class="count" title="Members, with those of its subclasses">
            {figure(node.instances)}
          </span>
        )}
      </div>
      {canOpen && isOpen && <Level above={[...above, node.class]} path={path.slice(1)} onPick={onPick} />}
    </li>
  );
}

function Level({ above, path, onPick }: Props): JSX.Element {
  const { languages } = useWorkspace();
  const [limit, setLimit] = useState(FIRST_PAGE);
  const [parent, wanted] = [above.at(-1), path[0]];
  const { value, error } = useAnswer(
    async (store, signal) => {
      const { total, nodes } = await store.classTree(parent, {
        languages,
        signal,
        skos: true,
        largestFirst: !parent,
        limit,
      });
      nodes.sort((one, other) => rankOf(one) - rankOf(other));
      const isMissing = wanted && !nodes.some((node) => node.class.equals(wanted));
      return { total, nodes: isMissing ? [await nodeOf(store, wanted, { languages, signal }), ...nodes] : nodes };
    },
    [limit, wanted?.value],
  );
  if (!value) return <p class="quiet">{error?.message ?? "…"}</p>;
  if (value.total === 0) return <p class="quiet">This data has no classes.</p>;
  return (
    <ul>
      {value.nodes.map((node) => (
        <Branch
          key={node.class.value}
          node={node}
          above={above}
          path={node.class.equals(wanted) ? path : []}
          onPick={onPick}
        />
      ))}
      {value.nodes.length < value.total && (
        <li>
          <button type="button" class="plain" onClick={() => setLimit(limit + NEXT_PAGES)}>
            {figure(value.total - value.nodes.length)} more
          </button>
        </li>
      )}
    </ul>
  );
}

/** The arrow keys move between the names, and open and close a class. */
function moveFocus(event: KeyboardEvent): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const names = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>(".name, .plain")];
  if (!step) return;
  event.preventDefault();
  names[names.indexOf(event.target as HTMLElement) + step]?.focus();
}

export function ClassTree({ path = [], onPick }: { path?: RDF.Term[]; onPick(term: RDF.Term): void }): JSX.Element {
  return (
    <nav class="tree" aria-label="Class tree" onKeyDown={moveFocus}>
      <Level above={[]} path={path} onPick={onPick} />
    </nav>
  );
}
