// The parameters of a request, with their values checked.
import type * as RDF from "@rdfjs/types";
import { factory } from "../../index.js";
import { decodeText } from "../../input/encoding.js";
import { parseTerm } from "../parse-term.js";
import { HttpError } from "./messages.js";

type Field = [name: string, value: string];

/**
 * The parameters of the three protocols that narrow or change what a request does. To ignore one would give a
 * wrong answer or delete too much, so each handler refuses those that it does not honour. "$" stands for bindings.
 */
const SIGNIFICANT = new Set(
  `query update $ distinct limit offset explain entailment default-graph-uri named-graph-uri using-graph-uri
   using-named-graph-uri insert-graph-uri remove-graph-uri subj pred obj context graph default action`.split(/\s+/),
);

/** Like URLSearchParams, which would garble every encoding but UTF-8. */
export function parseForm(form: Uint8Array, contentType?: string): Field[] {
  const decode = (escaped: string): string => {
    const bytes = escaped
      .replaceAll("+", " ")
      .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
    return decodeText(Buffer.from(bytes, "latin1"), contentType);
  };
  const fields = Buffer.from(form)
    .toString("latin1")
    .matchAll(/([^&=]+)=?([^&]*)/g);
  return Array.from(fields, ([, name = "", value = ""]) => [decode(name), decode(value)]);
}

function invalid(name: string, expected: string, value: string): HttpError {
  return new HttpError(400, `The parameter ${name} must be ${expected}, not ${JSON.stringify(value)}`);
}

function termOf(name: string, text: string): RDF.Term {
  const term = parseTerm(text);
  if (!term) throw invalid(name, "a term as N-Triples writes it", text);
  return term;
}

/** RDF4J wants angle brackets around some IRIs and none around others, and its clients send both. */
function iriOf(name: string, text: string): string {
  const term = parseTerm(text.startsWith("<") ? text : `<${text}>`);
  if (term?.termType !== "NamedNode") throw invalid(name, "an absolute IRI", text);
  return term.value;
}

export class Parameters {
  readonly #values = new Map<string, string[]>();

  constructor(fields: Field[]) {
    for (const [name, value] of fields) {
      if (!this.#values.has(name)) this.#values.set(name, []);
      this.all(name).push(value);
    }
  }

  /** Refuses each significant parameter that is not one of these. */
  allowOnly(...allowed: string[]): void {
    for (const name of this.names()) {
      const kind = name.startsWith("$") ? "$" : name;
      if (SIGNIFICANT.has(kind) && !allowed.includes(kind))
        throw new HttpError(400, `The parameter ${name} is not supported in this request`);
    }
  }

  names(): string[] {
    return [...this.#values.keys()];
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  all(name: string): string[] {
    return this.#values.get(name) ?? [];
  }

  /** The value of a parameter that can have only one. */
  text(name: string): string | undefined {
    const values = this.all(name);
    if (values.some((value) => value !== values[0])) throw new HttpError(400, `The parameter ${name} has two values`);
    return values[0];
  }

  /** Like `text`, and removes the parameter, so that the next handler does not refuse it. */
  take(name: string): string | undefined {
    const text = this.text(name);
    this.#values.delete(name);
    return text;
  }

  boolean(name: string): boolean | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (!/^(true|false)$/i.test(text)) throw invalid(name, "true or false", text);
    return text.toLowerCase() === "true";
  }

  count(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (!/^\d+$/.test(text)) throw invalid(name, "a whole number that is not negative", text);
    return Math.min(Number(text), Number.MAX_SAFE_INTEGER);
  }

  term(name: string): RDF.Term | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : termOf(name, text);
  }

  iri(name: string): string | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : iriOf(name, text);
  }

  /** Forms send a field that was left blank, which counts as not given. */
  iris(name: string): string[] | undefined {
    const given = this.all(name).filter(Boolean);
    return given.length > 0 ? given.map((text) => iriOf(name, text)) : undefined;
  }

  /** Graphs by their IRIs, where "null" is the default graph. */
  graphs(name: string): RDF.Quad_Graph[] {
    return this.all(name).map((text) =>
      text === "null" ? factory.defaultGraph() : factory.namedNode(iriOf(name, text)),
    );
  }

  /** RDF4J's `context`, or undefined for all graphs. rdflib joins several with commas. */
  contexts(): RDF.Quad_Graph[] | undefined {
    const given = new Set(this.all("context").flatMap((text) => text.split(/(?<=>),(?=<)/)));
    const graphs = Array.from(given, (text) => {
      const graph = text === "null" ? factory.defaultGraph() : termOf("context", text);
      if (graph.termType === "Literal" || graph.termType === "Quad")
        throw invalid("context", "an IRI, a blank node or null", text);
      return graph as RDF.Quad_Graph;
    });
    return graphs.length > 0 ? graphs : undefined;
  }

  /** RDF4J's `$name` parameters. */
  bindings(): Record<string, RDF.Term> {
    const names = this.names().filter((name) => name.startsWith("$"));
    return Object.fromEntries(names.map((name) => [name.slice(1), this.term(name) as RDF.Term]));
  }
}
