// The `owl:imports` of loaded documents: reporting those that are not in the store, and loading them on request.
import { TrefoilError } from "../error.js";
import { linkTarget, requestFor } from "../input/links.js";
import { factory } from "../terms.js";
import type { Engine } from "../wasm/trefoil.js";
import { addWarning, type LoadOptions, type LoadReport, realIri } from "./documents.js";
import type { StoreState } from "./state.js";
import { count, withSources } from "./triples.js";

const owl = (name: string) => factory.namedNode(`http://www.w3.org/2002/07/owl#${name}`);
const IMPORTS = owl("imports");
const TYPE = factory.namedNode("http://www.w3.org/1999/02/22-rdf-syntax-ns#type");

/** A server can make up a chain of imports that has no end. */
const MAX_IMPORTS = 1000;

export interface LoadedDocument {
  report: LoadReport;
  /** Where it was asked for. Bytes, text and streams have no address. */
  address: URL | undefined;
  options: LoadOptions;
}

interface Import {
  iri: string;
  line: number | undefined;
}

/** What a document imports. A snapshot's imports were reported when its documents were first loaded. */
function importsOf(engine: Engine, { format, sources }: LoadReport): Import[] {
  if (format === "snapshot") return [];
  const quads = sources.flatMap((source) => [...withSources(engine, { predicate: IMPORTS, source })]);
  const named = quads.filter(({ object }) => object.termType === "NamedNode");
  return [...new Map(named.map(({ object, line }) => [object.value, { iri: object.value, line }])).values()];
}

/** Whether the store has an ontology or a version of that name. Its importers often declare it too, which does not count. */
function isDeclared(engine: Engine, iri: string, importer: LoadReport): boolean {
  const withoutFragment = iri.replace(/#.*/s, "");
  return [iri, withoutFragment, `${withoutFragment}#`].map(factory.namedNode).some((ontology) => {
    if (count(engine, { predicate: owl("versionIRI"), object: ontology }) > 0) return true;
    const declarations = withSources(engine, { subject: ontology, predicate: TYPE, object: owl("Ontology") });
    const isArchive = (source: string): boolean => (importer.files?.length ?? 0) > 1 && source === importer.source;
    const importsIt = (source: string): boolean =>
      count(engine, { predicate: IMPORTS, object: factory.namedNode(iri), source }) > 0;
    // In a cycle, an ontology's own document may import it. It then has that ontology's imports too.
    const hasHeader = (source: string): boolean => count(engine, { subject: ontology, predicate: IMPORTS, source }) > 0;
    return [...declarations].some(({ source }) => isArchive(source) || !importsIt(source) || hasHeader(source));
  });
}

/** Finds the imports that a store lacks. It remembers what it has tried, so that nothing is asked for twice. */
export class ImportResolver {
  readonly #state: StoreState;
  readonly #loadedAddresses: () => Iterable<string>;
  /** The URLs of what is loaded or has been tried. It is filled when the first import is met. */
  #known: Set<string> | undefined;

  constructor(state: StoreState, loadedAddresses: () => Iterable<string>) {
    this.#state = state;
    this.#loadedAddresses = loadedAddresses;
  }

  /** Warns of each import of a document that the store does not have. */
  report(document: LoadedDocument): void {
    for (const wanted of importsOf(this.#state.engine, document.report)) {
      if (this.#isMissing(wanted.iri, document))
        noteMissing(document.report, wanted, "Load it too, or follow imports with imports: true or --imports");
    }
  }

  /** Loads what a document imports, directly or not, each as a source of its own. One that fails is a warning. */
  async follow(root: LoadedDocument, load: (url: URL, options: LoadOptions) => Promise<LoadReport>): Promise<void> {
    const { format: _format, base: _base, source: _source, ...inherited } = root.options;
    const queue = [root];
    let attempts = 0;
    for (const document of queue) {
      for (const wanted of importsOf(this.#state.engine, document.report)) {
        if (!this.#isMissing(wanted.iri, document)) continue;
        try {
          if (++attempts > MAX_IMPORTS) throw new TrefoilError("limit", `There are more than ${MAX_IMPORTS} imports`);
          const address = linkTarget(realIri(wanted.iri, document.address, root.options), document.address);
          this.#known?.add(address.href);
          const options = { ...inherited, ...requestFor(address, root.address, root.options) };
          const report = await load(address, options);
          queue.push({ report, address, options });
          root.report.imported = [...(root.report.imported ?? []), report];
        } catch (error) {
          if (!(error instanceof TrefoilError) || error.code === "usage" || error.code === "storage") throw error;
          const place = error.line === undefined ? "" : ` (line ${error.line})`;
          noteMissing(root.report, document === root ? wanted : { ...wanted, line: undefined }, error.reason + place);
        }
      }
    }
  }

  #isMissing(iri: string, { report, address, options }: LoadedDocument): boolean {
    this.#known ??= new Set(this.#loadedAddresses());
    const target = realIri(iri, address, options).replace(/#.*/s, "");
    const isInArchive = report.files?.some((name) => target.endsWith(`/${encodeURI(name)}`));
    const isKnown = this.#known.has(URL.canParse(target) ? new URL(target).href : target);
    return !isKnown && !isInArchive && !isDeclared(this.#state.engine, iri, report);
  }
}

function noteMissing(report: LoadReport, { iri, line }: Import, reason: string): void {
  report.missingImports ??= [];
  report.missingImports.push(iri);
  addWarning(report, `The ontology <${iri}> is imported with owl:imports, and is not loaded. ${reason}`, line);
}
