// The one error class of the package.

/** What went wrong, for programs to test. */
export type ErrorCode =
  "syntax" | "format" | "snapshot" | "network" | "unknown-name" | "limit" | "timeout" | "storage" | "usage";

/** Where an error happened, and what may help. */
export interface ErrorDetails {
  source?: string | undefined;
  line?: number | undefined;
  column?: number | undefined;
  suggestions?: string[] | undefined;
  cause?: unknown;
}

/** Every failure of Trefoil's own. The message holds the reason and the place. */
export class TrefoilError extends Error {
  override name = "TrefoilError";
  code: ErrorCode;
  /** The message without the place. */
  reason: string;
  /** The URL or name of the document. */
  declare source?: string;
  /** From 1. */
  declare line?: number;
  /** From 1, in characters. */
  declare column?: number;
  /** What may have been meant, best first. */
  declare suggestions?: string[];

  constructor(code: ErrorCode, reason: string, details: ErrorDetails = {}) {
    const { source, line, column, suggestions, cause } = details;
    const place = [source, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(", ");
    super(place ? `${reason} (${place})` : reason, cause === undefined ? {} : { cause });
    this.code = code;
    this.reason = reason;
    if (source !== undefined) this.source = source;
    if (line !== undefined) this.line = line;
    if (column !== undefined) this.column = column;
    if (suggestions !== undefined) this.suggestions = suggestions;
  }
}

/** The same error, placed in a document unless it already is. Other errors pass unchanged. */
export function inSource(error: unknown, source: string): unknown {
  if (!(error instanceof TrefoilError) || error.source !== undefined) return error;
  return new TrefoilError(error.code, error.reason, { ...error, cause: error.cause, source });
}

/** How the wasm module makes the errors that it throws. */
export function engineError(
  code: ErrorCode,
  reason: string,
  line: number | undefined,
  column: number | undefined,
  suggestions: string[],
): TrefoilError {
  const helpful = suggestions.length > 0 || code === "unknown-name";
  return new TrefoilError(code, reason, { line, column, suggestions: helpful ? suggestions : undefined });
}

/** The message of anything thrown, with that of its cause. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Error ? `${error.message}: ${error.cause.message}` : error.message;
}
