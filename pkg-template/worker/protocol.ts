// The messages between a page and its worker, and how terms and errors cross in them.
import type * as RDF from "@rdfjs/types";
import { type ErrorCode, type ErrorDetails, TrefoilError } from "../error.js";
import { factory } from "../terms.js";
import type { StopFlag } from "./cancellation.js";

/** Calls a method, or reads a property, of an object that the worker holds. */
export interface Call {
  id: number;
  target: number;
  member: string;
  args: unknown[];
  stop?: StopFlag;
  /** What relative URLs are resolved against. A page can change it at any time. */
  pageUrl?: string | undefined;
}

export type Request = Call | { abort: number } | { release: number };

export type Reply =
  { id: number; value: unknown } | { id: number; error: Failure } | { callback: number; argument: unknown };

/** Names an object of type `T` that the worker holds. */
export interface Handle<T> {
  trefoil: "object";
  id: number;
  /** Never set. It only carries the type. */
  held?: T;
}

/** The object that makes stores. */
export const ROOT: Handle<unknown> = { trefoil: "object", id: 0 };

/** What stands in a message for an argument that cannot be copied. */
export type Placeholder =
  Handle<unknown> | { trefoil: "callback"; id: number } | { trefoil: "url"; href: string } | SentResponse;

export interface SentResponse extends Pick<Response, "url" | "ok" | "status" | "statusText" | "bodyUsed" | "body"> {
  trefoil: "response";
  headers: [string, string][];
}

export interface Failure extends ErrorDetails {
  code?: ErrorCode;
  name: string;
  message: string;
}

export interface Port {
  postMessage(message: unknown, transfer?: Transferable[]): void;
}

export function describeFailure(error: unknown): Failure {
  if (!(error instanceof TrefoilError))
    return { name: (error as Error)?.name ?? "Error", message: (error as Error)?.message ?? String(error) };
  const { code, reason, source, line, column, suggestions, name } = error;
  return { name, code, message: reason, source, line, column, suggestions };
}

export function reviveFailure({ code, name, message, ...details }: Failure): Error {
  return code ? new TrefoilError(code, message, details) : Object.assign(new Error(message), { name });
}

export function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** Copies nested arrays and plain objects. `swap` sees each part first, and may return a replacement for it. */
export function mapDeep(value: unknown, swap: (part: unknown) => unknown): unknown {
  const swapped = swap(value);
  if (swapped !== value) return swapped;
  if (Array.isArray(value)) return value.map((item) => mapDeep(item, swap));
  return isPlain(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapDeep(item, swap)]))
    : value;
}

/** Copies any RDF/JS term as one of this package, keeping a quad's source and line. Other values pass unchanged. */
export function toOwnTerm(value: unknown): unknown {
  const term = value as (RDF.Term & { source?: string; line?: number }) | null;
  if (typeof term?.termType !== "string") return value;
  const own = (factory.fromTerm as (term: RDF.Term) => RDF.Term)(term);
  return term.source === undefined
    ? own
    : Object.assign(own, { source: term.source }, term.line ? { line: term.line } : {});
}
