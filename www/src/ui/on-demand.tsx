// A view whose code is fetched when it is first shown.
import type { ComponentType, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

export function onDemand<Props extends object>(fetchView: () => Promise<ComponentType<Props>>): ComponentType<Props> {
  return (props: Props): JSX.Element => {
    const [{ View, hasFailed }, setState] = useState<{ View?: ComponentType<Props>; hasFailed?: boolean }>({});
    useEffect(
      () =>
        void fetchView().then(
          (found) => setState({ View: found }),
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
    return View ? (
      <View {...props} />
    ) : (
      <p class="waiting" role="status">
        Opening…
      </p>
    );
  };
}
