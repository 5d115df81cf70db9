// All the hits of a search on a map, which needs no tile server.

import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Coordinates } from "#display/coordinates";
import { useReader } from "../../read/reader";
import { isModelling } from "../../read/vocabulary";
import { keyOf } from "../../route";
import { Link } from "../../ui/link";
import { counted, figure } from "../../ui/numbers";
import { useAnswer } from "../../workspace/context";
import type { SearchAnswer } from "../answer";
import { fetchCountries } from "./countries";
import { MapDrawing } from "./drawing";
import { followGestures } from "./gestures";
import { type Place, PlaceReader } from "./places";
import "../../styles/map.css";

/** Names are read once the map has rested this long. */
const NAMING_PAUSE_MS = 150;

function Choice({ resource, name }: NonNullable<Place["hit"]>): JSX.Element {
  const { value: kind } = useReader(async (reader) => {
    const classes = await reader.store.classesOf(resource, { direct: true, signal: reader.signal });
    const found = classes.find((one) => one.termType === "NamedNode" && !isModelling(one));
    return found && reader.name(found);
  }, []);
  return (
    <p>
      <Link to={{ view: "browse", resource: keyOf(resource) }}>{name}</Link>{" "}
      {kind && <span class="badge">{kind.label}</span>}
    </p>
  );
}

export function HitMap({ answer, coordinates }: { answer: SearchAnswer; coordinates: Coordinates }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const drawing = useRef<MapDrawing>(undefined as never);
  /** Until the visitor moves the map, it follows the places as they arrive. */
  const isMoved = useRef(false);
  const [chosen, setChosen] = useState<Place>();
  const [placed, setPlaced] = useState(0);
  const [unnamed, setUnnamed] = useState<Place[]>([]);
  const [outlineError, setOutlineError] = useState<Error>();
  const choose = (place: Place | undefined): void => {
    setChosen(place);
    if (place && !place.hit) setUnnamed([place]);
    drawing.current.chosen = place;
    drawing.current.redraw();
  };

  useLayoutEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    let namingTimer: number | undefined;
    const requested = new Set<string>();
    const addCountries = (detail: "coarse" | "fine"): void => {
      if (requested.has(detail)) return;
      requested.add(detail);
      fetchCountries(detail).then((countries) => {
        map.countries[detail] = countries;
        map.redraw();
      }, setOutlineError);
    };
    const map = new MapDrawing(element, {
      fineOutlines: () => addCountries("fine"),
      names(places) {
        clearTimeout(namingTimer);
        namingTimer = window.setTimeout(() => setUnnamed(places), NAMING_PAUSE_MS);
      },
    });
    drawing.current = map;
    addCountries("coarse");
    const onMove = (): void => {
      isMoved.current = true;
    };
    followGestures(element, map, { onMove, onChoose: choose });
    const observer = new ResizeObserver(() => (isMoved.current ? map.redraw() : map.fit()));
    observer.observe(element);
    return () => {
      observer.disconnect();
      clearTimeout(namingTimer);
    };
  }, []);

  const { error = outlineError, isPending } = useAnswer(
    async (store, signal) => {
      const map = drawing.current;
      map.places = [];
      isMoved.current = false;
      choose(undefined);
      setUnnamed([]);
      setPlaced(0);
      for await (const places of new PlaceReader(store, answer, coordinates, signal).read()) {
        signal.throwIfAborted();
        map.places = places;
        if (isMoved.current) map.redraw();
        else map.fit();
        setPlaced(map.places.length);
      }
    },
    [answer.search, coordinates.join()],
  );

  const { error: namingError } = useAnswer(
    async (store, signal) => {
      if (unnamed.length === 0) return;
      await new PlaceReader(store, answer, coordinates, signal).identify(unnamed);
      // A frame asks for the names that it lacks, so one that gained none would ask without end.
      if (unnamed.some(({ hit }) => hit)) drawing.current.redraw();
    },
    [unnamed],
  );

  const zoom = (factor: number): void => {
    isMoved.current = true;
    drawing.current.zoom(factor);
  };
  const { listed } = answer;
  return (
    <div class="map" data-text={answer.text}>
      {/* biome-ignore lint/a11y/noInteractiveElementToNoninteractiveRole: it makes a screen reader pass the arrow keys on */}
      <canvas
        ref={canvas}
        tabIndex={0}
        role="application"
        aria-label="Map of the hits. The arrow keys move it, plus and minus zoom, and Enter names the place nearest the middle."
      />
      <div class="map-controls">
        <button type="button" aria-label="Zoom in" onClick={() => zoom(2)}>
          +
        </button>
        <button type="button" aria-label="Zoom out" onClick={() => zoom(0.5)}>
          −
        </button>
        <button type="button" aria-label="Show all places" onClick={() => drawing.current.fit()}>
          All
        </button>
      </div>
      <div class="map-choice" role="status">
        {chosen?.hit ? <Choice key={keyOf(chosen.hit.resource)} {...chosen.hit} /> : chosen && <p>…</p>}
      </div>
      {(error ?? namingError) && <p class="problem">{(error ?? namingError)?.message}</p>}
      <p class="quiet">
        {isPending ? `Placing the hits: ${figure(placed)} of ${figure(listed)}…` : `${counted(placed, "place")}.`}
        {!isPending &&
          !error &&
          listed > placed &&
          ` ${counted(listed - placed, "hit has", "hits have")} no coordinates.`}{" "}
        Outlines from Natural Earth.
      </p>
    </div>
  );
}
