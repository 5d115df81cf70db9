// Terms on their way out of the wasm module, as `wasm/packet.rs` writes them. Reading the
// module's memory in place spares two copies and two calls for each packet.
import type * as RDF from "@rdfjs/types";
import {
  BlankNode,
  DEFAULT_GRAPH,
  type Direction,
  Literal,
  NamedNode,
  Quad,
  RDF_DIR_LANG_STRING,
  RDF_LANG_STRING,
} from "../terms.js";
import { bindings, engineMemory } from "./bindings.js";

/** What the head of a term has in place of a qualifier's number, unless the term is a literal. */
const [IRI, BLANK, TRIPLE] = [0, 1, 2];
const FIRST_QUALIFIER = 3;
/** The kind in the head of a qualifier that is a datatype. Any other is a language tag. */
const DATATYPE = 2;

/** What the literals of a packet share. */
interface Qualifier {
  language: string;
  datatype: RDF.NamedNode;
  direction?: Direction;
}

function languageQualifier(tag: string): Qualifier {
  const direction = tag.endsWith("--ltr") ? "ltr" : tag.endsWith("--rtl") ? "rtl" : "";
  return direction
    ? { language: tag.slice(0, -"--ltr".length), datatype: RDF_DIR_LANG_STRING, direction }
    : { language: tag, datatype: RDF_LANG_STRING };
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
let words = new Uint32Array(0);
let header = 0;

/** The memory as words. Growing it empties the old view. */
export function memoryWords(): Uint32Array {
  if (words.length === 0) {
    words = new Uint32Array(engineMemory().buffer);
    header = bindings.outbox() >>> 2;
  }
  return words;
}

/** Reads the packets of one result. */
export class PacketReader {
  /** The terms so far, by number. Number 0 stands for none. */
  terms: (RDF.Term | undefined)[] = [];
  #qualifiers: Qualifier[] = [];

  /** Takes in the packet just sent. Its cells are valid only until the next call into the module. */
  read(): Uint32Array {
    const words = memoryWords();
    const word = (index: number): number => words[index] as number;
    if (word(header + 6) === 1) {
      this.terms = [undefined];
      this.#qualifiers = [];
    }
    const text = decoder.decode(new Uint8Array(words.buffer, word(header + 4), word(header + 5)));
    const first = word(header) >>> 2;
    for (let at = first, end = first + word(header + 1), offset = 0; at < end; at += 2) {
      const start = offset;
      offset += word(at + 1);
      this.#define(word(at), text.slice(start, offset));
    }
    const cells = word(header + 2) >>> 2;
    return words.subarray(cells, cells + word(header + 3));
  }

  #define(head: number, text: string): void {
    const number = head >>> 1;
    if (head & 1) {
      this.#qualifiers.push(
        number === DATATYPE ? { language: "", datatype: new NamedNode(text) } : languageQualifier(text),
      );
    } else if (number === IRI) this.terms.push(new NamedNode(text));
    else if (number === BLANK) this.terms.push(new BlankNode(text));
    else if (number === TRIPLE) {
      const parts = this.terms.splice(-3) as [RDF.Quad_Subject, RDF.Quad_Predicate, RDF.Quad_Object];
      this.terms.push(new Quad(...parts, DEFAULT_GRAPH));
    } else {
      const { language, datatype, direction } = this.#qualifiers[number - FIRST_QUALIFIER] as Qualifier;
      this.terms.push(new Literal(text, language, datatype, direction));
    }
  }
}

/** The terms of a packet in which every cell is one. */
export function receiveTerms(reader = new PacketReader()): RDF.Term[] {
  const cells = reader.read();
  const terms: RDF.Term[] = new Array(cells.length);
  for (let at = 0; at < cells.length; at++) terms[at] = reader.terms[cells[at] as number] as RDF.Term;
  return terms;
}

/** Finds the terms of a packet by number, for a report that refers to them so. */
export function receiveNumbered(): (number: number) => RDF.Term {
  const reader = new PacketReader();
  reader.read();
  return (number) => reader.terms[number] as RDF.Term;
}

/** Puts the terms of the latest packet in place of their numbers in some fields of each item. */
export function withTerms<Item>(items: Record<string, unknown>[], fields: string[]): Item[] {
  const term = receiveNumbered();
  for (const item of items) for (const field of fields) if (field in item) item[field] = term(item[field] as number);
  return items as Item[];
}
