// The package's main entry.
export type { UpdateOptions } from "./engine/settings.js";
export { type ErrorCode, TrefoilError } from "./error.js";
export { gunzip } from "./input/gzip.js";
export { formatSearch, quoteName } from "./search-text.js";
export type { Asked, AskOptions, Reading } from "./store/ask.js";
export type { Change } from "./store/changes.js";
export type {
  Format,
  FormatName,
  Input,
  LoadOptions,
  LoadReport,
  Progress,
} from "./store/documents.js";
export type { QuadLike } from "./store/edit.js";
export type { Facet, FacetOptions, FacetValue } from "./store/facets.js";
export { type FindOptions, type LabelOptions, matchesText } from "./store/labels.js";
export type { StoreOptions } from "./store/lifecycle.js";
export type { Profile } from "./store/profile.js";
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
export type { ClassNode, HierarchyOptions, PropertyUse } from "./store/schema.js";
export type {
  Completions,
  Diagnosis,
  Hit,
  Reason,
  Resolution,
  SearchConstraint,
  SearchOptions,
  SearchOrder,
  SearchResult,
  SearchTree,
  Unmatched,
} from "./store/search.js";
export { createStore, type Store } from "./store/store.js";
export type { Suggestion } from "./store/suggest.js";
export type { HistoryEntry, TransactionOptions } from "./store/transactions.js";
export type { Page, SourcedQuad, Statistics, TextMethod, TripleFilter } from "./store/triples.js";
export type { SerializeOptions } from "./store/writing.js";
export { factory, type Pattern, type Term } from "./terms.js";
