// The site's collections, with their credits.
import type { JSX } from "preact";
import { megabytes } from "#display/offline";
import { toCollection } from "../route";
import { Link } from "../ui/link";
import { useAppContext } from "../workspace/context";
import { Credit } from "./credit";

export function Collections({ heading, omit }: { heading: string; omit?: string }): JSX.Element | null {
  const collections = useAppContext().settings.collections.filter(({ id }) => id !== omit);
  if (collections.length === 0) return null;
  return (
    <section class="collections" aria-label="Collections">
      <h2>{heading}</h2>
      <ul>
        {collections.map((collection) => (
          <li key={collection.id} class="panel">
            <h3>
              <Link to={{ ...toCollection(collection.id), view: "search" }}>{collection.title}</Link>{" "}
              <span class="quiet">{collection.bytes && megabytes(collection.bytes)}</span>
            </h3>
            <p>{collection.description}</p>
            <Credit collection={collection} />
          </li>
        ))}
      </ul>
    </section>
  );
}
