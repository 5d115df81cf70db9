// The package's main entry.
export { type ErrorCode, TrefoilError } from "./error.js";
export { formatSearch, quoteName } from "./search-text.js";
export type {
  Format,
  FormatName,
  Input,
  LoadOptions,
  LoadReport,
  Progress,
  SerializeOptions,
} from "./store/documents.js";
export type { Change, HistoryEntry, QuadLike, TransactionOptions } from "./store/edit.js";
export type {
  Answer,
  Entailment,
  ExplainOptions,
  PlanNode,
  QueryOptions,
  QueryResult,
  ResultFormat,
  Row,
  Solutions,
} from "./store/query.js";
export {
  type ClassNode,
  type FindOptions,
  type HierarchyOptions,
  type LabelOptions,
  matchesText,
  type PropertyUse,
} from "./store/schema.js";
export type {
  Completions,
  Diagnosis,
  Hit,
  Resolution,
  SearchConstraint,
  SearchOptions,
  SearchResult,
  SearchTree,
} from "./store/search.js";
export { createStore, type Store, type StoreOptions } from "./store/store.js";
export type { Page, SourcedQuad, Statistics, TextMethod, TripleFilter } from "./store/triples.js";
export { factory, type Pattern, type Term } from "./terms.js";
