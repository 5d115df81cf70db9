// A wasm file whose functions can be rewritten and reordered.
import { readFileSync, writeFileSync } from "node:fs";
import { integer, joined, Reader, sized, vector } from "./bytes.js";
import { namesFunction, readInstructions, writeInstructions } from "./instructions.js";

/** @typedef {import("./instructions.js").Instruction} Instruction */
/**
 * A function that the module defines. `index` is the one that it had in the file, by which calls name it.
 * `locals` has the type of each local that is no parameter.
 * @typedef {{ index: number, name: string, type: number, parameters: number, locals: number[], body: Instruction[] }} WasmFunction
 */

const [CUSTOM, TYPE, FUNCTION, EXPORT, START, ELEMENT, CODE, DATA] = [0, 1, 3, 7, 8, 9, 10, 11];
const HEADER_BYTES = 8;
const FUNCTION_NAMES = 1;
const EXPORTED_FUNCTION = 0;

/**
 * @param {WasmFunction} code
 * @param {(index: number) => number} renumbered the new index of each function
 */
export function writeCode({ locals, body }, renumbered = (index) => index) {
  const starts = [...locals.keys()].filter((at) => locals[at] !== locals[at - 1]);
  const runs = starts.map((start, at) => [...integer((starts[at + 1] ?? locals.length) - start), locals[start] ?? 0]);
  const calling = body.map((one) => (namesFunction(one) ? { ...one, index: renumbered(one.index ?? 0) } : one));
  return joined(vector(runs), writeInstructions(calling));
}

/**
 * The offset of a segment of data or of a table, which is `i32.const` and `end`.
 * @param {Reader} reader
 */
function readOffset(reader) {
  const start = reader.at;
  const [, offset] = [reader.byte(), reader.integer(), reader.byte()];
  return { offset, expression: reader.bytes.subarray(start, reader.at) };
}

export class WasmModule {
  /** In the order in which they will be written. @type {WasmFunction[]} */
  functions;
  #path;
  #header;
  #importedFunctions;
  /** @type {{ id: number, content: Buffer }[]} */
  #sections = [];

  /** @param {string} path */
  constructor(path) {
    const file = new Reader(readFileSync(path));
    this.#path = path;
    this.#header = file.take(HEADER_BYTES);
    while (!file.isAtEnd) this.#sections.push({ id: file.byte(), content: file.sized() });
    const imports = WebAssembly.Module.imports(new WebAssembly.Module(Uint8Array.from(file.bytes)));
    this.#importedFunctions = imports.filter(({ kind }) => kind === "function").length;
    this.functions = this.#readFunctions();
  }

  /** The initial memory. Changes to the bytes are written. */
  get data() {
    const section = this.#section(DATA);
    return section.vector(() => {
      if (section.integer() !== 0) throw new Error("The build knows only active segments of data");
      return { address: readOffset(section).offset, bytes: section.sized() };
    });
  }

  /** Overwrites the file. The names of functions are left out. */
  save() {
    const places = new Map(this.functions.map(({ index }, place) => [index, this.#importedFunctions + place]));
    const renumbered = (/** @type {number} */ index) => places.get(index) ?? index;
    const kept = this.#sections.filter((section) => !this.#isNames(section));
    const sections = kept.map(({ id, content }) => joined([id], sized(this.#rewritten(id, renumbered) ?? content)));
    const file = joined(this.#header, ...sections);
    // This throws if the file is not valid.
    new WebAssembly.Module(Uint8Array.from(file));
    writeFileSync(this.#path, file);
  }

  /** @param {number} id */
  #section(id) {
    return new Reader(this.#sections.find((section) => section.id === id)?.content ?? Buffer.of(0));
  }

  /** @param {{ id: number, content: Buffer }} section */
  #isNames({ id, content }) {
    return id === CUSTOM && new Reader(content).sized().toString() === "name";
  }

  #readNames() {
    const section = new Reader(this.#sections.find((one) => this.#isNames(one))?.content ?? Buffer.of(0));
    section.sized();
    while (!section.isAtEnd) {
      const [kind, names] = [section.byte(), new Reader(section.sized())];
      if (kind === FUNCTION_NAMES) return new Map(names.vector(() => [names.integer(), names.sized().toString()]));
    }
    return new Map();
  }

  /** @returns {WasmFunction[]} */
  #readFunctions() {
    const [types, functions, codes] = [this.#section(TYPE), this.#section(FUNCTION), this.#section(CODE)];
    const parameters = types.vector(() => {
      const [, taken] = [types.byte(), types.sized(), types.sized()];
      return taken.length;
    });
    const [names, bodies] = [this.#readNames(), codes.vector(() => codes.sized())];
    functions.integer();
    return bodies.map((bytes, place) => {
      const [code, type, index] = [new Reader(bytes), functions.integer(), this.#importedFunctions + place];
      const locals = code.vector(() => Array(code.integer()).fill(code.byte())).flat();
      const name = names.get(index) ?? "";
      return { index, name, type, parameters: parameters[type] ?? 0, locals, body: readInstructions(code) };
    });
  }

  /**
   * The new content of a section that lists or names functions.
   * @param {number} id
   * @param {(index: number) => number} renumbered
   */
  #rewritten(id, renumbered) {
    const section = this.#section(id);
    const nextFunction = () => integer(renumbered(section.integer()));
    const nextExport = () => {
      const [name, kind] = [section.sized(), section.byte()];
      return joined(sized(name), [kind], kind === EXPORTED_FUNCTION ? nextFunction() : integer(section.integer()));
    };
    const nextSegment = () => {
      // With flags 0 the table is the first, and with 2 it is named, as is the kind of its elements.
      const flags = section.integer();
      if (flags !== 0 && flags !== 2) throw new Error("The build knows only active segments of functions");
      const head = [section.take(flags / 2), readOffset(section).expression, section.take(flags / 2)];
      return joined([flags], ...head, vector(section.vector(nextFunction)));
    };
    if (id === FUNCTION) return vector(this.functions.map(({ type }) => integer(type)));
    if (id === CODE) return vector(this.functions.map((code) => sized(writeCode(code, renumbered))));
    if (id === EXPORT) return vector(section.vector(nextExport));
    if (id === ELEMENT) return vector(section.vector(nextSegment));
    return id === START ? joined(nextFunction()) : undefined;
  }
}
