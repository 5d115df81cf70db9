// How each member of `Store` crosses to a worker. The page's side, the worker's side and the type `AsyncStore`
// all derive from this table, and tsc fails if a member is missing from it.
import type { Asked, SearchResult, Store } from "../index.js";
import { applyArguments, listenerArguments } from "./arguments.js";
import { byteStream, type Codec, movedBytes, queryResult, searchResult, unsubscriber } from "./results.js";

/** With none of these, the arguments and the result are copied, and a lazy list arrives as an array. */
export interface Method {
  /** It is read, and not called. */
  property?: true;
  /**
   * How the `signal` in the second argument reaches the work: as the option `cancelled`, which synchronous work
   * polls, or as the option `signal`.
   */
  stop?: "cancelled" | "signal";
  /** Makes the arguments fit for a message. Its parameters are those of the method on the page. */
  prepare?: (...args: never[]) => unknown[];
  /** The functions among the arguments are still called after the method has returned. */
  keepsCallbacks?: true;
  /** It makes edits, after which the page asks for persistent storage, as a worker cannot. */
  edits?: true;
  /** The small search module lacks it, so pages fetch the full one for it. */
  full?: true;
  result?: Codec<never, unknown, unknown>;
}

type Table = { [Name in keyof Store]?: Method };

/** The members that only read the data. */
export const READING = {
  size: { property: true },
  sources: {},
  match: {},
  has: {},
  triples: {},
  count: {},
  subjects: {},
  describedAt: {},
  statistics: { full: true },

  prefixes: {},
  expand: {},
  compact: {},
  splitIri: {},

  reachable: {},
  isReachable: {},
  subclasses: {},
  superclasses: {},
  subproperties: {},
  superproperties: {},
  isSubclassOf: {},
  isSubpropertyOf: {},
  rootClasses: {},
  classTree: {},
  classPath: {},
  isClass: {},
  instances: {},
  instanceCount: {},
  classesOf: {},
  propertiesOf: {},
  members: {},

  label: {},
  labels: {},
  prefixedLabel: {},
  resourcesByLabel: {},
  find: {},

  search: { stop: "cancelled", result: searchResult<SearchResult>() },
  ask: { stop: "cancelled", result: searchResult<Asked>() },
  whyEmpty: { stop: "cancelled" },
  whyHit: { full: true },
  profile: {},
  toSparql: { full: true },
  parseSearch: {},
  complete: {},
  suggest: {},
  facets: { stop: "cancelled" },
  query: { stop: "cancelled", result: queryResult, full: true },
  explain: { stop: "cancelled", full: true },

  serialize: { full: true },
  serializeStream: { result: byteStream, full: true },
  snapshot: { result: movedBytes, full: true },
} as const satisfies Table;

/** The members that change a store, or that concern its changes and its storage. */
const CHANGING = {
  load: { stop: "signal" },
  parse: {},
  refresh: { stop: "signal" },
  sourcesFrom: {},
  unload: {},
  registerPrefix: {},
  setProfile: {},

  generation: { property: true },
  blankNode: {},
  add: { edits: true },
  delete: { edits: true },
  apply: { edits: true, prepare: applyArguments },
  removeMatches: { edits: true },
  replace: { edits: true },
  deleteResource: { edits: true },
  update: { edits: true, stop: "cancelled" },
  undo: {},
  redo: {},
  canUndo: { property: true },
  canRedo: { property: true },
  history: {},
  clearHistory: {},
  subscribe: { prepare: listenerArguments, keepsCallbacks: true, result: unsubscriber },

  damage: { property: true },
  flush: {},
  compactJournal: {},
  journal: {},
  exportJournal: {},
  replay: { edits: true },
  close: {},
} as const satisfies Table;

/** `transaction` takes a function, which cannot run in a worker. */
export type MethodName = Exclude<keyof Store, "transaction" | symbol>;

export const METHODS = { ...READING, ...CHANGING } satisfies Record<MethodName, Method>;
