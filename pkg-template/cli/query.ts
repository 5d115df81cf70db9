// `trefoil query`.
import { readFile } from "node:fs/promises";
import type * as RDF from "@rdfjs/types";
import { TrefoilError } from "../error.js";
import type { QueryOptions, QueryResult, Solutions, Store } from "../index.js";
import { reasonOf } from "../input/open.js";
import { type Arguments, type Command, usageError } from "./command.js";
import { displayTerm, EVALUATION_OPTIONS, evaluationOptions, printPlan, withErrorsIn } from "./evaluation.js";
import { loadFiles } from "./load.js";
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
  if (result.type === "quads") return print(serializeQuads(result, format ?? "turtle", store.prefixes()));
  if (result.type === "boolean") return print([format ? result.serialize(format) : `${result.value}\n`]);
  return print(format ? result.chunks(format) : table(solutionRows(store, result)));
}

export const query: Command = {
  synopsis: "QUERY|@FILE FILE…",
  summary: "Answer a SPARQL or SeRQL query",
  options: {
    language: { value: "NAME", help: "sparql or serql" },
    to: { value: "FORMAT", help: "json, xml, csv or tsv; for CONSTRUCT and DESCRIBE an RDF format" },
    union: { help: "make the default graph the union of all graphs" },
    ...EVALUATION_OPTIONS,
  },
  async run(args) {
    const [operand, ...files] = args.operands;
    if (operand === undefined) throw usageError("The query is missing");
    const path = operand.startsWith("@") ? operand.slice(1) : undefined;
    const unreadable = (cause: unknown): never => {
      throw new TrefoilError("network", `The file cannot be read: ${reasonOf(cause)}`, { source: path, cause });
    };
    const text = path === undefined ? operand : new TextDecoder().decode(await readFile(path).catch(unreadable));
    const store = await loadFiles(files, args);
    const options = {
      ...evaluationOptions(args),
      language: args.text("language") as QueryOptions["language"],
      unionDefaultGraph: args.flag("union"),
    };
    await withErrorsIn(path ?? "query", () =>
      args.flag("explain")
        ? printPlan(store.explain(text, { ...options, analyze: true }), args)
        : printResult(store, store.query(text, options), args),
    );
  },
};
