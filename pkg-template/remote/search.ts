// A conceptual search at an endpoint. Names are resolved and hits are presented by the local engine.
import type * as RDF from "@rdfjs/types";
import { withHandle } from "../engine/handles.js";
import type { Hit, Resolution, SearchOptions } from "../index.js";
import { readPage, readResolved, resolveSearch } from "../store/search.js";
import { engineOf } from "../store/state.js";
import { factory } from "../terms.js";
import type { Found } from "../wasm/trefoil.js";
import { among, batches, type Leg, type Mirror, PLACEHOLDER } from "./mirror.js";

export type RemoteSearchOptions = Pick<SearchOptions, "limit" | "offset" | "thesaurus" | "languages"> & {
  signal?: AbortSignal;
};

/** What a search needs beside the schema, as `search/remote.rs` describes it. */
interface Reads {
  constraints: Leg[];
  show: Leg[][][];
  sort: Leg[][];
  whole: string[];
  names: string[];
  namesHits: boolean;
  texts: string[];
}

const irisOf = (terms: RDF.Term[]): string[] =>
  terms.flatMap((term) => (term.termType === "NamedNode" ? term.value : []));

const anyOf = (conditions: string[]): string => `FILTER(${conditions.map((one) => `(${one})`).join(" || ")})`;

export class RemoteSearch {
  /** Whether all that the search reads has been copied, so that it runs here. */
  #isCopied = false;

  constructor(
    readonly mirror: Mirror,
    readonly text: string,
    readonly options: RemoteSearchOptions,
  ) {}

  /** Does some work with the search as it resolves on what has been copied so far. */
  resolved<T>(work: (found: Found) => T): T {
    return withHandle(resolveSearch(engineOf(this.mirror.store), this.text, this.options), work);
  }

  get resolutions(): Resolution[] {
    return this.resolved((found) => readResolved(found));
  }

  get #reads(): Reads {
    return this.resolved((found) => found.reads());
  }

  /** Whether any resource that is described may be a hit. */
  get #isOfAnything(): boolean {
    const { store } = this.mirror;
    const tops = ["owl:Thing", "rdfs:Resource"].map((name) => store.expand(name));
    return (
      store.parseSearch(this.text).class === "*" ||
      irisOf(this.resolutions[0]?.terms ?? []).some((iri) => tops.includes(iri))
    );
  }

  /** Copies what the search needs in order to run, or to be written as SPARQL. */
  async prepare(): Promise<void> {
    await this.#fetchValues();
    const { mirror } = this;
    const { whole } = this.#reads;
    if (whole.length === 0) return;
    const { names, nodeTexts } = mirror.vocabulary;
    const naming = [...names, ...nodeTexts];
    const anonymous = naming.length > 0 ? `UNION { ${among("?p", naming)} ?s ?p ?o FILTER(isBlank(?s)) }` : "";
    // The placeholder is in every class, so it would meet definitions that nothing at the endpoint meets.
    for (const predicate of whole)
      mirror.store.removeMatches({ subject: PLACEHOLDER, predicate: factory.namedNode(predicate) });
    // As a restriction, it is no hit.
    mirror.store.add({ subject: PLACEHOLDER, predicate: "owl:onProperty", object: PLACEHOLDER });
    await mirror.copyConnected(`{ ${among("?p", whole)} ?s ?p ?o } ${anonymous}`);
    if (this.#isOfAnything) mirror.mention(await mirror.iris("?name ?p ?o"), "subject");
    this.#isCopied = true;
  }

  /** Copies the resources that the search's values may name, by label or by local name, and the texts with its words. */
  async #fetchValues(): Promise<void> {
    const { mirror } = this;
    const { constraints, names, namesHits, texts } = this.#reads;
    const named: string[][] = [];
    if (texts.length > 0) {
      const pattern = `?s ?p ?o BIND(?o AS ?name) FILTER(isLiteral(?o)) ${anyOf(texts)}`;
      const subjects = mirror.add(await mirror.rows("?s ?p ?o", pattern)).map((quad) => quad.subject as RDF.Term);
      named.push(irisOf(subjects));
    }
    if (names.length > 0) {
      const test = `BIND(?o AS ?name) ${anyOf(names)}`;
      await mirror.copy(mirror.vocabulary.names, `${mirror.naming} ${test}`);
      await mirror.copy(mirror.vocabulary.nodeTexts, `?s ?p ?o ${test}`);
      for (const { predicates, backwards } of constraints) {
        const link = backwards ? "?name ?p ?o" : "?s ?p ?name";
        for (const some of batches(predicates))
          named.push(await mirror.iris(`${among("?p", some)} ${link} FILTER(isIRI(?name)) ${anyOf(names)}`));
      }
    }
    const hits = namesHits ? await mirror.iris(`?name ?p ?o FILTER(isIRI(?name)) ${anyOf([...names, ...texts])}`) : [];
    mirror.mention(named.flat(), "object");
    mirror.mention(hits, "subject");
    await mirror.name([...named.flat(), ...hits]);
  }

  /** A pattern that binds `?hit`. */
  #pattern(related: boolean): string {
    const query = this.resolved((search) => search.toSparql(related, false));
    return query.slice(query.indexOf("{") + 1, -1);
  }

  async resources(related: boolean): Promise<RDF.Term[]> {
    if (this.#isCopied) return this.resolved((found) => readPage(found, related, {})).hits.map((hit) => hit.resource);
    const rows = await this.mirror.rows("?hit", this.#pattern(related));
    return rows.flatMap(({ hit }) => (hit && hit.value !== PLACEHOLDER ? hit : []));
  }

  async page(related: boolean): Promise<{ total: number; hits: Hit[] }> {
    if (this.#isCopied) return this.#pageOfCopy(related);
    const { mirror, options } = this;
    const all = await this.resources(related);
    const iris = irisOf(all);
    const anonymous = iris.length < all.length ? await this.#anonymous(related, iris.length) : [];
    const { show, sort } = this.#reads;
    const read = (): Hit[] => this.resolved((found) => readPage(found, related, options, iris).hits);
    await mirror.follow(iris, [[{ predicates: mirror.vocabulary.types, backwards: false, repeated: false }]]);
    if (sort.length > 0) await mirror.name(await mirror.follow(iris, sort));
    const shown = read().map((hit) => hit.resource.value);
    const labelled = [shown];
    for (const path of show) labelled.push(await mirror.follow(shown, path));
    await mirror.name(labelled.flat());
    return { total: all.length, hits: [...read(), ...anonymous] };
  }

  /** Only labels are missing from the copy: first those to sort by, and then those on the page. */
  async #pageOfCopy(related: boolean): Promise<{ total: number; hits: Hit[] }> {
    const { mirror } = this;
    const read = (): { total: number; hits: Hit[] } => this.resolved((found) => readPage(found, related, this.options));
    const sortedBy = (this.#reads.sort.at(-1) ?? []).flatMap(({ predicates, backwards }) =>
      predicates.flatMap((iri) =>
        Array.from(mirror.store.match(null, factory.namedNode(iri)), (quad) =>
          backwards ? quad.subject : quad.object,
        ),
      ),
    );
    await mirror.name(irisOf(sortedBy));
    await mirror.name(irisOf(read().hits.flatMap((hit) => [hit.resource, ...Object.values(hit.values).flat()])));
    return read();
  }

  /** An endpoint cannot be asked about a blank node, so such hits come last, and with only their labels. */
  async #anonymous(related: boolean, before: number): Promise<Hit[]> {
    const { mirror, options } = this;
    const { names } = mirror.vocabulary;
    const named = names.length > 0 ? `OPTIONAL { ${among("?p", names)} ?hit ?p ?o FILTER(isLiteral(?o)) }` : "";
    const rows = await mirror.rows("?hit ?p ?o", `{ ${this.#pattern(related)} } FILTER(isBlank(?hit)) ${named}`);
    mirror.add(rows.map(({ hit, p, o }) => ({ s: hit, p, o })));
    const all = [...new Map(rows.map(({ hit }) => [hit?.value, hit as RDF.BlankNode])).values()];

    const { offset = 0, limit = Number.POSITIVE_INFINITY } = options;
    const end = Math.min(offset + limit, mirror.store.parseSearch(this.text).limit ?? Number.POSITIVE_INFINITY);
    const asked = this.resolutions.find((resolution) => resolution.role === "class");
    const cls = asked?.terms[0] ?? factory.namedNode(mirror.store.expand("rdfs:Resource"));
    const columns = this.resolved((found) => found.columns());
    const empty = (): Record<string, never[]> => Object.fromEntries(columns.map((column) => [column, []]));
    return all.slice(Math.max(offset - before, 0), Math.max(end - before, 0)).map((resource) => ({
      resource,
      label: mirror.store.label(resource, options),
      class: cls,
      classLabel: mirror.store.label(cls, options),
      direct: true,
      values: empty(),
      labels: empty(),
    }));
  }
}
