// The hits that have coordinates, read a batch at a time and projected once.
import { geoMercator } from "d3-geo";
import { formatSearch, type ReadingStore } from "trefoil/pages";
import { keyOf } from "../../route";
import type { SearchAnswer } from "../answer";
import { type Coordinates, positionOf } from "./coordinates";

/** The first batch is small so that it shows soon. None is so large that receiving it holds up the page. */
const [FIRST_BATCH, BATCH] = [500, 5000];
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
  key: string;
  label: string;
  classLabel: string;
}

/** Gives the places of each batch, with the number of hits read so far. */
export async function* readPlaces(
  store: ReadingStore,
  { search, options, listed }: SearchAnswer,
  coordinates: Coordinates,
  signal: AbortSignal,
): AsyncGenerator<{ places: Place[]; read: number }> {
  const located = formatSearch({ ...(await store.parseSearch(search)), show: coordinates });
  for (let offset = 0, limit = FIRST_BATCH; offset < listed; offset += limit, limit = BATCH) {
    const { hits, columns } = await store.search(located, { ...options, signal, offset, limit, related: false });
    const places = hits.flatMap(({ resource, label, classLabel, values }) => {
      const position = positionOf(columns.map((column) => values[column]?.[0]?.value ?? ""));
      if (!position) return [];
      const latitude = Math.max(-FARTHEST_LATITUDE, Math.min(FARTHEST_LATITUDE, position[1]));
      const [x, y] = projection([position[0], latitude]) as [number, number];
      return [{ x, y, key: keyOf(resource), label, classLabel }];
    });
    yield { places, read: Math.min(listed, offset + limit) };
  }
}
