// The type of a worker's store, derived from `Store` and the table of methods.
import type { Store } from "../index.js";
import type { METHODS, MethodName, READING } from "./methods.js";

/** Options with a signal in place of the `cancelled` callback, and a store of the worker as thesaurus. */
export type Stoppable<Options> = Omit<Options, "cancelled" | "thesaurus"> & {
  /** Stops the work, also in the middle of a long query. No data is lost. */
  signal?: AbortSignal;
} & ("thesaurus" extends keyof Options ? { thesaurus?: AsyncStore | Record<string, string[]> } : unknown);

/** A copied result. A lazy list arrives as an array, and the store itself as nothing. */
type Copied<T> = T extends Store
  ? undefined
  : T extends string | Uint8Array
    ? T
    : T extends Iterable<infer Item>
      ? Item[]
      : T;

/** Options and filters take a signal. Other arguments stay as they are. */
type Abortable<Argument> = Argument extends
  | string
  | number
  | null
  | undefined
  | unknown[]
  | Uint8Array
  | { termType: string }
  ? Argument
  : Argument & { signal?: AbortSignal };

type PageArguments<Entry, Args extends unknown[]> = Entry extends { prepare(...args: infer Own): unknown }
  ? Own
  : Entry extends { stop: "cancelled" }
    ? [text: Args[0], options?: Stoppable<NonNullable<Args[1]>>]
    : Entry extends { stop: "signal" }
      ? Args
      : { [At in keyof Args]: Abortable<Args[At]> };

type PageResult<Entry, Result> = Entry extends { result: { receive(...args: never[]): infer Received } }
  ? Received
  : Copied<Awaited<Result>>;

type PageMember<Entry, Member> = Member extends (...args: infer Args) => infer Result
  ? (...args: PageArguments<Entry, Args>) => Promise<PageResult<Entry, Result>>
  : never;

/** Every method and property of a store, as a promise. In place of `transaction` there are `apply` and `update`. */
export type AsyncStore = {
  [Name in keyof Pick<Store, MethodName>]: (typeof METHODS)[Name] extends { property: true }
    ? Promise<Store[Name]>
    : PageMember<(typeof METHODS)[Name], Store[Name]>;
};

/** What a worker's store and pages have in common. */
export type ReadingStore = Pick<AsyncStore, keyof typeof READING>;
