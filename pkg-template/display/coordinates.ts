// Finding the properties that give hits a place, and reading their values.
import type * as RDF from "@rdfjs/types";
import { localName } from "./names.js";

/** Paths as a search writes them: to a latitude and a longitude, or to a WKT point. */
export type Coordinates = [latitude: string, longitude: string] | [point: string];

const LATITUDE = /^(has|geo|decimal)?_?lat(itude)?$/i;
const LONGITUDE = /^(has|geo|decimal)?_?(lon|lng|long|longitude)$/i;
/** Properties that lead to a node that holds the coordinates. */
const PLACE = /^(geo|location|position|coordinates|(has)?(default)?geometry)$/i;
const NUMBER = "([-+]?[\\d.]+(?:e[-+]?\\d+)?)";
const POINT = new RegExp(`^\\s*(?:<([^>]*)>\\s*)?POINT\\s*Z?M?\\s*\\(\\s*${NUMBER}\\s+${NUMBER}`, "i");

export const isCoordinate = (property: string): boolean =>
  [LATITUDE, LONGITUDE, /^asWKT$/].some((name) => name.test(localName(property)));

function onEarth(longitude: number, latitude: number): [number, number] | undefined {
  return Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90 ? [longitude, latitude] : undefined;
}

/** The longitude and latitude that the values of `Coordinates` give, if they are a place on Earth. */
export function positionOf([first, second]: (string | undefined)[]): [number, number] | undefined {
  if (second !== undefined) return first?.trim() && second.trim() ? onEarth(Number(second), Number(first)) : undefined;
  const [, system = "CRS84", x, y] = POINT.exec(first ?? "") ?? [];
  if (system.endsWith("CRS84")) return onEarth(Number(x), Number(y));
  // EPSG:4326 has the latitude first. Any other system is a projection, or on another globe.
  return /\b4326$/.test(system) ? onEarth(Number(y), Number(x)) : undefined;
}

/** The coordinates that some triples state directly. */
export function statedIn(triples: RDF.Quad[]): Coordinates | undefined {
  const literals = triples.filter(({ object }) => object.termType === "Literal");
  const [latitude, longitude] = [LATITUDE, LONGITUDE].map((name) =>
    literals.find(({ predicate }) => name.test(localName(predicate.value))),
  );
  if (latitude && longitude) return [`<${latitude.predicate.value}>`, `<${longitude.predicate.value}>`];
  const point = literals.find(({ object }) => positionOf([object.value]));
  return point && [`<${point.predicate.value}>`];
}

/** Whether a triple may lead to a node that holds coordinates, as one with `schema:geo` does. */
export const leadsToPlace = ({ predicate, object }: RDF.Quad): boolean =>
  object.termType !== "Literal" && PLACE.test(localName(predicate.value));

/** The coordinates behind the property of such a triple. */
export const behind = ({ predicate }: RDF.Quad, coordinates: Coordinates): Coordinates =>
  coordinates.map((path) => `<${predicate.value}>/${path}`) as Coordinates;

/** The ways in which a collection may give coordinates, from one triple of each of its properties. */
export function waysToLocate(samples: RDF.Quad[]): Coordinates[] {
  const stated = statedIn(samples);
  return stated ? [stated, ...samples.filter(leadsToPlace).map((step) => behind(step, stated))] : [];
}
