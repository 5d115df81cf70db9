// Runs a query or an update on Trefoil, and holds the outcome against the reference.
// A verdict is `{ kind }`. If it is a fault, it also has what was `observed` and what is `right`.
import { isDeepStrictEqual as same } from "node:util";
import oxigraph from "oxigraph";
import { withPeer } from "./data.js";
import { answer, applyUpdate, compareKeys, contextOf, SUBSTITUTION } from "./reference/patterns.js";
import { Undecided } from "./reference/undecided.js";
import { columnsOf, selectText, updateText } from "./syntax.js";
import { expand, fromRdfJs, PROLOGUE, toLines } from "./terms.js";

/** The reference's result, or the `Undecided` that it threw. */
export function decide(run) {
  try {
    return run();
  } catch (error) {
    if (error instanceof Undecided) return error;
    throw error;
  }
}

/** An engine's lines, or its error as the only line. */
function observe(run) {
  try {
    return run();
  } catch (error) {
    return [`error: ${error.message.slice(0, 200)}`];
  }
}

const quadLines = (quads) =>
  toLines(Array.from(quads, (quad) => [quad.subject, quad.predicate, quad.object, quad.graph].map(fromRdfJs)));

function judgeUpdate({ update }, { store, quads }, askPeer) {
  const right = decide(() => toLines(applyUpdate(update, quads)));
  if (right instanceof Undecided) return { kind: "undecided" };
  const run = (engine) =>
    observe(() => {
      engine.update(PROLOGUE + updateText(update));
      return quadLines(engine.match());
    });
  let observed;
  observe(() =>
    store.transaction(() => {
      observed = run(store);
      throw new Error("Revert the update");
    }),
  );
  if (!same(observed, right)) return { kind: "update", observed, right };
  if (!same(quadLines(store), toLines(quads)))
    return { kind: "revert", observed: quadLines(store), right: toLines(quads) };
  return { kind: askPeer && !same(withPeer(quads, run), right) ? "Oxigraph differs" : "update agrees" };
}

function peerLines({ select, dataset }, quads) {
  const nodes = (names) => names.map((name) => oxigraph.namedNode(expand(name)));
  const options = dataset.from
    ? { default_graph: nodes(dataset.from), named_graphs: nodes(dataset.named) }
    : { use_default_graph_as_union: Boolean(dataset.union) };
  const cells = (row) => columnsOf(select).map((name) => fromRdfJs(row.get(name.slice(1))));
  return withPeer(quads, (peer) =>
    observe(() => toLines(peer.query(PROLOGUE + selectText(select), options).map(cells))),
  );
}

function expandFactors(result) {
  const bound = (row) => Object.fromEntries(Object.entries(row).filter(([, term]) => term));
  const multiply = (rows, factor) =>
    rows.flatMap((left) => Array.from(factor, (right) => ({ ...left, ...bound(right) })));
  return result.factors().reduce(multiply, [{}]);
}

/** Checks the leading sort keys that are columns of the result. */
function isSorted(rows, select) {
  const columns = columnsOf(select);
  const firstHidden = select.order.findIndex(({ expression }) => !columns.includes(expression));
  const order = firstHidden < 0 ? select.order : select.order.slice(0, firstHidden);
  const keys = rows.map((row) => order.map(({ expression }) => row[columns.indexOf(expression)]));
  return !keys.some((key, index) => index > 0 && !key.includes("_:") && compareKeys(order, keys[index - 1], key) > 0);
}

function judgeQuery({ select, dataset, entailment }, { store, quads }, askPeer) {
  const columns = columnsOf(select);
  const right = decide(() =>
    toLines(answer(select, contextOf(quads, dataset)).map((row) => columns.map((name) => row[name]))),
  );
  if (right instanceof Undecided && right.message !== SUBSTITUTION) return { kind: "undecided" };

  const text = selectText(select, dataset);
  const query = (query, optimize) =>
    store.query(PROLOGUE + query, { unionDefaultGraph: dataset.union, entailment, optimize, timeoutMs: 5000 });
  const cells = (rows) => Array.from(rows, (row) => columns.map((name) => fromRdfJs(row[name.slice(1)])));
  const unoptimised = observe(() => toLines(cells(query(text, false))));
  let result;
  let rows;
  const observed = observe(() => {
    result = query(text, true);
    rows = cells(result);
    return toLines(rows);
  });
  if (right instanceof Undecided) {
    // Whatever substitution means, both plans must agree on it, unless the query leaves them a choice of rows.
    const hasChoice = /LIMIT|OFFSET|SAMPLE|MIN\(|MAX\(/.test(text);
    return hasChoice || same(observed, unoptimised)
      ? { kind: "undecided" }
      : { kind: "plans differ", observed, right: unoptimised };
  }
  if (!same(observed, right)) {
    const kind = same(unoptimised, right) ? "optimiser" : "answer";
    return { kind: rows ? kind : "refused", observed, right };
  }
  if (!same(unoptimised, right)) return { kind: "optimize: false", observed: unoptimised, right };
  if (result.count() !== right.length) return { kind: "count()", observed: result.count(), right };
  const product = observe(() => toLines(cells(expandFactors(result))));
  if (!same(product, right)) return { kind: "factors()", observed: product, right };
  if (!isSorted(rows, select)) return { kind: "order", observed: rows.map(String), right };
  if (!dataset.from) {
    const asked = observe(() => query(`ASK { ${text} }`, true).value);
    if (asked !== right.length > 0) return { kind: "ASK", observed: asked, right };
  }
  if (askPeer && !same(peerLines({ select, dataset }, quads), right)) return { kind: "Oxigraph differs" };
  return { kind: right.length ? "rows agree" : "both empty" };
}

/** With `askPeer`, Oxigraph runs the case too, as a check on the reference. */
export const judge = (testCase, opened, askPeer) =>
  (testCase.update ? judgeUpdate : judgeQuery)(testCase, opened, askPeer);
