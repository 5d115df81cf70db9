// The package's main entry.
export { type ErrorCode, TrefoilError } from "./error.js";
export type * from "./store/documents.js";
export type * from "./store/edit.js";
export type * from "./store/query.js";
export type * from "./store/schema.js";
export type * from "./store/search.js";
export type * from "./store/store.js";
export { createStore } from "./store/store.js";
export type * from "./store/triples.js";
export { factory, type Pattern, type Term } from "./terms.js";
