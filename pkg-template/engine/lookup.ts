// The commonest patterns, an IRI and a predicate, as `wasm/lookup.rs` answers them.
import type * as RDF from "@rdfjs/types";
import { DEFAULT_GRAPH, NamedNode, type Pattern, Quad } from "../terms.js";
import type { Engine } from "../wasm/trefoil.js";
import { bindings } from "./bindings.js";
import { memoryWords, PacketReader } from "./packet.js";

const ROOM = 1024;
/** A character takes up to three bytes. */
const LONGEST = Math.floor(ROOM / 3);

const [encoder, reader] = [new TextEncoder(), new PacketReader()];
let [nearRoom, predicateRoom] = [new Uint8Array(0), new Uint8Array(0)];
/** The predicate that is in the inbox, and its length there. */
let [written, writtenLength] = ["", 0];

function shortIri(pattern: Pattern): RDF.NamedNode | undefined {
  const term = pattern as RDF.Term | null | undefined;
  if (term?.termType !== "NamedNode" || typeof term.value !== "string" || term.value.length > LONGEST) return undefined;
  return term instanceof NamedNode ? term : new NamedNode(term.value);
}

/** The matches, or undefined if the pattern is of another kind or they are many. */
export function lookUp(engine: Engine, subject: Pattern, property: Pattern, object: Pattern): RDF.Quad[] | undefined {
  const near = shortIri(object == null ? subject : subject == null ? object : undefined);
  const predicate = near && shortIri(property);
  if (!near || !predicate) return undefined;
  // Growing the memory empties the old views.
  if (nearRoom.length === 0) {
    nearRoom = new Uint8Array(memoryWords().buffer as ArrayBuffer, bindings.inbox(), ROOM);
    predicateRoom = new Uint8Array(nearRoom.buffer, bindings.inbox() + ROOM, ROOM);
  }
  if (predicate.value !== written) {
    written = predicate.value;
    writtenLength = encoder.encodeInto(written, predicateRoom).written;
  }
  if (!engine.farEnds(encoder.encodeInto(near.value, nearRoom).written, writtenLength, object == null))
    return undefined;
  const cells = reader.read();
  const quads: RDF.Quad[] = [];
  for (let at = 0; at < cells.length; at++) {
    const far = reader.terms[cells[at] as number] as RDF.NamedNode;
    quads.push(
      object == null ? new Quad(near, predicate, far, DEFAULT_GRAPH) : new Quad(far, predicate, near, DEFAULT_GRAPH),
    );
  }
  return quads;
}
