// The RDF document in a request's body.
import type * as RDF from "@rdfjs/types";
import { createStore, type Store } from "../../index.js";
import { formatNamed } from "../../wasm/trefoil.js";
import { BINARY_RDF, parseBinaryRdf } from "./binary-rdf.js";
import { HttpError } from "./messages.js";
import { requireWritable, type Session } from "./repository.js";
import type { Request } from "./request.js";

export interface Upload {
  quads: RDF.Quad[];
  prefixes: Record<string, string>;
}

function formatOf(mediaType: string): string {
  try {
    // RDF4J's name for N-Triples.
    return formatNamed(mediaType === "text/plain" ? "ntriples" : mediaType);
  } catch {
    throw new HttpError(415, `The Content-Type must be an RDF format such as text/turtle, not "${mediaType}"`);
  }
}

/**
 * Parses the body apart from the served store. Its blank nodes are new ones. With `keepLabels` they are to be the
 * store's nodes of the same labels, which only binary RDF can give.
 */
export async function readUpload(
  { parameters, body, mediaType, contentType }: Request,
  session: Session,
  { base, keepLabels }: { base?: string; keepLabels?: boolean } = {},
): Promise<Upload> {
  requireWritable(session);
  keepLabels ||= parameters.boolean("preserveNodeId");
  if (mediaType === BINARY_RDF) return { quads: parseBinaryRdf(body, Boolean(keepLabels)), prefixes: {} };
  const format = formatOf(mediaType);
  // With this charset, bytes that are not UTF-8 are read as `load` reads them, and are no error in strict mode.
  const type = /;\s*charset\s*=/i.test(contentType) ? contentType : `${mediaType}; charset=windows-1252`;
  const scratch = await createStore();
  try {
    await scratch.load(new Blob([body as Uint8Array<ArrayBuffer>], { type }), {
      format,
      base: parameters.iris("baseURI") ? parameters.iri("baseURI") : base,
      strict: true,
      maxBytes: session.settings.maxBytes,
    });
    const quads = [...scratch];
    const hasBlankNode = ({ subject, object, graph }: RDF.Quad): boolean =>
      [subject, object, graph].some((term) => term.termType === "BlankNode");
    if (keepLabels && quads.some(hasBlankNode))
      throw new HttpError(400, `The labels of blank nodes can be kept only in ${BINARY_RDF}`);
    return { quads, prefixes: scratch.prefixes() };
  } finally {
    await scratch.close();
  }
}

/** Adds each triple to all of these graphs, or without them to the graph that the document gives it. */
export function addUpload(store: Store, { quads, prefixes }: Upload, graphs: RDF.Quad_Graph[] | undefined): void {
  for (const { subject, predicate, object, graph: ownGraph } of quads)
    for (const graph of graphs ?? [ownGraph]) store.add({ subject, predicate, object, graph });
  const known = store.prefixes();
  for (const [prefix, namespace] of Object.entries(prefixes))
    if (!Object.hasOwn(known, prefix)) store.registerPrefix(prefix, namespace);
}
