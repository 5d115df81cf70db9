// The streaming parsers that the JavaScript stores read through.
import { Readable } from "node:stream";
import { StreamParser } from "n3";
import { RdfXmlParser } from "rdfxml-streaming-parser";

const CHUNK = 1 << 16;

/**
 * @param {Uint8Array} bytes
 * @param {import("./engine.js").MediaType} format
 * @param {import("@rdfjs/types").DataFactory} factory
 * @param {(quad: import("@rdfjs/types").Quad) => void} add
 * @returns {Promise<void>}
 */
export function parse(bytes, format, factory, add) {
  function* chunks() {
    for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
  }
  /** @type {NodeJS.ReadWriteStream} */
  const parser =
    format === "application/rdf+xml"
      ? new RdfXmlParser({ dataFactory: factory })
      : new StreamParser({ format, factory });
  const text = Readable.from(chunks(), { objectMode: false }).setEncoding("utf8");
  return new Promise((resolve, reject) => text.pipe(parser).on("data", add).on("end", resolve).on("error", reject));
}
