// Telling a thing from the nodes that only hold some of its facts, such as a painting's production event.
import type * as RDF from "@rdfjs/types";
import { localName } from "./names.js";

/** Whether an IRI names a part of another resource, as `artist/12/birth` does of `artist/12`. */
export const isBelow = (part: RDF.Term, whole: RDF.Term): boolean =>
  part.value.startsWith(whole.value) && /^[/#]./.test(part.value.slice(whole.value.length));

/** Whether an IRI ends in a long code, such as a hash or a UUID. */
export const isOpaque = (term: RDF.Term): boolean => /(?=[a-f-]*\d)[\da-f-]{16}/i.test(localName(term.value));
