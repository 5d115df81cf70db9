// What the diagram shows: a start, and the relations that have been expanded from it.

import type * as RDF from "@rdfjs/types";
import type { ReadingStore } from "trefoil/pages";
import { nameOf, propertyInWords } from "#display/names";
import { groupsOf } from "../read/groups";
import { keyOf } from "../route";

/** How many values of one relation are drawn at first, and are added by each "more". */
export const CAP = 6;

interface Source {
  store: ReadingStore;
  languages: string[];
  signal?: AbortSignal;
}

export interface Relation {
  /** Unique in the diagram. */
  id: string;
  predicate: RDF.Term;
  label: string;
  isOutgoing: boolean;
  count: number;
}

/** How many values are drawn, by the id of a relation. */
export type Expansion = ReadonlyMap<string, number>;

export interface Node {
  id: string;
  kind: "resource" | "literal" | "more";
  label: string;
  /** The nodes that were first reached from this one. */
  children: Node[];
  resource?: RDF.Term;
  /** For a "more" node, the relation whose further values it reveals. */
  relation?: string;
  /** Whether its arrow points at the node that it was reached from. */
  isIncoming?: boolean;
}

export interface Graph {
  root: Node;
  nodes: Node[];
  edges: { id: string; source: string; target: string; label: string }[];
}

export async function relationsOf({ store, languages, signal }: Source, term: RDF.Term): Promise<Relation[]> {
  const each = [true, false].map(async (isOutgoing) => {
    const groups = await groupsOf(store, isOutgoing ? { subject: term } : { object: term }, 50, signal);
    const labels = await store.labels(
      groups.map(({ predicate }) => predicate),
      { languages },
    );
    return groups.map(({ predicate, total }, at) => ({
      id: JSON.stringify([keyOf(term), predicate.value, isOutgoing]),
      predicate,
      label: propertyInWords(labels[at] as string),
      isOutgoing,
      count: total,
    }));
  });
  return (await Promise.all(each)).flat();
}

export async function buildGraph(data: Source, start: RDF.Term, expansion: Expansion): Promise<Graph> {
  const { store, languages } = data;
  const root: Node = {
    id: `r ${keyOf(start)}`,
    kind: "resource",
    label: nameOf(start, await store.label(start, { languages })),
    children: [],
    resource: start,
  };
  const [nodes, edges] = [new Map([[root.id, root]]), new Map<string, Graph["edges"][number]>()];
  const expanded = new Set([...expansion.keys()].map((id) => JSON.parse(id)[0]));
  // Breadth first: the loop also visits the nodes that it appends.
  for (const from of nodes.values()) {
    if (!from.resource || !expanded.has(keyOf(from.resource))) continue;
    for (const { id: relation, predicate, label, isOutgoing, count } of await relationsOf(data, from.resource)) {
      const limit = expansion.get(relation);
      if (!limit) continue;
      const ends = (await store.triples({ [isOutgoing ? "subject" : "object"]: from.resource, predicate, limit })).map(
        (quad) => (isOutgoing ? quad.object : quad.subject),
      );
      const reached = (await store.labels(ends, { languages })).map((text, at): Node => {
        const end = ends[at] as RDF.Term;
        return end.termType === "Literal" || end.termType === "Quad"
          ? { id: `l ${relation} ${at}`, kind: "literal", label: text, children: [] }
          : { id: `r ${keyOf(end)}`, kind: "resource", label: nameOf(end, text), children: [], resource: end };
      });
      if (count > limit)
        reached.push({
          id: `m ${relation}`,
          kind: "more",
          label: `${(count - limit).toLocaleString("en")} more`,
          children: [],
          relation,
        });
      for (const node of reached) {
        if (!nodes.has(node.id)) {
          nodes.set(node.id, Object.assign(node, { isIncoming: !isOutgoing }));
          from.children.push(node);
        }
        const [source, target] = isOutgoing ? [from.id, node.id] : [node.id, from.id];
        const id = JSON.stringify([source, predicate.value, target]);
        edges.set(id, { id, source, target, label });
      }
    }
  }
  return { root, nodes: [...nodes.values()], edges: [...edges.values()] };
}
