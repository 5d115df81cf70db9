// Printing. Text from data never reaches a terminal with its control characters.
import { once } from "node:events";
import type { ErrorDetails } from "../error.js";

/** A longer cell overflows its column, and does not widen it. */
const MAX_COLUMN_WIDTH = 48;
const SAMPLED_ROWS = 1000;

export const CLEAR_LINE = "\r\x1b[K";

/** A text with its control and direction characters escaped. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (control) =>
    /\s/.test(control) ? " " : `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** `file:line:column: message`, with as much of the place as is known. */
export function withPlace({ source, line, column }: ErrorDetails, message: string): string {
  return printable(`${[source ?? "trefoil", line ?? (column && 1), column].filter(Boolean).join(":")}: ${message}`);
}

/** Writes to standard output no faster than it is read. */
export async function print(chunks: Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>): Promise<void> {
  for await (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
}

export const printJson = (value: unknown): Promise<void> => print([`${JSON.stringify(value, undefined, 2)}\n`]);

/** Lines with aligned columns. The first rows decide the widths, so that the rest can stream. */
export function* table(rows: Iterable<string[]>): Generator<string> {
  const first: string[][] = [];
  const widths: number[] = [];
  const line = (cells: string[]): string =>
    `${cells
      .map((cell, at) => printable(cell).padEnd(widths[at] ?? 0))
      .join("  ")
      .trimEnd()}\n`;
  for (const row of rows) {
    if (first.length === SAMPLED_ROWS) {
      yield line(row);
      continue;
    }
    for (const [at, cell] of row.entries())
      widths[at] = Math.max(widths[at] ?? 0, Math.min(cell.length, MAX_COLUMN_WIDTH));
    if (first.push(row) === SAMPLED_ROWS) yield* first.map(line);
  }
  if (first.length < SAMPLED_ROWS) yield* first.map(line);
}
