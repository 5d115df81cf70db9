// Reduces a failing case to a small one that fails in the same way.
import { isValid } from "./syntax.js";

const LISTS = [
  "parts",
  "groups",
  "rows",
  "projection",
  "groupBy",
  "having",
  "order",
  "quads",
  "edits",
  "remove",
  "insert",
];
const OPTIONAL_FIELDS = ["distinct", "limit", "offset", "values", "with"];

const innerGroups = (part) =>
  [part.parts && part, part.group, part.select?.group, part.expression?.group, ...(part.groups ?? [])].filter(Boolean);

function* smallerLists(list, field) {
  const isShortest = field === "groups" && list.length === 1;
  if (LISTS.includes(field) && !isShortest) for (const index of list.keys()) yield list.toSpliced(index, 1);
  for (const [index, item] of list.entries()) {
    if (field === "parts") for (const group of innerGroups(item)) yield list.toSpliced(index, 1, ...group.parts);
    for (const less of smaller(item)) yield list.with(index, less);
  }
}

/** Each tree that is one step smaller than `node`, which is the value of `field` in its parent. */
function* smaller(node, field) {
  if (Array.isArray(node)) return yield* smallerLists(node, field);
  if (!node || typeof node !== "object") return;
  if (node.op && node.op !== "aggregate") yield* node.args ?? [];
  if (field === "dataset" && Object.keys(node).length) yield {};
  for (const name of OPTIONAL_FIELDS) if (node[name] !== undefined) yield { ...node, [name]: undefined };
  for (const [name, child] of Object.entries(node))
    for (const less of smaller(child, name)) yield { ...node, [name]: less };
}

/** The smallest case found, and its verdict. */
export async function shrink(testCase, verdict, verdictOf) {
  for (const less of smaller(testCase)) {
    const other = isValid(less) && (await verdictOf(less));
    if (other.kind === verdict.kind) return shrink(less, other, verdictOf);
  }
  return [testCase, verdict];
}
