// The instructions of a function's body, as far as rustc and wasm-opt emit them.
import { integer } from "./bytes.js";

/** @typedef {import("./bytes.js").Reader} Reader */
/**
 * An instruction that names a function or a local has that as `index`. Any other has its immediates as they were.
 * @typedef {{ opcode: number, index?: number, immediates?: Buffer }} Instruction
 */

export const [UNREACHABLE, END, LOCAL_TEE, GLOBAL_GET] = [0x00, 0x0b, 0x22, 0x23];
const [CALL, LOCAL_GET] = [0x10, 0x20];
const [I32_LOAD, I64_STORE32] = [0x28, 0x3e];
const [BR_TABLE, TYPED_SELECT, F32_CONST, F64_CONST, REF_FUNC, BULK, SIMD] = [0x0e, 0x1c, 0x43, 0x44, 0xd2, 0xfc, 0xfd];

/** @type {(instruction: Instruction) => boolean} */
export const namesFunction = ({ opcode }) => opcode === CALL || opcode === REF_FUNC;

/** @type {(instruction: Instruction) => boolean} */
export const namesLocal = ({ opcode }) => opcode >= LOCAL_GET && opcode <= LOCAL_TEE;

/** @type {(instruction: Instruction) => boolean} */
export const isLoadOrStore = ({ opcode }) => opcode >= I32_LOAD && opcode <= I64_STORE32;

/**
 * For each range of opcodes, its immediates: some integers, and then some plain bytes.
 * @typedef {[first: number, last: number, integers: number, bytes?: number][]} Shapes
 */

/** @type {Shapes} */
const PLAIN_SHAPES = [
  [0x00, 0x01, 0], // unreachable, nop
  [0x02, 0x04, 1], // block, loop, if
  [0x05, 0x05, 0], // else
  [0x0b, 0x0b, 0], // end
  [0x0c, 0x0d, 1], // br, br_if
  [0x0f, 0x0f, 0], // return
  [0x11, 0x11, 2], // call_indirect
  [0x1a, 0x1b, 0], // drop, select
  [TYPED_SELECT, TYPED_SELECT, 2],
  [0x23, 0x26, 1], // globals and tables
  [I32_LOAD, I64_STORE32, 2],
  [0x3f, 0x42, 1], // the memory's size, and integer constants
  [F32_CONST, F32_CONST, 0, 4],
  [F64_CONST, F64_CONST, 0, 8],
  [0x45, 0xc4, 0], // arithmetic
  [0xd0, 0xd0, 1], // ref.null
  [0xd1, 0xd1, 0], // ref.is_null
];

/** @type {Record<number, Shapes>} */
const PREFIXED_SHAPES = {
  [BULK]: [
    [0, 7, 0], // saturating conversions
    [10, 10, 2], // memory.copy
    [11, 11, 1], // memory.fill
    [15, 17, 1], // table.grow, table.size, table.fill
  ],
  [SIMD]: [
    [0, 11, 2], // loads and the store
    [12, 13, 0, 16], // v128.const, shuffle
    [14, 20, 0],
    [21, 34, 0, 1], // lanes
    [35, 83, 0],
    [84, 91, 2, 1], // loads and stores of a lane
    [92, 93, 2], // loads that fill with zeros
    [94, 255, 0],
  ],
};

/** @type {(reader: Reader, opcode: number) => void} */
function skipImmediates(reader, opcode) {
  if (opcode === BR_TABLE) {
    reader.vector(() => reader.integer());
    reader.integer();
    return;
  }
  const prefixed = PREFIXED_SHAPES[opcode];
  const code = prefixed ? reader.integer() : opcode;
  const shape = (prefixed ?? PLAIN_SHAPES).find(([first, last]) => code >= first && code <= last);
  if (!shape) throw new Error(`The wasm instruction ${opcode} ${prefixed ? code : ""} is not known to the build`);
  const [, , integers, bytes = 0] = shape;
  for (let left = integers; left > 0; left--) reader.integer();
  reader.take(bytes);
}

/** @param {Reader} reader */
export function readInstructions(reader) {
  /** @type {Instruction[]} */
  const instructions = [];
  while (!reader.isAtEnd) {
    const instruction = { opcode: reader.byte() };
    if (namesFunction(instruction) || namesLocal(instruction)) {
      instructions.push({ ...instruction, index: reader.integer() });
    } else {
      const start = reader.at;
      skipImmediates(reader, instruction.opcode);
      instructions.push({ ...instruction, immediates: reader.bytes.subarray(start, reader.at) });
    }
  }
  return instructions;
}

/** @type {(instructions: Instruction[]) => number[]} */
export const writeInstructions = (instructions) =>
  instructions.flatMap(({ opcode, index = 0, immediates }) => [opcode, ...(immediates ?? integer(index))]);
