// The hits that have coordinates, read and projected once.
import type * as RDF from "@rdfjs/types";
import { geoMercator } from "d3-geo";
import { type AsyncSolutions, formatSearch, type ReadingStore } from "trefoil/pages";
import { type Coordinates, positionOf } from "#display/coordinates";
import { nameOf } from "#display/names";
import type { SearchAnswer } from "../answer";

/** So many hits are read first, so that they show soon. */
const FIRST_HITS = 300;
/** Beyond so many hits, a query is quicker than a search, although on pages it first fetches the full module. */
const MANY_HITS = 5000;
/** The page draws a frame after so many rows of a query. */
const ROWS_AT_ONCE = 15_000;
/** Mercator's projection has no poles. */
const FARTHEST_LATITUDE = 85;

/** It maps the world to a square from 0 to 1. */
export const projection = geoMercator()
  .scale(1 / (2 * Math.PI))
  .translate([0.5, 0.5])
  .precision(0);

export interface Place {
  x: number;
  y: number;
  /** Its coordinates as the data writes them, with a comma between. */
  written: string;
  /** Among many hits, this is missing until `identify` has read it. */
  hit?: { resource: RDF.Term; name: string } | undefined;
}

function placeAt(written: string, hit?: Place["hit"]): Place[] {
  const position = positionOf(written.split(","));
  if (!position) return [];
  const latitude = Math.max(-FARTHEST_LATITUDE, Math.min(FARTHEST_LATITUDE, position[1]));
  const [x, y] = projection([position[0], latitude]) as [number, number];
  return [{ x, y, written, hit }];
}

/** Reads the places of one search. */
export class PlaceReader {
  constructor(
    readonly store: ReadingStore,
    readonly answer: SearchAnswer,
    readonly coordinates: Coordinates,
    readonly signal: AbortSignal,
  ) {}

  /** Gives more and more of the places, each time with those before. A hit with several positions has one of them. */
  async *read(): AsyncGenerator<Place[]> {
    const { listed } = this.answer;
    const first = await this.#search(0, FIRST_HITS);
    yield first;
    if (listed > MANY_HITS) yield* this.#queryAll();
    else if (listed > FIRST_HITS) yield [...first, ...(await this.#search(FIRST_HITS, MANY_HITS))];
  }

  /** Finds out which hits lie at some places. */
  async identify(places: Place[]): Promise<void> {
    const { store, signal } = this;
    const filters = this.coordinates.map((_, at) => {
      const texts = new Set(places.map(({ written }) => JSON.stringify(written.split(",")[at])));
      return `FILTER(STR(?coordinate${at}) IN (${[...texts].join()}))`;
    });
    const found = new Map<string, RDF.Term[]>();
    for await (const row of await this.#query(`SELECT * { ${await this.#pattern()} ${filters.join(" ")} }`)) {
      const written = this.coordinates.map((_, at) => row[`coordinate${at}`]?.value).join();
      found.set(written, [...(found.get(written) ?? []), row.hit as RDF.Term]);
    }
    const pairs = places.flatMap((place) => {
      const resource = found.get(place.written)?.pop();
      return resource ? [{ place, resource }] : [];
    });
    const labels = await store.labels(
      pairs.map(({ resource }) => resource),
      { languages: this.answer.options.languages, signal },
    );
    for (const [at, { place, resource }] of pairs.entries())
      place.hit = { resource, name: nameOf(resource, labels[at] as string) };
  }

  async #search(offset: number, limit: number): Promise<Place[]> {
    const { store, answer, signal } = this;
    const located = formatSearch({ ...(await store.parseSearch(answer.search)), show: this.coordinates });
    const { hits, columns } = await store.search(located, { ...answer.options, signal, offset, limit, related: false });
    return hits.flatMap(({ resource, label, values }) =>
      placeAt(columns.map((column) => values[column]?.[0]?.value).join(), { resource, name: nameOf(resource, label) }),
    );
  }

  /** The hits' IRIs and names would take most of the files and the time. So this reads only the coordinates, as one text. */
  async *#queryAll(): AsyncGenerator<Place[]> {
    const columns = this.coordinates.map((_, at) => `(SAMPLE(?coordinate${at}) AS ?column${at})`);
    const solutions = await this.#query(`SELECT ${columns.join(" ")} { ${await this.#pattern()} } GROUP BY ?hit`);
    const rows = (await solutions.serialize("csv")).split("\r\n");
    let places: Place[] = [];
    for (let at = 1; at < rows.length; at += ROWS_AT_ONCE) {
      places = places.concat(rows.slice(at, at + ROWS_AT_ONCE).flatMap((row) => placeAt(row)));
      yield places;
      await new Promise((resolve) => setTimeout(resolve));
    }
  }

  /** It binds `?hit`, and `?coordinate0` and so on. */
  async #pattern(): Promise<string> {
    const { store, answer, signal } = this;
    const hits = await store.toSparql(answer.search, { ...answer.options, signal });
    return `{ ${hits} } ${this.coordinates.map((path, at) => `?hit ${path} ?coordinate${at} .`).join(" ")}`;
  }

  async #query(query: string): Promise<AsyncSolutions> {
    return (await this.store.query(query, { unionDefaultGraph: true, signal: this.signal })) as AsyncSolutions;
  }
}
