// Drawing a map on a canvas, and the part of the world that it shows.
import type { Country } from "./countries";
import type { Place } from "./places";

/** From so many places in view, dots are set as pixels, which is much faster than drawing circles. */
const MOST_CIRCLES = 1500;
const MOST_NAMED = 300;
/** The width of the world in pixels, at the closest look and at the closest that is chosen unasked. */
const [MAX_SCALE, MAX_FITTED_SCALE] = [2e6, 12_000];

/** They are called for each frame that lacks something. */
interface Wants {
  fineOutlines(): void;
  names(places: Place[]): void;
}

export class MapDrawing {
  places: Place[] = [];
  countries: Partial<Record<"coarse" | "fine", Country[]>> = {};
  chosen: Place | undefined;
  /** The point of the projected world that is in the middle, and the width of the world in CSS pixels. */
  #view = { x: 0.5, y: 0.4, scale: 600 };
  #frame: number | undefined;
  readonly #canvas: HTMLCanvasElement;
  readonly #dots = document.createElement("canvas");
  readonly #wants: Wants;

  constructor(canvas: HTMLCanvasElement, wants: Wants) {
    this.#canvas = canvas;
    this.#wants = wants;
  }

  /** Shows all the places. */
  fit(): void {
    let [left, top, right, bottom] = this.places.length > 0 ? [1, 1, 0, 0] : [0, 0.2, 1, 0.7];
    for (const { x, y } of this.places)
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
    const { clientWidth, clientHeight } = this.#canvas;
    const scale = Math.min(
      MAX_FITTED_SCALE,
      (0.9 * clientWidth) / (right - left),
      (0.9 * clientHeight) / (bottom - top),
    );
    this.#view = { x: (left + right) / 2, y: (top + bottom) / 2, scale };
    this.redraw();
  }

  /** Moves the map by some pixels. */
  pan(dx: number, dy: number): void {
    const { x, y, scale } = this.#view;
    const within = (value: number): number => Math.max(0, Math.min(1, value));
    this.#view = { x: within(x - dx / scale), y: within(y - dy / scale), scale };
    this.redraw();
  }

  /** Zooms so that a point, given in pixels from the middle, stays where it is. */
  zoom(factor: number, dx = 0, dy = 0): void {
    const earlier = this.#view.scale;
    this.#view.scale = Math.max(0.8 * this.#canvas.clientWidth, Math.min(MAX_SCALE, earlier * factor));
    const shift = 1 - this.#view.scale / earlier;
    this.pan(dx * shift, dy * shift);
  }

  /** The place nearest to a point, given in pixels from the middle, if there is one within `reach` pixels. */
  nearest(dx: number, dy: number, reach: number): Place | undefined {
    const { x, y, scale } = this.#view;
    let [best, least] = [undefined as Place | undefined, reach ** 2];
    for (const place of this.places) {
      const distance = ((place.x - x) * scale - dx) ** 2 + ((place.y - y) * scale - dy) ** 2;
      if (distance < least) [best, least] = [place, distance];
    }
    return best;
  }

  /** Draws at the next frame, however often it is called before that. */
  redraw(): void {
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      if (this.#canvas.clientWidth > 0) this.#draw();
    });
  }

  #draw(): void {
    const canvas = this.#canvas;
    const { clientWidth: width, clientHeight: height } = canvas;
    const ratio = Math.min(2, devicePixelRatio);
    // Setting the size also clears the canvas.
    [canvas.width, canvas.height] = [width * ratio, height * ratio];
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    const style = getComputedStyle(canvas);
    const colour = (name: string): string => style.getPropertyValue(`--${name}`);
    const { x, y, scale } = this.#view;
    const [left, top] = [x - width / 2 / scale, y - height / 2 / scale];
    const [right, bottom] = [left + width / scale, top + height / scale];

    const isCloseUp = scale > 5000;
    if (isCloseUp) this.#wants.fineOutlines();
    context.setTransform(ratio * scale, 0, 0, ratio * scale, -left * ratio * scale, -top * ratio * scale);
    Object.assign(context, { fillStyle: colour("paper"), strokeStyle: colour("border"), lineWidth: 1 / ratio / scale });
    for (const {
      outline,
      bounds: [from, to],
    } of (isCloseUp && this.countries.fine) || this.countries.coarse || []) {
      if (to[0] < left || from[0] > right || to[1] < top || from[1] > bottom) continue;
      context.fill(outline);
      context.stroke(outline);
    }

    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    const onScreen = (place: Place): [number, number] => [(place.x - left) * scale, (place.y - top) * scale];
    const visible = this.places.filter(
      (place) => place.x >= left && place.x < right && place.y >= top && place.y < bottom,
    );
    const circle = (place: Place, radius: number): void => {
      context.beginPath();
      context.arc(...onScreen(place), radius, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    };
    Object.assign(context, { fillStyle: colour("accent"), strokeStyle: colour("paper"), lineWidth: 1 });
    if (visible.length > MOST_CIRCLES) context.drawImage(this.#asPixels(visible, left, top, colour("accent")), 0, 0);
    else for (const place of visible) circle(place, visible.length > MOST_NAMED ? 3 : 4.5);
    context.fillStyle = colour("danger");
    if (this.chosen) circle(this.chosen, 7);

    if (visible.length > MOST_NAMED) return;
    const unnamed = visible.filter(({ hit }) => !hit);
    if (unnamed.length > 0) this.#wants.names(unnamed);
    Object.assign(context, {
      font: `12px ${style.fontFamily}`,
      fillStyle: colour("ink"),
      lineWidth: 3,
      lineJoin: "round",
    });
    // Earlier hits are named first, and a name that would cover another is left out.
    const taken: { from: number; to: number; line: number }[] = [];
    for (const place of visible) {
      if (!place.hit) continue;
      const [dotX, line] = onScreen(place);
      const [from, to] = [dotX - 5, dotX + 10 + context.measureText(place.hit.name).width];
      if (taken.some((other) => from < other.to && to > other.from && Math.abs(line - other.line) < 15)) continue;
      taken.push({ from, to, line });
      context.strokeText(place.hit.name, dotX + 7, line + 4);
      context.fillText(place.hit.name, dotX + 7, line + 4);
    }
  }

  /** Translucent dots of two by two pixels, which add up where places crowd. */
  #asPixels(visible: Place[], left: number, top: number, colour: string): HTMLCanvasElement {
    const [width, height] = [this.#canvas.clientWidth + 1, this.#canvas.clientHeight + 1];
    const { scale } = this.#view;
    const image = new ImageData(width, height);
    const { data } = image;
    const opacity = visible.length > 20_000 ? 70 : 150;
    for (const { x, y } of visible) {
      const alpha = 4 * (Math.floor((y - top) * scale) * width + Math.floor((x - left) * scale)) + 3;
      for (let corner = 0; corner < 4; corner++) {
        const at = alpha + 4 * ((corner & 1) + (corner >> 1) * width);
        data[at] = (data[at] ?? 0) + opacity;
      }
    }
    const context = Object.assign(this.#dots, { width, height }).getContext("2d") as CanvasRenderingContext2D;
    context.putImageData(image, 0, 0);
    Object.assign(context, { globalCompositeOperation: "source-in", fillStyle: colour });
    context.fillRect(0, 0, width, height);
    return this.#dots;
  }
}
