// Asking a SPARQL endpoint, and getting all rows from one that caps them.
import type * as RDF from "@rdfjs/types";
import { TrefoilError } from "../error.js";
import type { Row } from "../index.js";
import { type RequestOptions, reasonOf } from "../input/open.js";
import { factory } from "../terms.js";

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

export class Endpoint {
  /** The longest page so far. A shorter one was not cut by a cap. */
  #longest = 0;
  #responses = 0;

  constructor(
    readonly url: string,
    readonly options: EndpointOptions,
  ) {}

  /** The distinct values of some variables, such as "?s ?o", in all solutions of a pattern. */
  async *rows(variables: string, pattern: string, signal?: AbortSignal): AsyncGenerator<Row> {
    const size = this.options.pageSize ?? 10_000;
    // The order is in a subquery because Virtuoso refuses to sort and skip many rows in one.
    const ordered = `SELECT ${variables} WHERE { { SELECT DISTINCT ${variables} WHERE { ${pattern} } ORDER BY ${variables} } }`;
    for (let offset = 0; ; ) {
      const page = await this.#select(`${ordered} LIMIT ${size} OFFSET ${offset}`, signal);
      yield* page;
      if (page.length === 0 || page.length < this.#longest) return;
      this.#longest = page.length;
      offset += page.length;
    }
  }

  async #select(query: string, signal: AbortSignal | undefined): Promise<Row[]> {
    const { fetch: send = fetch, graphs = [] } = this.options;
    const failed = (reason: string, cause?: unknown): TrefoilError =>
      new TrefoilError("network", reason, { source: this.url, cause });
    const headers = new Headers(this.options.headers);
    headers.set("accept", "application/sparql-results+json");
    const body = new URLSearchParams([["query", query], ...graphs.map((graph) => ["default-graph-uri", graph])]);
    let response: Response;
    let text: string;
    try {
      response = await send(this.url, { method: "POST", headers, body, signal });
      text = await response.text();
    } catch (cause) {
      signal?.throwIfAborted();
      throw failed(
        `The request failed (${reasonOf(cause)}). The endpoint may be unreachable, or may not allow cross-origin requests (CORS)`,
        cause,
      );
    }
    if (!response.ok)
      throw failed(`The endpoint answered with HTTP ${response.status}: ${text.trim().split("\n")[0]?.slice(0, 300)}`);
    // That is how Virtuoso marks the rows that it had when its time ran out.
    if (response.headers.get("x-sql-state") === "S1TAT")
      throw new TrefoilError("timeout", "The endpoint ran out of time and gave only a part of the answer", {
        source: this.url,
      });
    const scope = ++this.#responses;
    try {
      const bindings: Record<string, Cell>[] = JSON.parse(text).results.bindings;
      return bindings.map((row) =>
        Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, termOf(cell, scope)])),
      );
    } catch (cause) {
      throw new TrefoilError(
        "format",
        "The answer is not SPARQL results in JSON. Is this the address of an endpoint?",
        { source: this.url, cause },
      );
    }
  }
}

function termOf({ type, value, datatype, "xml:lang": language }: Cell, scope: number): RDF.Term {
  if (type === "uri") return factory.namedNode(value);
  if (type !== "bnode") return factory.literal(value, language ?? (datatype && factory.namedNode(datatype)));
  // A label holds for one response only, except Virtuoso's own.
  return factory.blankNode(
    `r${value.startsWith("nodeID://") ? 0 : scope}x${value.replace(/[^a-z\d]/gi, (mark) => `_${mark.charCodeAt(0)}_`)}`,
  );
}
