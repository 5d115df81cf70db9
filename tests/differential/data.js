// Random datasets, and stores that hold them. A dataset is `{ quads, edits }`: the quads are loaded, then edited.
import oxigraph from "oxigraph";
import { createStore, factory } from "trefoil";
import { below, chance, pick, times, weighted } from "./random.js";
import { boolean, expand, number, PROLOGUE, partsOf, toTrig } from "./terms.js";

export const IRIS = [":a", ":b", ":c", ":d"];
export const PREDICATES = [":p", ":q", ":r"];
export const GRAPHS = [":g", ":h", ":a"];
const BLANKS = ["_:m", "_:n"];
const NUMBERS = [number(0), number(1), number(2), number(-3), number(1.5, 1)];
const LITERALS = [
  ...NUMBERS,
  number(2, 2),
  '"abc"',
  '"ABCD"',
  '""',
  '"abc"@en',
  '"xyz"@en',
  boolean(true),
  boolean(false),
  '"2020-01-01T00:00:00Z"^^xsd:dateTime',
  '"2021-06-01T12:00:00Z"^^xsd:dateTime',
  '"u"^^:t',
];

export const randomLiteral = () => pick(chance(0.5) ? NUMBERS : LITERALS);

/** Most datasets have named graphs and pending edits. With the options, all have. */
export function randomData({ namedGraphs, pendingEdits }) {
  const literals = times(1 + below(4), randomLiteral);
  const shareInNamedGraphs = pick(namedGraphs ? [0.3, 0.5, 0.8] : [0, 0.3, 0.5]);
  const node = () => pick(chance(0.1) ? BLANKS : IRIS);
  const object = () => {
    if (chance(0.3)) return pick(literals);
    return chance(0.03) ? pick([":p", ":g"]) : node();
  };
  const quad = () => [
    node(),
    chance(0.03) ? ":a" : pick(PREDICATES),
    object(),
    chance(shareInNamedGraphs) ? pick(GRAPHS) : "",
  ];
  const quads = times(4 + below(30), quad);
  const edit = () =>
    weighted(
      [4, () => ["add", quad()]],
      [1, () => ["add", [...pick(quads).slice(0, 3), pick(["", ...GRAPHS])]]],
      [1, () => ["add", pick(quads)]],
      [4, () => ["delete", pick(quads)]],
      [1, () => ["undo", chance(0.5) ? pick(quads) : quad()]],
      [0.5, () => ["load", [pick(IRIS), pick(PREDICATES), pick(IRIS), pick(["", ":g"])]]],
    );
  if (pendingEdits) return { quads, edits: times(3 + below(10), edit) };
  return { quads, edits: chance(0.7) ? times(below(10), edit) : [] };
}

/** Loads quads, and returns the blank node that the store made for each label. */
function load(store, quads) {
  const labels = BLANKS.filter((label) => quads.some((quad) => quad.includes(label)));
  const markers = labels.map((label) => [label, ":label", `"${label}"`]);
  store.parse(PROLOGUE + toTrig([...quads, ...markers]), { format: "trig", source: "data" });
  const blanks = {};
  for (const marker of [...store.match(null, expand(":label"))]) {
    blanks[marker.object.value] = marker.subject;
    store.delete(marker);
  }
  return blanks;
}

function toRdfJs(term, blanks) {
  if (term === "") return factory.defaultGraph();
  const { kind, text, language, type } = partsOf(term);
  if (kind === "blank") return blanks[term] ?? factory.blankNode(term.slice(2));
  return kind === "iri" ? factory.namedNode(text) : factory.literal(text, language ?? factory.namedNode(expand(type)));
}

/** Calls `use` with a store in which the edits are pending, and with the quads that the store should hold. */
export async function withStore({ quads, edits }, use) {
  const store = await createStore();
  const blanks = load(store, quads);
  const held = new Map(quads.map((quad) => [String(quad), quad]));
  for (const [index, [kind, quad]] of edits.entries()) {
    const rdfJsQuad = factory.quad(...quad.map((term) => toRdfJs(term, blanks)));
    if (kind === "undo") {
      store[held.has(String(quad)) ? "delete" : "add"](rdfJsQuad);
      store.undo();
    } else if (kind === "delete") {
      store.delete(rdfJsQuad);
      held.delete(String(quad));
    } else {
      if (kind === "add") store.add(rdfJsQuad);
      else store.parse(PROLOGUE + toTrig([quad]), { format: "trig", source: `more${index}` });
      held.set(String(quad), quad);
    }
  }
  try {
    return await use({ store, quads: [...held.values()] });
  } finally {
    await store.close();
  }
}

/** Calls `use` with an Oxigraph store of the quads. */
export function withPeer(quads, use) {
  const peer = new oxigraph.Store();
  try {
    peer.load(PROLOGUE + toTrig(quads), { format: "application/trig" });
    return use(peer);
  } finally {
    peer.free();
  }
}
