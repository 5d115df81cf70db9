// Choosing the workspace that the URL names, and keeping it open.
import { useEffect, useMemo, useState } from "preact/hooks";
import { navigate, type Route, toCollection } from "../route";
import type { AppContext } from "./context";
import { recall, remember, type Settings } from "./settings";
import { OWN, Workspace } from "./workspace";

/** Files and URLs that were opened beside a sample, to be loaded once the visitor's own workspace is open. */
let waiting: (string | File)[] = [];

export function useChosenWorkspace(settings: Settings, route: Route): AppContext & { reopen(recover: boolean): void } {
  const known = [...settings.collections.map(({ id }) => id), OWN];
  const [last] = useState(() => recall<string>("collection"));
  const id =
    route.data.length > 0
      ? `link ${route.data.join(" ")}`
      : ([route.collection, last].find((name) => name && known.includes(name)) ?? (known[0] as string));
  const [opening, setOpening] = useState({ id, recover: false });
  const workspace = useMemo(
    () =>
      new Workspace(
        id,
        settings.collections.find((collection) => collection.id === id),
        route.data,
        opening.id === id && opening.recover,
      ),
    [id, opening],
  );
  const [, redraw] = useState({});
  useEffect(() => {
    workspace.onChange = () => redraw({});
    redraw({});
    if (known.includes(id)) {
      remember("collection", id);
      // The address names the collection, so that it means the same to whoever gets it.
      if (settings.collections.length > 1 || id === OWN) navigate({ collection: id }, { replace: true });
    }
    if (waiting.length > 0) void workspace.add(waiting);
    waiting = [];
    return () => workspace.close();
  }, [workspace]);

  const open = (inputs: (string | File)[]): void => {
    if (inputs.length === 0) return;
    if (!workspace.collection?.sample) return void workspace.add(inputs);
    waiting = inputs;
    navigate(toCollection(OWN));
  };
  return { workspace, settings, open, reopen: (recover) => setOpening({ id, recover }) };
}
