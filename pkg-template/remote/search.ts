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

const anyOf = (conditions: string[]): string => `FILTER(${conditions.map((one) => `(${one})`).join(" || ")})`;

export class RemoteSearch {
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

  /** Copies what the search needs in order to be written as SPARQL. */
  async prepare(): Promise<void> {
    await this.#fetchValues();
    const { whole } = this.#reads;
    if (whole.length === 0) return;
    // The placeholder is in every class, so it would meet definitions that nothing at the endpoint meets.
    for (const predicate of whole)
      this.mirror.store.removeMatches({ subject: PLACEHOLDER, predicate: factory.namedNode(predicate) });
    await this.mirror.copyConnected(`${among("?p", whole)} ?s ?p ?o`);
  }

  /** Copies the resources that the search's values may name, by label or by local name, and the texts with its words. */
  async #fetchValues(): Promise<void> {
    const { mirror } = this;
    const { constraints, names, namesHits, texts } = this.#reads;
    const named: string[][] = [];
    if (texts.length > 0) {
      const pattern = `?s ?p ?o BIND(?o AS ?name) FILTER(isLiteral(?o)) ${anyOf(texts)}`;
      const subjects = mirror.add(await mirror.rows("?s ?p ?o", pattern)).map((quad) => quad.subject as RDF.Term);
      named.push(subjects.filter((term) => term.termType === "NamedNode").map((term) => term.value));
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
    if (namesHits) named.push(await mirror.iris(`?name ?p ?o FILTER(isIRI(?name)) ${anyOf([...names, ...texts])}`));
    // A name means only a resource that is in some triple.
    const inUse = { predicate: "urn:trefoil:isValue", object: PLACEHOLDER };
    mirror.store.apply({ add: named.flat().map((iri) => ({ subject: factory.namedNode(iri), ...inUse })) });
    await mirror.name(named.flat());
  }

  /** A pattern that binds `?hit`. */
  #pattern(related: boolean): string {
    const query = this.resolved((search) => search.toSparql(related, false));
    return query.slice(query.indexOf("{") + 1, -1);
  }

  async resources(related: boolean): Promise<RDF.Term[]> {
    const rows = await this.mirror.rows("?hit", this.#pattern(related));
    return rows.flatMap(({ hit }) => (hit && hit.value !== PLACEHOLDER ? hit : []));
  }

  async page(related: boolean): Promise<{ total: number; hits: Hit[] }> {
    const { mirror, options } = this;
    const all = await this.resources(related);
    const iris = all.filter((term) => term.termType === "NamedNode").map((term) => term.value);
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
