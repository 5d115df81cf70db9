// A conceptual search at an endpoint. Names are resolved and hits are presented by the local engine.
import type * as RDF from "@rdfjs/types";
import { withHandle } from "../engine/settings.js";
import type { Hit, Resolution, SearchOptions } from "../index.js";
import { readPage, readResolved, resolveSearch } from "../store/search.js";
import { engineOf } from "../store/state.js";
import type { Found } from "../wasm/trefoil.js";
import { among, batches, type Leg, type Mirror } from "./mirror.js";

export type RemoteSearchOptions = Pick<SearchOptions, "limit" | "offset" | "thesaurus" | "languages"> & {
  signal?: AbortSignal;
};

interface Routes {
  constraints: Leg[];
  show: Leg[][];
  sort: Leg[];
}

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

  /** Copies the resources that the search's values may name, by label or by local name. */
  async fetchValues(): Promise<void> {
    const { mirror } = this;
    const { constraints }: Routes = this.resolved((found) => found.routes());
    const conditions = engineOf(mirror.store).namePatterns(this.text);
    if (conditions.length === 0) return;
    const test = `FILTER(${conditions.map((condition) => `(${condition})`).join(" || ")})`;
    await mirror.copy(mirror.labelling, `?s ?p ?o BIND(?o AS ?name) FILTER(isIRI(?s)) ${test}`);
    const named: string[] = [];
    for (const { predicates, backwards } of constraints) {
      for (const some of batches(predicates)) {
        const pattern = `${among("?p", some)} ${backwards ? "?name ?p ?o" : "?s ?p ?name"} FILTER(isIRI(?name)) ${test}`;
        for await (const { name } of mirror.endpoint.rows("?name", pattern, mirror.signal))
          if (name) named.push(name.value);
      }
    }
    mirror.store.apply({
      add: named.map((value) => ({
        subject: "urn:trefoil:values",
        predicate: "urn:trefoil:include",
        object: { termType: "NamedNode", value } as RDF.Term,
      })),
    });
    await mirror.describe(named, mirror.labelling);
  }

  async resources(related: boolean): Promise<RDF.Term[]> {
    const [query, found] = [this.resolved((search) => search.toSparql(related, false)), [] as RDF.Term[]];
    for await (const { hit } of this.mirror.endpoint.rows(
      "?hit",
      query.slice(query.indexOf("{") + 1, -1),
      this.mirror.signal,
    ))
      if (hit) found.push(hit);
    return found;
  }

  async page(related: boolean): Promise<{ total: number; hits: Hit[] }> {
    const { mirror, options } = this;
    const all = await this.resources(related);
    const iris = all.filter((term) => term.termType === "NamedNode").map((term) => term.value);
    const { show, sort }: Routes = this.resolved((found) => found.routes());
    const read = (): Hit[] => this.resolved((found) => readPage(found, related, options, iris).hits);
    await mirror.describe(iris, mirror.family("rdf:type"));
    if (sort.length > 0) await mirror.describe(await mirror.follow(iris, sort), mirror.labelling);
    const shown = read().map((hit) => hit.resource.value);
    const labelled = [...shown];
    for (const path of show) for (const value of await mirror.follow(shown, path)) labelled.push(value);
    await mirror.describe([...new Set(labelled)], mirror.labelling);
    return { total: all.length, hits: [...read(), ...this.#anonymous(all, iris.length)] };
  }

  /** An endpoint cannot be asked about a blank node, so such hits come last and bare. */
  #anonymous(all: RDF.Term[], before: number): Hit[] {
    const { offset = 0, limit = Number.POSITIVE_INFINITY } = this.options;
    const end = Math.min(offset + limit, this.mirror.store.parseSearch(this.text).limit ?? all.length);
    const [{ terms, labels }] = this.resolutions as [Resolution];
    const empty = (): Record<string, never[]> =>
      Object.fromEntries(this.resolved((found) => found.columns()).map((column) => [column, []]));
    const blanks = all
      .filter((term) => term.termType === "BlankNode")
      .slice(Math.max(offset - before, 0), Math.max(end - before, 0));
    return blanks.map((resource) => ({
      resource,
      label: resource.value,
      class: terms[0] as RDF.Term,
      classLabel: labels[0] as string,
      direct: true,
      values: empty(),
      labels: empty(),
    }));
  }
}
