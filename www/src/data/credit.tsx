// Who made a collection, and its licences.
import type { JSX } from "preact";
import type { Collection } from "../workspace/settings";

export function Credit({ collection: { credit, licences = [] } }: { collection: Collection }): JSX.Element | null {
  if (!credit && licences.length === 0) return null;
  return (
    <p class="credit">
      {credit ?? "Licence:"}{" "}
      {licences.map(({ name, url }, at) => (
        <span key={url}>
          {at > 0 && ", "}
          <a href={url}>{name}</a>
        </span>
      ))}
    </p>
  );
}
