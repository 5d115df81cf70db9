// The diagram, with a panel that makes every pointer action available by keyboard.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { keyOf, navigate, type Route, resourceOf } from "../route";
import "../styles/diagram.css";
import { download } from "../ui/download";
import { Finder } from "../ui/finder";
import { Link } from "../ui/link";
import { counted, figure } from "../ui/numbers";
import { useAnswer, useWorkspace } from "../workspace/context";
import { Drawing } from "./drawing";
import { buildGraph, CAP, type Expansion, type Relation, relationsOf } from "./graph";

/** A resource with more relations than this starts with only the first ones expanded. */
const FIRST_RELATIONS = 10;

const opened = (relations: Relation[]): [string, number][] =>
  relations.slice(0, FIRST_RELATIONS).map(({ id }) => [id, CAP]);

function Diagram({ start }: { start: RDF.Term }): JSX.Element {
  const { store, languages } = useWorkspace();
  const [expansion, setExpansion] = useState<Expansion>(new Map());
  const [chosenId, setChosenId] = useState("");
  const { value: graph, error } = useAnswer(
    (_, signal) => buildGraph({ store, languages, signal }, start, expansion),
    [expansion],
  );
  const chosen = graph?.nodes.find((node) => node.id === chosenId) ?? graph?.root;
  const { value: relations = [] } = useAnswer(
    (_, signal) => relationsOf({ store, languages, signal }, chosen?.resource ?? start),
    [chosen?.id],
  );
  const expand = (changes: [string, number][]): void =>
    setExpansion((earlier) => new Map([...new Map([...earlier, ...changes])].filter(([, limit]) => limit > 0)));
  const showMore = (relation: string): void => expand([[relation, (expansion.get(relation) ?? 0) + 2 * CAP]]);

  const [canvas, drawing, onTap] = [
    useRef<HTMLDivElement>(null),
    useRef<Drawing | undefined>(undefined),
    useRef((_: string): unknown => undefined),
  ];
  onTap.current = async (id) => {
    const node = graph?.nodes.find((other) => other.id === id);
    if (node?.relation) showMore(node.relation);
    if (!node?.resource) return;
    const own = await relationsOf({ store, languages }, node.resource);
    const isExpanded = own.some((relation) => expansion.has(relation.id));
    if (!isExpanded) expand(opened(own.filter((relation) => relation.isOutgoing)));
    else if (node === chosen) expand(own.map((relation) => [relation.id, 0]));
    setChosenId(id);
  };
  useEffect(() => {
    drawing.current = new Drawing(canvas.current as HTMLElement, (id) => onTap.current(id));
    void relationsOf({ store, languages }, start).then((own) => expand(opened(own)));
    return () => drawing.current?.destroy();
  }, []);
  useEffect(() => graph && drawing.current?.show(graph), [graph]);
  useEffect(() => chosen && drawing.current?.mark(chosen.id), [graph, chosen]);

  const summary = `${counted(graph?.nodes.length ?? 0, "node")} and ${counted(graph?.edges.length ?? 0, "arrow")}`;
  return (
    <div class="split">
      <section class="panel relations" aria-label="Relations">
        <Finder label="Start at another resource" onPick={(term) => navigate({ resource: keyOf(term) })} />
        <fieldset>
          <legend>Relations of</legend>
          <select aria-label="Node" value={chosen?.id} onChange={(event) => setChosenId(event.currentTarget.value)}>
            {graph?.nodes
              .filter((node) => node.resource)
              .map(({ id, label }) => (
                <option key={id} value={id}>
                  {label}
                </option>
              ))}
          </select>
          {relations.map(({ id, label, isOutgoing, count }) => (
            <div key={id} class="relation">
              <label class="tick">
                <input
                  type="checkbox"
                  checked={expansion.has(id)}
                  onChange={() => expand([[id, expansion.has(id) ? 0 : CAP]])}
                />
                {label} {!isOutgoing && <span class="badge">incoming</span>}
              </label>
              {(expansion.get(id) ?? count) < count && (
                <button type="button" class="plain" aria-label={`More of ${label}`} onClick={() => showMore(id)}>
                  More
                </button>
              )}
              <span class="count">{figure(count)}</span>
            </div>
          ))}
        </fieldset>
        {chosen?.resource && (
          <Link to={{ view: "browse", resource: keyOf(chosen.resource) }}>Browse {chosen.label}</Link>
        )}
      </section>
      <div>
        <div class="heading">
          <span class="quiet" role="status">
            {error?.message ?? `${summary}. Click a resource to expand it, and again to collapse it.`}
          </span>
          <div class="actions">
            <button type="button" aria-label="Zoom out" onClick={() => drawing.current?.zoom(0.8)}>
              −
            </button>
            <button type="button" aria-label="Zoom in" onClick={() => drawing.current?.zoom(1.25)}>
              +
            </button>
            <button type="button" onClick={() => drawing.current?.fit()}>
              Fit
            </button>
            <button type="button" onClick={() => drawing.current && download("diagram.png", drawing.current.image())}>
              Save as image
            </button>
          </div>
        </div>
        <div class="canvas" ref={canvas} role="img" aria-label={`A diagram of ${graph?.root.label}, with ${summary}`} />
      </div>
    </div>
  );
}

export function DiagramView({ route }: { route: Route }): JSX.Element | null {
  const { collection } = useWorkspace();
  // Without a choice it starts at the first hit of the search, or else at any subject.
  const { value: start } = useAnswer(
    async (store, signal) => {
      if (route.resource !== undefined) return resourceOf(route.resource);
      const hit = await store
        .ask(route.q ?? collection?.searches?.[0] ?? "", { limit: 1, related: false, signal })
        .then(
          (result) => result.hits[0],
          () => undefined,
        );
      return hit?.resource ?? (await store.triples({ limit: 1 }))[0]?.subject;
    },
    [route.resource],
  );
  return start ? <Diagram key={keyOf(start)} start={start} /> : null;
}
