// A histogram of numbers or dates. A range is chosen by dragging over the bars, or with the two sliders under them.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { FacetValue } from "trefoil";
import { counted } from "../../ui/numbers";
import { rangeEnd, rangeInWords } from "./ranges";

interface Props {
  title: string;
  ranges: FacetValue[];
  onChoose(from: string | undefined, to: string | undefined): void;
}

/** The first bar that is chosen, and the one after the last. */
type Span = [start: number, end: number];

export function Histogram({ title, ranges, onChoose }: Props): JSX.Element {
  const whole: Span = [0, ranges.length];
  const [span, setSpan] = useState(whole);
  /** The bar on which a drag began. */
  const [anchor, setAnchor] = useState<number>();
  const [start, end] = span;
  const [from, to] = [ranges[start]?.from, ranges[end - 1]?.to];
  const isPart = end - start < ranges.length;
  const tallest = Math.max(...ranges.map(({ count }) => count));

  const apply = ([first, afterLast]: Span): void => {
    if (afterLast - first < ranges.length) onChoose(ranges[first]?.from, ranges[afterLast - 1]?.to);
  };
  const barAt = (event: PointerEvent): number => {
    const { left, width } = (event.currentTarget as HTMLElement).getBoundingClientRect();
    return Math.max(0, Math.min(ranges.length - 1, Math.floor(((event.clientX - left) / width) * ranges.length)));
  };
  const spanTo = (bar: number, other = anchor ?? bar): Span => [Math.min(other, bar), Math.max(other, bar) + 1];
  const slider = (
    name: string,
    value: number,
    text: string | undefined,
    moved: (value: number) => Span,
  ): JSX.Element => (
    <input
      type="range"
      min={0}
      max={ranges.length}
      value={value}
      aria-label={`${title}, ${name}`}
      aria-valuetext={text ?? "any"}
      onInput={({ currentTarget }) => setSpan(moved(currentTarget.valueAsNumber))}
      onPointerUp={() => apply(span)}
      onKeyDown={({ key }) => key === "Enter" && apply(span)}
    />
  );
  return (
    <div class="histogram">
      <div
        class="bars"
        aria-hidden="true"
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          setAnchor(barAt(event));
          setSpan(spanTo(barAt(event)));
        }}
        onPointerMove={(event) => anchor !== undefined && setSpan(spanTo(barAt(event)))}
        onPointerUp={(event) => {
          setAnchor(undefined);
          apply(spanTo(barAt(event)));
        }}
        onPointerCancel={() => {
          setAnchor(undefined);
          setSpan(whole);
        }}
      >
        {ranges.map(({ label, count }, at) => (
          <div
            key={label}
            class={at >= start && at < end ? "chosen" : undefined}
            title={`${label}: ${counted(count, "hit")}`}
          >
            <div style={{ height: `${Math.max(count > 0 ? 3 : 0, (100 * count) / tallest)}%` }} />
          </div>
        ))}
      </div>
      <div class="sliders">
        {slider("from", start, from, (value) => [Math.min(value, end - 1), end])}
        {slider("below", end, to, (value) => [start, Math.max(value, start + 1)])}
      </div>
      {isPart ? (
        <button type="button" class="plain" onClick={() => apply(span)}>
          Show {rangeInWords(from, to)}
        </button>
      ) : (
        <p class="ends quiet">
          <span>{from ? rangeEnd(from) : rangeInWords(undefined, ranges[0]?.to)}</span>{" "}
          <span>{to && rangeEnd(to)}</span>
        </p>
      )}
    </div>
  );
}
