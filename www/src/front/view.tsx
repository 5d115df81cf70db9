// The front page, which stands under the search box while that is empty.

import type { JSX } from "preact";
import { inWords } from "#display/names";
import { Collections } from "../data/collections";
import { Link, Outside } from "../ui/link";
import { figure } from "../ui/numbers";
import { useAnswer, useWorkspace } from "../workspace/context";
import type { Holding } from "../workspace/settings";
import "../styles/front.css";

/** What the settings say that the data holds, or else its most used classes. */
function useHoldings(): Holding[] {
  const { collection, languages } = useWorkspace();
  const { value = [] } = useAnswer(async (store, signal) => {
    if (collection?.holds) return [];
    const { items } = await store.complete("", 0, { limit: 8, languages, signal });
    const count = async (search: string): Promise<number> => (await store.search(search, { limit: 0, signal })).total;
    return Promise.all(
      items.map(async ({ label, text }) => ({ label: inWords(label), search: text, count: await count(text) })),
    );
  }, []);
  return collection?.holds ?? value.filter(({ count }) => count > 0);
}

export function FrontPage(): JSX.Element {
  const { collection, id } = useWorkspace();
  const [holdings, examples] = [useHoldings(), collection?.searches ?? []];
  return (
    <div class="front">
      {collection && (
        <section class="about" aria-label="About">
          <h2>{collection.title}</h2>
          {collection.description && (
            <p>
              {/\s/.test(collection.description) ? collection.description : <Outside iri={collection.description} />}
            </p>
          )}
        </section>
      )}
      {examples.length > 0 && (
        <section aria-label="Examples">
          <h2>Try asking</h2>
          <ul class="questions">
            {examples.map((q) => (
              <li key={q}>
                <Link to={{ q }}>{q.replace(/ (show|sort) .*/, "")}</Link>
              </li>
            ))}
          </ul>
        </section>
      )}
      {holdings.length > 0 && (
        <section aria-label="What it holds">
          <h2>What it holds</h2>
          <ul class="holdings">
            {holdings.map(({ label, count, search }) => (
              <li key={search}>
                <Link to={{ q: search }}>
                  <strong>{label}</strong> {figure(count)}
                </Link>
              </li>
            ))}
          </ul>
        </section>
      )}
      <Collections heading="Other collections" omit={id} />
    </div>
  );
}
