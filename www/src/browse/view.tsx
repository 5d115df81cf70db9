// Browsing: the tree of classes beside one resource.
import type { JSX } from "preact";
import { NewResource } from "../edit/new-resource";
import { keyOf, navigate, type Route, resourceOf } from "../route";
import { Finder } from "../ui/finder";
import { useAnswer } from "../workspace/context";
import { ResourceView } from "./resource";
import { ClassTree } from "./tree";

export function BrowseView({ route: { resource } }: { route: Route }): JSX.Element {
  // What is no class has its place in the tree at its class.
  const { value: path = [] } = useAnswer(async (store) => {
    if (resource === undefined) return [];
    const term = resourceOf(resource);
    const isInTree = (await store.isClass(term)) || (await store.superclasses(term, { direct: true, skos: true })).length > 0;
    const [place] = isInTree ? [term] : await store.classesOf(term, { direct: true });
    return place ? store.classPath(place, { skos: true }) : [];
  }, [resource]);
  return (
    <div class="split">
      <section class="panel classes" aria-label="Classes">
        <Finder label="Find by label" onPick={(term) => navigate({ resource: keyOf(term) })} />
        <ClassTree path={path} onPick={(term) => navigate({ resource: keyOf(term) })} />
        <NewResource type={path.at(-1)} />
      </section>
      {resource === undefined ? <p class="empty">Choose a class in the tree, or find anything by its label.</p> : <ResourceView key={resource} term={resourceOf(resource)} />}
    </div>
  );
}
