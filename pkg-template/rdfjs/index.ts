// The entry "trefoil/rdfjs": a store as the stream interfaces of RDF/JS.
import type * as RDF from "@rdfjs/types";
import type { Pattern, Store } from "../index.js";
import { Emitter, QuadStream } from "./stream.js";

export interface RdfjsStore extends RDF.Store {
  /** The exact number of matches, which query engines use to order their joins. */
  countQuads(subject?: Pattern, predicate?: Pattern, object?: Pattern, graph?: Pattern): number;
}

type Events = ReturnType<RDF.Store["import"]>;

/** Runs some work, and returns an emitter of "end" when it succeeds or "error" when it fails. */
function emitOutcome(work: () => unknown): Events {
  const emitter = new Emitter();
  (async () => work())().then(
    () => emitter.emit("end"),
    (error: unknown) => emitter.emit("error", error),
  );
  return emitter as unknown as Events;
}

function collect(stream: RDF.Stream): Promise<RDF.Quad[]> {
  const quads: RDF.Quad[] = [];
  return new Promise((resolve, reject) => {
    stream.on("error", reject).on("end", () => resolve(quads));
    stream.on("data", (quad: RDF.Quad) => quads.push(quad));
  });
}

/** The RDF/JS `Store` of a Trefoil store. Each change is one transaction, made when its stream has ended. */
export function toRdfjsStore(store: Store): RdfjsStore {
  const removeMatches: RdfjsStore["removeMatches"] = (...pattern) =>
    emitOutcome(() => store.apply({ delete: store.match(...pattern) }));
  return {
    match: (...pattern) => new QuadStream(store.match(...pattern)) as unknown as RDF.Stream,
    countQuads: (...pattern) => store.match(...pattern).size,
    import: (stream) => emitOutcome(async () => store.apply({ add: await collect(stream) })),
    remove: (stream) => emitOutcome(async () => store.apply({ delete: await collect(stream) })),
    removeMatches,
    deleteGraph: (graph) => emitOutcome(() => store.removeMatches({ graph })),
  };
}
