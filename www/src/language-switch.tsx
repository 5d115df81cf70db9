// The choice among the languages that the data's names come in.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { quietFor } from "./workspace/activity";
import { useWorkspace } from "./workspace/context";

const AFTER_ANSWER_MS = 200;

/** A language by its own name for itself, or by its tag if the browser does not know it. */
function languageName(tag: string): string {
  try {
    return new Intl.DisplayNames(tag, { type: "language" }).of(tag) ?? tag;
  } catch {
    return tag;
  }
}

/** Those that the settings list, or else those that the data turns out to have, once no answer is awaited. */
function useOfferedLanguages(): string[] {
  const { collection, store, size, isReady } = useWorkspace();
  const [found, setFound] = useState<string[]>([]);
  useEffect(() => {
    if (collection?.languages || !isReady) return;
    const aborter = new AbortController();
    const { signal } = aborter;
    quietFor(AFTER_ANSWER_MS)
      .then(async () => setFound(await (await import("./workspace/survey")).findLanguages(store, signal)))
      .catch((error) => signal.aborted || console.warn("The data's languages could not be read:", error));
    return () => aborter.abort();
  }, [isReady, size]);
  return collection?.languages ?? found;
}

export function LanguageSwitch(): JSX.Element | null {
  const workspace = useWorkspace();
  const offered = useOfferedLanguages();
  if (offered.length < 2) return null;
  const tried = [...workspace.languages.flatMap((tag) => [tag, tag.replace(/-.*/, "")]), "en"];
  const shown = tried.map((tag) => tag.toLowerCase()).find((tag) => offered.includes(tag));
  return (
    <select
      aria-label="Language of the data"
      value={shown ?? offered[0]}
      onChange={(event) => workspace.chooseLanguage(event.currentTarget.value)}
    >
      {offered.map((tag) => (
        <option key={tag} value={tag}>
          {languageName(tag)}
        </option>
      ))}
    </select>
  );
}
