// Browsing: the page of one resource, and the tree of classes beside it.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ReadingStore } from "trefoil/pages";
import { keyOf, navigate, type Route, resourceOf } from "../route";
import "../styles/browse.css";
import { isStandard } from "../read/vocabulary";
import { Finder } from "../ui/finder";
import { onDemand } from "../ui/on-demand";
import { useIsWide } from "../ui/screen";
import { useAnswer, useWorkspace } from "../workspace/context";
import { type Mode, ResourceView } from "./resource";
import { ClassTree } from "./tree";

/** The tree counts the members of every root. On pages with more triples than this, it waits to be asked for. */
const SMALL = 20_000;

const NewResource = onDemand(async () => (await import("../edit/new-resource")).NewResource);

/** The way down the tree to a resource or, if it is no class or concept, to its most specific class. */
async function pathInTree(store: ReadingStore, term: RDF.Term, signal: AbortSignal): Promise<RDF.Term[]> {
  const options = { direct: true, skos: true, signal };
  const [above, below, members, types, isClass] = await Promise.all([
    store.superclasses(term, options),
    store.subclasses(term, options),
    store.instanceCount(term, options),
    store.classesOf(term, options),
    store.isClass(term),
  ]);
  const isInTree = above.length + below.length + members > 0 || (isClass && types.every(isStandard));
  const sizes = isInTree ? [] : await Promise.all(types.map((type) => store.instanceCount(type, { signal })));
  const place = isInTree ? term : types[sizes.indexOf(Math.min(...sizes))];
  return place ? store.classPath(place, { skos: true, signal }) : [];
}

function Classes({ resource, onPick }: { resource: string | undefined; onPick(term: RDF.Term): void }): JSX.Element {
  const { value: path = [] } = useAnswer(
    async (store, signal) => (resource === undefined ? [] : pathInTree(store, resourceOf(resource), signal)),
    [resource],
  );
  return (
    <>
      <ClassTree path={path} onPick={onPick} />
      <NewResource type={path.at(-1)} />
    </>
  );
}

export function BrowseView({ route: { resource } }: { route: Route }): JSX.Element {
  const { isReady, pages, size } = useWorkspace();
  const isWide = useIsWide();
  const [mode, setMode] = useState<Mode>("article");
  const [wantsTree, setWantsTree] = useState<boolean>();
  const hasTree = resource === undefined || (wantsTree ?? (isWide && isReady && (!pages || size <= SMALL)));
  const open = (term: RDF.Term): void => navigate({ resource: keyOf(term) });
  const pick = (term: RDF.Term): void => {
    // On a phone the tree makes way for the article.
    setWantsTree(isWide);
    open(term);
  };
  return (
    <div class="split browse">
      {resource === undefined ? (
        <p class="empty">Choose a class in the tree, or find anything by its label.</p>
      ) : (
        <ResourceView key={resource} term={resourceOf(resource)} mode={mode} onMode={setMode} />
      )}
      <section class="panel classes" aria-label="Classes">
        <Finder label="Find by label" onPick={open} />
        {resource !== undefined && (
          <button type="button" class="plain" onClick={() => setWantsTree(!hasTree)}>
            {hasTree ? "Hide the tree of classes" : "Show the tree of classes"}
          </button>
        )}
        {hasTree && <Classes resource={resource} onPick={pick} />}
      </section>
    </div>
  );
}
