// All the hits of a search on a map, which needs no tile server.
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Link } from "../../ui/link";
import { counted, figure } from "../../ui/numbers";
import { useAnswer } from "../../workspace/context";
import type { SearchAnswer } from "../answer";
import type { Coordinates } from "./coordinates";
import { fetchCountries } from "./countries";
import { MapDrawing } from "./drawing";
import { followGestures } from "./gestures";
import { type Place, readPlaces } from "./places";
import "../../styles/map.css";

export function HitMap({ answer, coordinates }: { answer: SearchAnswer; coordinates: Coordinates }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const drawing = useRef<MapDrawing>(undefined as never);
  /** Until the visitor moves the map, it follows the places as they arrive. */
  const isMoved = useRef(false);
  const [chosen, setChosen] = useState<Place>();
  const [progress, setProgress] = useState({ read: 0, placed: 0 });
  const [outlineError, setOutlineError] = useState<Error>();
  const choose = (place: Place | undefined): void => {
    setChosen(place);
    drawing.current.chosen = place;
    drawing.current.redraw();
  };

  useLayoutEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const requested = new Set<string>();
    const addCountries = (detail: "coarse" | "fine"): void => {
      if (requested.has(detail)) return;
      requested.add(detail);
      fetchCountries(detail).then((countries) => {
        map.countries[detail] = countries;
        map.redraw();
      }, setOutlineError);
    };
    const map = new MapDrawing(element, () => addCountries("fine"));
    drawing.current = map;
    addCountries("coarse");
    const onMove = (): void => {
      isMoved.current = true;
    };
    followGestures(element, map, { onMove, onChoose: choose });
    const observer = new ResizeObserver(() => (isMoved.current ? map.redraw() : map.fit()));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  const { error = outlineError, isPending } = useAnswer(
    async (store, signal) => {
      const map = drawing.current;
      map.places = [];
      isMoved.current = false;
      choose(undefined);
      setProgress({ read: 0, placed: 0 });
      for await (const { places, read } of readPlaces(store, answer, coordinates, signal)) {
        signal.throwIfAborted();
        map.places.push(...places);
        if (isMoved.current) map.redraw();
        else map.fit();
        setProgress({ read, placed: map.places.length });
      }
    },
    [answer.search, coordinates.join()],
  );

  const zoom = (factor: number): void => {
    isMoved.current = true;
    drawing.current.zoom(factor);
  };
  const { read, placed } = progress;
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
        {chosen && (
          <p>
            <Link to={{ view: "browse", resource: chosen.key }}>{chosen.label}</Link>{" "}
            <span class="badge">{chosen.classLabel}</span>
          </p>
        )}
      </div>
      {error && <p class="problem">{error.message}</p>}
      <p class="quiet">
        {isPending ? `Placing the hits: ${figure(read)} of ${figure(answer.listed)}…` : `${counted(placed, "place")}.`}
        {!isPending && read > placed && ` ${counted(read - placed, "hit has", "hits have")} no coordinates.`} Outlines
        from Natural Earth.
      </p>
    </div>
  );
}
