// `trefoil search`, `trefoil query` and `trefoil stats`.
import { readFile } from "node:fs/promises";
import type * as RDF from "@rdfjs/types";
import { inSource, TrefoilError } from "../error.js";
import type { Entailment, Hit, PlanNode, QueryOptions, QueryResult, Solutions, Store } from "../index.js";
import { reasonOf } from "../input/open.js";
import { termText } from "../term-text.js";
import { type Command, type Invocation, misuse, type Option } from "./command.js";
import { loadFiles } from "./files.js";
import { documentOf } from "./graph.js";
import { print, printable, printJson, table } from "./terminal.js";

const ASKING: Record<string, Option> = {
  entailment: { value: "NAME", help: "none, rdf, rdfs or rdfs-plus" },
  explain: { help: "print the plan, with estimated and actual rows" },
  timeout: { value: "MS", help: "stop after this many milliseconds" },
};

const askingOptions = (given: Invocation): Pick<QueryOptions, "entailment" | "timeoutMs"> => ({
  entailment: given.text("entailment") as Entailment | undefined,
  timeoutMs: given.number("timeout"),
});

const short = (store: Store, term: RDF.Term): string =>
  term.termType === "NamedNode" ? store.compact(term) : termText(term);

/** Errors in the text that was asked are placed in it. */
async function within(name: string, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    throw inSource(error, name);
  }
}

function* planRows(node: PlanNode, depth = 0): Generator<string[]> {
  if (depth === 0) yield ["estimated", "actual", "ms", "operation"];
  const figures = [Math.round(node.estimatedRows), node.actualRows ?? "", node.milliseconds?.toFixed(2) ?? ""];
  yield [...figures.map(String), `${"  ".repeat(depth)}${node.operation} ${node.detail}`];
  for (const child of node.children) yield* planRows(child, depth + 1);
}

const printPlan = (plan: PlanNode, given: Invocation): Promise<void> =>
  given.flag("json") ? printJson(plan) : print(table(planRows(plan)));

export const search: Command = {
  synopsis: "SEARCH FILE…",
  summary: "Search by concept, such as 'river [partOf+: Europe]'",
  options: {
    related: { help: "list the related hits too" },
    thesaurus: { value: "FILE", help: "data in which the labels of one resource are synonyms" },
    sparql: { help: "print the search as standard SPARQL" },
    ...ASKING,
  },
  async run(given) {
    const [text, ...files] = given.operands;
    if (text === undefined) throw misuse("The search is missing");
    const store = await loadFiles(files, given);
    const options = {
      ...askingOptions(given),
      thesaurus: given.flag("thesaurus") ? await loadFiles(given.all("thesaurus"), given) : undefined,
    };
    await within("search", async () => {
      if (given.flag("sparql")) return print([`${store.toSparql(text, options)}\n`]);
      if (given.flag("explain"))
        return printPlan(store.explain(text, { ...options, language: "search", analyze: true }), given);
      const result = store.search(text, options);
      const { total, hits, resolved, columns } = result;
      const related = given.flag("related") ? result.related : undefined;
      if (given.flag("json")) return printJson({ total, hits, related, resolved });
      const row = (hit: Hit): string[] => [
        hit.label,
        short(store, hit.resource),
        hit.classLabel,
        ...columns.map((column) => hit.labels[column]?.join("; ") ?? ""),
      ];
      await print(
        table([
          ["name", "resource", "class", ...columns],
          ...hits.map(row),
          ...(related ? [[], ["Related:"], ...related.map(row)] : []),
        ]),
      );
      if (!given.flag("quiet")) console.error(`${total} ${total === 1 ? "hit" : "hits"}`);
    });
  },
};

function* solutionRows(store: Store, solutions: Solutions): Generator<string[]> {
  yield solutions.variables;
  for (const row of solutions)
    yield solutions.variables.map((name) => (Object.hasOwn(row, name) ? short(store, row[name] as RDF.Term) : ""));
}

function printResult(store: Store, result: QueryResult, given: Invocation): Promise<void> {
  const format = given.text("to") ?? (given.flag("json") ? (result.type === "quads" ? "jsonld" : "json") : undefined);
  if (result.type === "quads") return print(documentOf(result, format ?? "turtle", store.prefixes()));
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
    ...ASKING,
  },
  async run(given) {
    const [operand, ...files] = given.operands;
    if (operand === undefined) throw misuse("The query is missing");
    const path = operand.startsWith("@") ? operand.slice(1) : undefined;
    const unreadable = (cause: unknown): never => {
      throw new TrefoilError("network", `The file cannot be read: ${reasonOf(cause)}`, { source: path, cause });
    };
    const text = path === undefined ? operand : new TextDecoder().decode(await readFile(path).catch(unreadable));
    const store = await loadFiles(files, given);
    const options = {
      ...askingOptions(given),
      language: given.text("language") as QueryOptions["language"],
      unionDefaultGraph: given.flag("union"),
    };
    await within(path ?? "query", () =>
      given.flag("explain")
        ? printPlan(store.explain(text, { ...options, analyze: true }), given)
        : printResult(store, store.query(text, options), given),
    );
  },
};

export const stats: Command = {
  synopsis: "FILE…",
  summary: "Count triples, subjects and properties",
  options: {},
  async run(given) {
    const store = await loadFiles(given.operands, given);
    const { triples, subjects, properties, graphs, bytes, memory } = store.statistics();
    const counts = { triples, subjects, properties, graphs, bytes };
    if (given.flag("json")) return printJson({ ...counts, memory, sources: store.sources() });
    const sources = store.sources().map(({ source, triples }) => ["source", `${printable(source)} (${triples})`]);
    await print(table([...Object.entries(counts).map(([name, count]) => [name, String(count)]), ...sources]));
  },
};
