// Querying a SPARQL endpoint. Results are read in pages, since many endpoints cap the rows of one response.
import type * as RDF from "@rdfjs/types";
import { type ErrorCode, reasonOf, TrefoilError } from "../error.js";
import type { Row } from "../index.js";
import type { RequestOptions } from "../input/http.js";
import { noDocument } from "../input/open.js";
import { describeStatus } from "../input/retry.js";
import { factory } from "../terms.js";
import { QueryClient, RESULTS_TYPE } from "./query-client.js";

export interface EndpointOptions extends Omit<RequestOptions, "signal"> {
  /** The graphs to read, in place of the endpoint's default graph. */
  graphs?: string[];
  /** The most rows to ask for at once, 10,000 when left out. An endpoint may give fewer. */
  pageSize?: number;
}

interface Cell {
  type: string;
  value: string;
  datatype?: string;
  "xml:lang"?: string;
}

const CUT_OFF = "The answer was cut off, probably because the endpoint ran out of time";
/** How the label of a blank node starts if it holds for every response. */
const LASTING = "r0x";

export class Endpoint {
  readonly #client: QueryClient;
  /** The most rows in any page so far. The cap is at least that, so a shorter page is the last of its result. */
  #longestPage = 0;
  #responses = 0;

  constructor(
    readonly url: string,
    readonly options: EndpointOptions,
  ) {
    this.#client = new QueryClient(url, options);
  }

  /** The distinct values of some variables, such as "?s ?o", in all solutions of a pattern. */
  async *rows(variables: string, pattern: string, signal?: AbortSignal): AsyncGenerator<Row> {
    for await (const page of this.#pages(variables, pattern, this.options.pageSize ?? 10_000, signal)) yield* page;
  }

  /** As `rows`, where a blank node must be the same in each row. Most endpoints promise that within one response only. */
  async connectedRows(variables: string, pattern: string, signal?: AbortSignal): Promise<Row[]> {
    const pages: Row[][] = [];
    for await (const page of this.#pages(variables, pattern, this.options.pageSize ?? 1_000_000, signal))
      pages.push(page);
    const isFleeting = (term?: RDF.Term): boolean => term?.termType === "BlankNode" && !term.value.startsWith(LASTING);
    if (pages.filter((page) => page.some((row) => Object.values(row).some(isFleeting))).length > 1)
      throw new TrefoilError("limit", "The endpoint gives too few rows at once to join their blank nodes", {
        source: this.url,
      });
    return pages.flat();
  }

  async *#pages(variables: string, pattern: string, size: number, signal?: AbortSignal): AsyncGenerator<Row[]> {
    // The order is in a subquery because Virtuoso refuses to sort and skip many rows in one.
    const ordered = `SELECT ${variables} WHERE { { SELECT DISTINCT ${variables} WHERE { ${pattern} } ORDER BY ${variables} } }`;
    for (let offset = 0; ; ) {
      const page = await this.#select(`${ordered} LIMIT ${size} OFFSET ${offset}`, signal);
      yield page;
      if (page.length === 0 || page.length < this.#longestPage) return;
      this.#longestPage = page.length;
      offset += page.length;
    }
  }

  async #select(query: string, signal: AbortSignal | undefined): Promise<Row[]> {
    const { graphs = [] } = this.options;
    const form = new URLSearchParams([["query", query], ...graphs.map((graph) => ["default-graph-uri", graph])]);
    const response = await this.#client.post(form, signal).catch((cause: unknown) => {
      signal?.throwIfAborted();
      const likely = "The endpoint may be unreachable, or may not allow cross-origin requests (CORS)";
      throw this.#error("network", `The request failed (${reasonOf(cause)}). ${likely}`, cause);
    });
    const text = await response.text().catch((cause: unknown) => {
      signal?.throwIfAborted();
      throw this.#error("network", `${CUT_OFF} (${reasonOf(cause)})`, cause);
    });
    return this.#rowsOf(response, text);
  }

  #rowsOf(response: Response, text: string): Row[] {
    if (!response.ok) {
      const firstLine = text.trim().split("\n")[0]?.slice(0, 300);
      throw this.#error("network", `The endpoint answered with ${describeStatus(response)}: ${firstLine}`);
    }
    // That is how Virtuoso marks the rows that it had when its time ran out.
    if (response.headers.get("x-sql-state") === "S1TAT")
      throw this.#error("timeout", "The endpoint ran out of time and gave only a part of the answer");
    const scope = ++this.#responses;
    try {
      const bindings: Record<string, Cell>[] = JSON.parse(text).results.bindings;
      return bindings.map((row) =>
        Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, termOf(cell, scope)])),
      );
    } catch (cause) {
      if ([202, 204, 205].includes(response.status)) throw noDocument(response.status, this.url);
      // A server that streams its rows has already said 200 when its time runs out. It stops, or appends a message.
      if (cause instanceof SyntaxError && beginsAsResults(response, text)) throw this.#error("timeout", CUT_OFF, cause);
      throw this.#error(
        "format",
        "The answer is not SPARQL results in JSON. Is this the address of an endpoint?",
        cause,
      );
    }
  }

  #error(code: ErrorCode, reason: string, cause?: unknown): TrefoilError {
    return new TrefoilError(code, reason, { source: this.url, cause });
  }
}

function beginsAsResults(response: Response, text: string): boolean {
  const isLabelled = response.headers.get("content-type")?.startsWith(RESULTS_TYPE) ?? false;
  return /^\s*\{\s*"(head|results)"/.test(text) || (isLabelled && /^\s*(\{|$)/.test(text));
}

function termOf({ type, value, datatype, "xml:lang": language }: Cell, scope: number): RDF.Term {
  if (type === "uri") return factory.namedNode(value);
  if (type !== "bnode") return factory.literal(value, language ?? (datatype && factory.namedNode(datatype)));
  // A blank node's label is valid within one response, so it gets that response's number. Virtuoso's labels are stable.
  return factory.blankNode(
    `${value.startsWith("nodeID://") ? LASTING : `r${scope}x`}${value.replace(/[^a-z\d]/gi, (mark) => `_${mark.charCodeAt(0)}_`)}`,
  );
}
