// SPARQL and SeRQL.
import { text } from "../engine/argument.js";
import { withHandle } from "../engine/handles.js";
import {
  type Entailment,
  encodeParameters,
  encodeSettings,
  type PlanNode,
  type QueryOptions,
} from "../engine/settings.js";
import {
  type Answer,
  type QueryResult,
  type ResultFormat,
  type Row,
  resultOf,
  type Solutions,
} from "../engine/solutions.js";
import type { Engine, Prepared } from "../wasm/trefoil.js";
import { resolveSearch, type SearchOptions } from "./search.js";

export type { Answer, Entailment, PlanNode, QueryOptions, QueryResult, ResultFormat, Row, Solutions };

export interface ExplainOptions extends Omit<QueryOptions, "language">, Pick<SearchOptions, "thesaurus"> {
  language?: "sparql" | "serql" | "search";
  /** Runs the query, and adds the rows that each operator gave and the time that it took. */
  analyze?: boolean;
}

function prepare(engine: Engine, query: string, options: QueryOptions): Prepared {
  return engine.prepare(text(query, "query"), encodeSettings(options), encodeParameters(options), options.cancelled);
}

export function run(engine: Engine, query: string, options: QueryOptions): QueryResult {
  return resultOf(prepare(engine, query, options));
}

export function explain(engine: Engine, query: string, options: ExplainOptions): PlanNode {
  const { language, analyze } = options;
  const prepared =
    language === "search" ? resolveSearch(engine, query, options) : prepare(engine, query, { ...options, language });
  return withHandle(prepared, (handle) => handle.explain(Boolean(analyze)));
}
