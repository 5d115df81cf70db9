// The entry "trefoil/rdfjs": a store as the stream interfaces of RDF/JS.
import type * as RDF from "@rdfjs/types";
import type { Pattern, Store } from "../index.js";
import { Emitter, QuadStream } from "./stream.js";

export interface RdfjsStore extends RDF.Store {
  /** The exact number of matches, which query engines use to order their joins. */
  countQuads(subject?: Pattern, predicate?: Pattern, object?: Pattern, graph?: Pattern): number;
}

type Events = ReturnType<RDF.Store["import"]>;

/** Emits "end" once the work is done, or "error". */
function events(work: () => unknown): Events {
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
    events(() => store.apply({ delete: store.match(...pattern) }));
  return {
    match: (...pattern) => new QuadStream(store.match(...pattern)) as unknown as RDF.Stream,
    countQuads: (...pattern) => store.match(...pattern).size,
    import: (stream) => events(async () => store.apply({ add: await collect(stream) })),
    remove: (stream) => events(async () => store.apply({ delete: await collect(stream) })),
    removeMatches,
    deleteGraph: (graph) => events(() => store.removeMatches({ graph })),
  };
}
