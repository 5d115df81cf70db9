// A view whose code is fetched when it is first shown.
import type { ComponentType, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

/** A view that `isQuiet` shows nothing while it is fetched. */
export function onDemand<Props extends object>(
  fetchView: () => Promise<ComponentType<Props>>,
  { isQuiet = false } = {},
): ComponentType<Props> {
  let fetched: ComponentType<Props> | undefined;
  return (props: Props): JSX.Element | null => {
    const [{ View, hasFailed }, setState] = useState<{ View?: ComponentType<Props>; hasFailed?: boolean }>({
      View: fetched,
    });
    useEffect(
      () =>
        void fetchView().then(
          (found) => {
            fetched = found;
            setState({ View: found });
          },
          () => setState({ hasFailed: true }),
        ),
      [],
    );
    if (hasFailed)
      return (
        <p class="notice failure" role="alert">
          This view could not be fetched. Check your connection, and reload the page.
        </p>
      );
    if (View) return <View {...props} />;
    return isQuiet ? null : (
      <p class="waiting" role="status">
        Opening…
      </p>
    );
  };
}
