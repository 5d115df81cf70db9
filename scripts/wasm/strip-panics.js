// Makes a panic a bare trap, as `-Cpanic=immediate-abort` does on nightly Rust. Every check stays, and only the messages
// go. The full module keeps them, and runs the same code, so a fault can be traced there.
import { END, UNREACHABLE } from "./instructions.js";

/** @typedef {import("./module.js").WasmModule} WasmModule */

/** The standard library's functions that only start a panic. */
const PANICKING = [
  /^(core|std)::panicking::(panic|assert_failed)\w*(::|$)/,
  /^(core|alloc|std)::[\w:]+::(panic_\w+|\w+_fail(ed|_rt)?|handle_error|handle_alloc_error|capacity_overflow)(::h\w+)?$/,
];

/**
 * Clears each `Location` and the name of its file. One is four words: the name's address and length, a line and a column.
 * @param {WasmModule["data"]} segments
 */
function clearLocations(segments) {
  /** @type {Buffer[]} */
  const found = [];
  for (const { address, bytes } of segments) {
    for (let at = -address & 3; at + 16 <= bytes.length; at += 4) {
      const [start, length] = [bytes.readUInt32LE(at) - address, bytes.readUInt32LE(at + 4)];
      const name = start >= 0 && length < 1000 ? bytes.subarray(start, start + length + 1) : undefined;
      if (name && /^[ -~]+\.rs\0$/.test(name.toString("latin1"))) found.push(name, bytes.subarray(at, at + 16));
    }
  }
  for (const bytes of found) bytes.fill(0);
}

/** @param {WasmModule} module that still has the names of its functions */
export function stripPanics(module) {
  const withoutHashes = (/** @type {string} */ name) => name.replaceAll(/\[[0-9a-f]+\]/g, "");
  const panicking = module.functions.filter(({ name }) =>
    PANICKING.some((pattern) => pattern.test(withoutHashes(name))),
  );
  for (const code of panicking) code.body = [UNREACHABLE, END].map((opcode) => ({ opcode, immediates: Buffer.of() }));
  clearLocations(module.data);
}
