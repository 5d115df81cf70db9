// How the text was read, in words, with what was corrected or left out, and the other ways to read it.
import type { JSX } from "preact";
import { navigate } from "../route";
import { Link } from "../ui/link";
import type { SearchAnswer } from "./answer";
import { useFollowUp } from "./follow-up";

function edit(search: string): void {
  navigate({ q: search });
  document.querySelector<HTMLElement>(".box input")?.focus();
}

/** `isChosen` tells that the visitor chose this reading, so that the likeliest is among the others. */
export function Reading({ answer, isChosen }: { answer: SearchAnswer; isChosen: boolean }): JSX.Element {
  const { text, reading, search, description, corrections, ignored, resolved, options } = answer;
  const { value } = useFollowUp(
    async (store, signal) => {
      const asked = await store.ask(text, { ...options, signal, limit: 0, related: false });
      return { text, readings: [{ search: asked.search, description: asked.description }, ...asked.readings] };
    },
    [text, options.thesaurus],
  );
  const readings = value?.text === text ? value.readings : [];
  const others = readings.filter((other) => other.search !== reading && other.description !== description);
  const replaced = [
    ...corrections,
    ...resolved.filter(({ by }) => by === "thesaurus").map(({ name, labels }) => ({ typed: name, used: labels[0] })),
  ];
  return (
    <section class="reading" aria-label="How the text was read">
      <p>
        <strong>{description}</strong>{" "}
        {search !== text.trim() && (
          <button type="button" class="plain" title={search} onClick={() => edit(search)}>
            Edit as a search
          </button>
        )}
      </p>
      {replaced.length + ignored.length > 0 && (
        <p class="changes">
          {replaced.map(({ typed, used }) => `“${typed}” was read as “${used}”. `)}
          {ignored.length > 0 && `Left out: ${ignored.map((word) => `“${word}”`).join(", ")}.`}
        </p>
      )}
      <ul aria-label="Other readings">
        {others.map((other) => (
          <li key={other.search}>
            or{" "}
            <Link
              to={{ q: text, reading: isChosen && other === readings[0] ? undefined : other.search }}
              title={other.search}
            >
              {other.description.replace(/^Any/, "any")}
            </Link>
          </li>
        ))}
      </ul>
    </section>
  );
}
