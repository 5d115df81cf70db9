// Browsing: the tree of classes beside one resource.
import type { JSX } from "preact";
import { NewResource } from "../edit/new-resource";
import { keyOf, navigate, type Route, resourceOf } from "../route";
import { Finder } from "../ui/finder";
import { useAnswer } from "../workspace/context";
import { ResourceView } from "./resource";
import { ClassTree } from "./tree";

export function BrowseView({ route: { resource } }: { route: Route }): JSX.Element {
  // For a resource with no superclass or subclass, the tree shows its most specific class.
  const { value: path = [] } = useAnswer(
    async (store) => {
      if (resource === undefined) return [];
      const term = resourceOf(resource);
      const [above, below, members] = await Promise.all([
        store.superclasses(term, { direct: true, skos: true }),
        store.classTree(term, { skos: true, limit: 0 }),
        store.instanceCount(term),
      ]);
      const classes = above.length + below.total + members > 0 ? [] : await store.classesOf(term, { direct: true });
      const [sizes, isClass] = await Promise.all([
        Promise.all(classes.map((type) => store.instanceCount(type))),
        store.isClass(term),
      ]);
      const narrowest = classes[sizes.indexOf(Math.min(...sizes))];
      const isOnlyDeclared = isClass && classes.length === 1 && narrowest?.value.startsWith("http://www.w3.org/");
      const place = narrowest && !isOnlyDeclared ? narrowest : (isClass || above.length + below.total > 0) && term;
      return place ? store.classPath(place, { skos: true }) : [];
    },
    [resource],
  );
  return (
    <div class="split">
      <section class="panel classes" aria-label="Classes">
        <Finder label="Find by label" onPick={(term) => navigate({ resource: keyOf(term) })} />
        <ClassTree path={path} onPick={(term) => navigate({ resource: keyOf(term) })} />
        <NewResource type={path.at(-1)} />
      </section>
      {resource === undefined ? (
        <p class="empty">Choose a class in the tree, or find anything by its label.</p>
      ) : (
        <ResourceView key={resource} term={resourceOf(resource)} />
      )}
    </div>
  );
}
