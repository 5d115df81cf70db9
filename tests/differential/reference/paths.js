// Property paths, by SPARQL 1.1, 18.4.
import { unique } from "../terms.js";

export const nodesOf = (graph) => unique(graph.flatMap(([s, , o]) => [s, o]));
const swap = (pairs) => pairs.map(([start, end]) => [end, start]);

/** The pairs of nodes that a path joins in `context.graph`. `start` and `end` are terms, or undefined for variables. */
export function pairsOf(path, start, end, context) {
  const { graph, budget } = context;
  budget.spend(graph.length);
  const links = (accepts, from, to) =>
    graph.filter(([s, p, o]) => accepts(p) && (!from || s === from) && (!to || o === to)).map(([s, , o]) => [s, o]);
  if (typeof path === "string") return links((predicate) => predicate === path, start, end);
  if (path.op === "!") {
    const forward = path.set.filter((name) => name[0] !== "^");
    const backward = path.set.filter((name) => name[0] === "^").map((name) => name.slice(1));
    const others = (set, from, to) => (set.length ? links((predicate) => !set.includes(predicate), from, to) : []);
    return [...others(forward, start, end), ...swap(others(backward, end, start))];
  }
  const [first, second] = path.args;
  if (path.op === "^") return swap(pairsOf(first, end, start, context));
  if (path.op === "|") return [...pairsOf(first, start, end, context), ...pairsOf(second, start, end, context)];
  if (path.op === "/") {
    const [left, right] = [pairsOf(first, start, undefined, context), pairsOf(second, undefined, end, context)];
    budget.spend(left.length * right.length);
    return left.flatMap(([from, middle]) => right.filter((pair) => pair[0] === middle).map((pair) => [from, pair[1]]));
  }

  // What remains is *, + and ?.
  if (!start && end) return swap(pairsOf({ op: path.op, args: [{ op: "^", args: [first] }] }, end, start, context));
  const step = (from) => pairsOf(first, from, undefined, context).map((pair) => pair[1]);
  return (start ? [start] : nodesOf(graph)).flatMap((from) => {
    const reached = new Set(path.op === "+" ? step(from) : [from, ...step(from)]);
    if (path.op !== "?") for (const node of reached) for (const next of step(node)) reached.add(next);
    return [...reached].filter((node) => !end || node === end).map((node) => [from, node]);
  });
}
