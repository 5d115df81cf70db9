// The outlines under the places. They are Natural Earth's, and come with the site.
import { geoPath } from "d3-geo";
import { feature } from "topojson-client";
import fine from "world-atlas/countries-50m.json?url";
import coarse from "world-atlas/countries-110m.json?url";
import { projection } from "./places";

const FRAME_MS = 12;

export interface Country {
  outline: Path2D;
  bounds: [[left: number, top: number], [right: number, bottom: number]];
}

export async function fetchCountries(detail: "coarse" | "fine"): Promise<Country[]> {
  const response = await fetch({ coarse, fine }[detail]);
  if (!response.ok) throw new Error(`The outlines could not be fetched: HTTP ${response.status}`);
  const world = await response.json();
  const { features } = feature(world, world.objects.countries as { type: "GeometryCollection"; geometries: [] });
  const path = geoPath(projection).digits(7);
  const countries: Country[] = [];
  let lastPause = performance.now();
  for (const country of features) {
    countries.push({ outline: new Path2D(path(country) ?? ""), bounds: path.bounds(country) });
    if (performance.now() - lastPause < FRAME_MS) continue;
    // Projecting them all at once would stall a map that is being moved.
    await new Promise((resolve) => setTimeout(resolve));
    lastPause = performance.now();
  }
  return countries;
}
