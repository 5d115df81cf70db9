// RDF4J's binary RDF, versions 1 and 2. Its Java client sends the statements that a program adds or removes in it.
import type * as RDF from "@rdfjs/types";
import { factory } from "../../index.js";
import { HttpError } from "./messages.js";

export const BINARY_RDF = "application/x-binary-rdf";

const RECORD = { namespace: 0, statement: 1, comment: 2, valueDeclaration: 3, end: 127 };
const VALUE = { none: 0, iri: 1, blankNode: 2, plainLiteral: 3, taggedLiteral: 4, typedLiteral: 5, reference: 6 };

/** Reads the format's numbers and strings. */
class Input {
  readonly #bytes: Buffer;
  readonly #version: number;
  #decoder = new TextDecoder("utf-16be", { ignoreBOM: true });
  #offset = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = Buffer.from(bytes);
    if (this.#take(4).toString() !== "BRDF") throw this.fault("it does not start with BRDF");
    this.#version = this.#take(4).readUInt32BE();
    if (this.#version !== 1 && this.#version !== 2) throw this.fault(`version ${this.#version} is unknown`);
    if (this.#version === 1) return;
    this.#decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    const charset = this.string();
    if (charset !== "UTF-8") throw this.fault(`its charset is ${charset}, not UTF-8`);
  }

  fault(reason: string): HttpError {
    return new HttpError(400, `The binary RDF cannot be read: ${reason} (byte ${this.#offset})`);
  }

  byte(): number {
    return this.#take(1).readUInt8();
  }

  /** Four bytes in version 1. In version 2, seven bits a byte, the lowest first. */
  number(): number {
    if (this.#version === 1) return this.#take(4).readUInt32BE();
    let value = 0;
    for (let shift = 0; shift < 35; shift += 7) {
      const byte = this.byte();
      value += (byte & 0x7f) * 2 ** shift;
      if (byte < 0x80) return value;
    }
    throw this.fault("a number is too long");
  }

  string(): string {
    return this.#decoder.decode(this.#take(this.number() * (this.#version === 1 ? 2 : 1)));
  }

  #take(length: number): Buffer {
    if (this.#offset + length > this.#bytes.length) throw this.fault("it is cut off");
    this.#offset += length;
    return this.#bytes.subarray(this.#offset - length, this.#offset);
  }
}

/** Without `keepLabels`, each label stands for a new blank node. */
export function parseBinaryRdf(bytes: Uint8Array, keepLabels: boolean): RDF.Quad[] {
  const input = new Input(bytes);
  const declared = new Map<number, RDF.Term>();
  const blankNodes = new Map<string, RDF.BlankNode>();

  function value(): RDF.Term {
    const type = input.byte();
    switch (type) {
      case VALUE.none:
        return factory.defaultGraph();
      case VALUE.iri:
        return factory.namedNode(input.string());
      case VALUE.blankNode: {
        const label = input.string();
        const node = blankNodes.get(label) ?? factory.blankNode(keepLabels ? label : undefined);
        blankNodes.set(label, node);
        return node;
      }
      case VALUE.plainLiteral:
        return factory.literal(input.string());
      case VALUE.taggedLiteral:
        return factory.literal(input.string(), input.string());
      case VALUE.typedLiteral:
        return factory.literal(input.string(), factory.namedNode(input.string()));
      case VALUE.reference: {
        const term = declared.get(input.number());
        if (!term) throw input.fault("a value is used before it is declared");
        return term;
      }
      default:
        throw input.fault(`values of type ${type} are not supported`);
    }
  }

  const quads: RDF.Quad[] = [];
  for (let record = input.byte(); record !== RECORD.end; record = input.byte()) {
    if (record === RECORD.statement) {
      quads.push({ subject: value(), predicate: value(), object: value(), graph: value() } as RDF.Quad);
    } else if (record === RECORD.valueDeclaration) {
      declared.set(input.number(), value());
    } else if (record === RECORD.namespace) {
      input.string();
      input.string();
    } else if (record === RECORD.comment) {
      input.string();
    } else {
      throw input.fault(`records of type ${record} are unknown`);
    }
  }
  return quads;
}
