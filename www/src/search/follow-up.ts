// Calls that add to the hits on screen, such as facets. They give way as soon as the visitor types something else.
import { createContext } from "preact";
import { useContext, useRef } from "preact/hooks";
import type { ReadingStore } from "trefoil/pages";
import { type Answer, useAnswer } from "../workspace/context";

/** Whether something more urgent is awaited, such as the hits of a newer text than those on screen. */
export const IsHeld = createContext(false);

export function useFollowUp<T>(
  ask: (store: ReadingStore, signal: AbortSignal) => Promise<T>,
  inputs: unknown[],
): Answer<T | undefined> {
  const isHeld = useContext(IsHeld);
  const latest = useRef<T | undefined>(undefined);
  const answer = useAnswer(
    async (store, signal) => (isHeld ? latest.current : ask(store, signal)),
    [isHeld, ...inputs],
  );
  latest.current = answer.value;
  return answer;
}
