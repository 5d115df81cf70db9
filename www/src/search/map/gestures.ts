// Moving a map by mouse, touch and keyboard.
import type { MapDrawing } from "./drawing";
import type { Place } from "./places";

const STEP = 60;
/** How far a pointer may move in what is still a click, and how far from a place it may be. In pixels. */
const [CLICK_SLACK, REACH] = [6, 18];

interface Listeners {
  onMove(): void;
  onChoose(place: Place | undefined): void;
}

export function followGestures(canvas: HTMLCanvasElement, map: MapDrawing, { onMove, onChoose }: Listeners): void {
  type Point = [x: number, y: number];
  const fromMiddle = ({ offsetX, offsetY }: MouseEvent): Point => [
    offsetX - canvas.clientWidth / 2,
    offsetY - canvas.clientHeight / 2,
  ];
  const distance = (one: Point, other: Point): number => Math.hypot(one[0] - other[0], one[1] - other[1]);
  const pointers = new Map<number, Point>();
  let travelled = 0;

  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    if (pointers.size === 0) travelled = 0;
    pointers.set(event.pointerId, fromMiddle(event));
  };
  canvas.onpointermove = (event) => {
    const [before, now] = [pointers.get(event.pointerId), fromMiddle(event)];
    if (!before) return;
    const other = [...pointers.values()].find((point) => point !== before);
    if (other) map.zoom(distance(now, other) / Math.max(1, distance(before, other)), ...other);
    else map.pan(now[0] - before[0], now[1] - before[1]);
    pointers.set(event.pointerId, now);
    travelled += distance(before, now);
    onMove();
  };
  canvas.onpointerup = (event) => {
    if (pointers.delete(event.pointerId) && travelled < CLICK_SLACK) onChoose(map.nearest(...fromMiddle(event), REACH));
  };
  canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
  canvas.ondblclick = (event) => {
    map.zoom(2, ...fromMiddle(event));
    onMove();
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    map.zoom(2 ** (-pixels / 300), ...fromMiddle(event));
    onMove();
  };
  const keys: Record<string, () => void> = {
    ArrowLeft: () => map.pan(STEP, 0),
    ArrowRight: () => map.pan(-STEP, 0),
    ArrowUp: () => map.pan(0, STEP),
    ArrowDown: () => map.pan(0, -STEP),
    "+": () => map.zoom(2),
    "=": () => map.zoom(2),
    "-": () => map.zoom(0.5),
    Enter: () => onChoose(map.nearest(0, 0, canvas.clientWidth)),
  };
  canvas.onkeydown = (event) => {
    const act = keys[event.key];
    if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
    if (event.key !== "Enter") onMove();
  };
}
