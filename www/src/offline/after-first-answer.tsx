// Holding back the work for use offline, and its code, until it cannot slow the first answer down.
import type { ComponentType, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { currentRoute } from "../route";
import { quietFor } from "../workspace/activity";
import { useWorkspace } from "../workspace/context";

const AFTER_ANSWER_MS = 400;
/** On the front page the first question is still to come. */
const ON_FRONT_PAGE_MS = 3000;

export function OfflineAfterFirstAnswer(): JSX.Element | null {
  const { isReady } = useWorkspace();
  const [{ Offline }, setModule] = useState<{ Offline?: ComponentType }>({});
  const { view, q } = currentRoute();
  const delay = view === "search" && !q ? ON_FRONT_PAGE_MS : AFTER_ANSWER_MS;
  useEffect(() => {
    if (!isReady || Offline) return;
    let isCurrent = true;
    quietFor(delay)
      .then(async () => isCurrent && setModule(await import("./view")))
      .catch((error) => console.warn("The site cannot be kept for use offline:", error));
    return () => {
      isCurrent = false;
    };
  }, [isReady, delay]);
  return Offline ? <Offline /> : null;
}
