// Calls that add to the hits on screen, such as facets. They give way as soon as the visitor types something else.
import { createContext } from "preact";
import { useContext, useRef } from "preact/hooks";
import type { ReadingStore } from "trefoil/pages";
import { type Answer, useAnswer } from "../workspace/context";

/** Whether the hits on screen are those of an earlier text. */
export const IsSuperseded = createContext(false);

export function useFollowUp<T>(
  ask: (store: ReadingStore, signal: AbortSignal) => Promise<T>,
  inputs: unknown[],
): Answer<T | undefined> {
  const isSuperseded = useContext(IsSuperseded);
  const latest = useRef<T | undefined>(undefined);
  const answer = useAnswer(
    async (store, signal) => (isSuperseded ? latest.current : ask(store, signal)),
    [isSuperseded, ...inputs],
  );
  latest.current = answer.value;
  return answer;
}
