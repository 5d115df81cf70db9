// Writes like code in the same way in every function, so that gzip finds more that repeats. It changes no meaning.
import { GLOBAL_GET, isLoadOrStore, LOCAL_TEE, namesLocal } from "./instructions.js";

/** @typedef {import("./module.js").WasmFunction} WasmFunction */

/** The number that the pointer to the stack frame gets. Few functions have more parameters. */
const FRAME = 8;
const I32 = 0x7f;
/** Four bytes, as a power of two. */
const WORD_ALIGNMENT = 2;

/**
 * Most loads and stores go through the pointer to the stack frame. Unused locals fill the gap after the parameters.
 * @param {WasmFunction} code
 */
function numberLocals(code) {
  const { parameters, locals, body } = code;
  if (parameters > FRAME || locals.length === 0) return;
  // A frame is made by `global.get`, `i32.const`, `i32.sub` and `local.tee`.
  const tee = body[body.findIndex(({ opcode }) => opcode === GLOBAL_GET) + 3];
  const teed = tee?.opcode === LOCAL_TEE ? (tee.index ?? 0) - parameters : -1;
  const frame = locals[teed] === I32 ? teed : undefined;
  const others = [...locals.keys()].filter((local) => local !== frame);
  const order = [...Array(FRAME - parameters).fill(undefined), frame, ...others];
  code.locals = order.map((local) => locals[local] ?? I32);
  for (const instruction of body.filter(namesLocal)) {
    const local = (instruction.index ?? 0) - parameters;
    if (local >= 0) instruction.index = parameters + order.indexOf(local);
  }
}

/**
 * The alignment of a load or a store is only a hint, which may be less than the truth.
 * @param {WasmFunction} code
 */
function capAlignments({ body }) {
  for (const { immediates } of body.filter(isLoadOrStore))
    immediates?.writeUInt8(Math.min(immediates.readUInt8(), WORD_ALIGNMENT));
}

/** @param {import("./module.js").WasmModule} module */
export function regularise({ functions }) {
  functions.forEach(numberLocals);
  functions.forEach(capAlignments);
}
