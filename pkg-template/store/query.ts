// SPARQL and SeRQL.
import { text } from "../engine/argument.js";
import { type Entailment, encodeSettings, type PlanNode, type QueryOptions, withHandle } from "../engine/settings.js";
import {
  type Answer,
  type QueryResult,
  type ResultFormat,
  type Row,
  resultOf,
  type Solutions,
} from "../engine/solutions.js";
import type { Prepared } from "../wasm/trefoil.js";
import { engineOf } from "./core.js";
import { resolveSearch, SearchLayer, type SearchOptions } from "./search.js";

export type { Answer, Entailment, PlanNode, QueryOptions, QueryResult, ResultFormat, Row, Solutions };

export interface ExplainOptions extends Omit<QueryOptions, "language">, Pick<SearchOptions, "thesaurus"> {
  language?: "sparql" | "serql" | "search";
  /** Runs the query, and adds the rows that each operator gave and the time that it took. */
  analyze?: boolean;
}

export class QueryLayer extends SearchLayer {
  /** Answers SPARQL 1.1, or SeRQL. The store's prefixes need no declaration. */
  query(query: string, options: QueryOptions = {}): QueryResult {
    return resultOf(this.#prepare(query, options));
  }

  /** The plan of a query or a search, as a tree. */
  explain(query: string, options: ExplainOptions = {}): PlanNode {
    const { language, analyze } = options;
    const prepared =
      language === "search" ? resolveSearch(this, query, options) : this.#prepare(query, { ...options, language });
    return withHandle(prepared, (handle) => handle.explain(Boolean(analyze)));
  }

  #prepare(query: string, options: QueryOptions): Prepared {
    return engineOf(this).prepare(text(query, "query"), encodeSettings(options), options.cancelled);
  }
}
