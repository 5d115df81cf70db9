// How a component reaches the workspace, and asks its store.
import { createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import type { ReadingStore } from "trefoil/pages";
import { inForeground } from "./activity";
import type { Settings } from "./settings";
import type { Workspace } from "./workspace";

export interface AppContext {
  workspace: Workspace;
  settings: Settings;
  /** Opens URLs and files in the workspace where they belong. */
  open(inputs: (string | File)[]): void;
}

export const Context = createContext<AppContext>(undefined as never);
export const useAppContext = (): AppContext => useContext(Context);
export const useWorkspace = (): Workspace => useAppContext().workspace;

export interface Answer<T> {
  /** The latest answer, which stays while the next is awaited, and after a failure. */
  value?: T;
  error?: Error | undefined;
  isPending: boolean;
}

/** Asks the store again whenever the inputs or the data change, and stops a question that is outdated. */
export function useAnswer<T>(
  ask: (store: ReadingStore, signal: AbortSignal) => Promise<T>,
  inputs: unknown[],
): Answer<T> {
  const workspace = useWorkspace();
  const [answer, setAnswer] = useState<Answer<T>>({ isPending: true });
  useEffect(() => {
    const aborter = new AbortController();
    const settle = (outcome: Partial<Answer<T>>): void => {
      if (!aborter.signal.aborted) setAnswer((earlier) => ({ ...earlier, ...outcome }));
    };
    settle({ isPending: true });
    inForeground(ask(workspace.store, aborter.signal)).then(
      (value) => settle({ value, error: undefined, isPending: false }),
      (error) => settle({ error, isPending: false }),
    );
    return () => aborter.abort();
  }, [workspace, workspace.revision, ...inputs]);
  return answer;
}
