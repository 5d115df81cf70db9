// `trefoil query`.
import type * as RDF from "@rdfjs/types";
import type { QueryOptions, QueryResult, Solutions, Store, Term } from "../index.js";
import { type Arguments, type Command, usageError } from "./command.js";
import { displayTerm, EVALUATION_OPTIONS, evaluationOptions, printPlan, withErrorsIn } from "./evaluation.js";
import { loadFiles, readText } from "./load.js";
import { parseTerm } from "./parse-term.js";
import { serializeQuads } from "./serialize-quads.js";
import { print, table } from "./terminal.js";

function* solutionRows(store: Store, solutions: Solutions): Generator<string[]> {
  yield solutions.variables;
  for (const row of solutions)
    yield solutions.variables.map((name) =>
      Object.hasOwn(row, name) ? displayTerm(store, row[name] as RDF.Term) : "",
    );
}

function printResult(store: Store, result: QueryResult, args: Arguments): Promise<void> {
  const format = args.text("to") ?? (args.flag("json") ? (result.type === "quads" ? "jsonld" : "json") : undefined);
  if (result.type === "quads") return print(serializeQuads(result, { format: format ?? "turtle" }, store.prefixes()));
  if (result.type === "boolean") return print([format ? result.serialize(format) : `${result.value}\n`]);
  return print(format ? result.chunks(format) : table(solutionRows(store, result)));
}

function parseBinding(binding: string): [name: string, term: Term] {
  const [, name, text = ""] = /^[?$]?([^=]+)=(.*)$/s.exec(binding) ?? [];
  const isName = /^[^<"\s]*:\S*$/.test(text);
  const term = parseTerm(text) ?? (isName ? text : undefined);
  if (!name || !term) throw usageError(`--bind takes NAME=<iri>, NAME=prefix:name or NAME='"text"', not ${binding}`);
  return [name, term];
}

export const query: Command = {
  synopsis: "QUERY|@FILE FILE…",
  summary: "Answer a SPARQL or SeRQL query",
  options: {
    language: { value: "NAME", help: "sparql or serql" },
    to: { value: "FORMAT", help: "json, xml, csv or tsv; for CONSTRUCT and DESCRIBE an RDF format" },
    union: { help: "make the default graph the union of all graphs" },
    bind: { value: "NAME=TERM", help: 'give a variable a value: <iri>, prefix:name or "text"; may be repeated' },
    distinct: { help: "drop repeated rows of the result" },
    offset: { value: "N", help: "skip this many rows or triples of the result" },
    limit: { value: "N", help: "print at most this many rows or triples" },
    ...EVALUATION_OPTIONS,
  },
  async run(args) {
    const [operand, ...files] = args.operands;
    if (operand === undefined) throw usageError("The query is missing");
    const path = operand.startsWith("@") ? operand.slice(1) : undefined;
    const text = path === undefined ? operand : await readText(path);
    const store = await loadFiles(files, args);
    const options = {
      ...evaluationOptions(args),
      language: args.text("language") as QueryOptions["language"],
      unionDefaultGraph: args.flag("union"),
      bindings: Object.fromEntries(args.all("bind").map(parseBinding)),
      distinct: args.flag("distinct"),
      offset: args.number("offset"),
      limit: args.number("limit"),
    };
    await withErrorsIn(path ?? "query", () =>
      args.flag("explain")
        ? printPlan(store.explain(text, { ...options, analyze: true }), args)
        : printResult(store, store.query(text, options), args),
    );
  },
};
