// A second store whose labels are synonyms, fetched on request.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { type AsyncStore, createStore } from "trefoil/worker";
import { useAppContext } from "../workspace/context";

/** The loaded thesaurus is kept across views and workspaces. */
const chosen: { store?: AsyncStore | undefined; isOn: boolean } = { isOn: false };

/** The thesaurus if it is on, and the switch for it. */
export function useThesaurus(): [AsyncStore | undefined, JSX.Element | undefined] {
  const { settings, workspace } = useAppContext();
  const [, redraw] = useState({});
  const offered = settings.collections.find((collection) => collection.thesaurus);
  if (!offered) return [undefined, undefined];
  const toggle = async (): Promise<void> => {
    chosen.isOn = !chosen.isOn;
    redraw({});
    if (!chosen.isOn || chosen.store) return;
    chosen.store = await workspace.track(`${offered.title} as the thesaurus`, async (options) => {
      const store = await createStore();
      await store.load(offered.url, { ...options, cache: true });
      return store;
    });
    chosen.isOn &&= chosen.store !== undefined;
    redraw({});
  };
  const control = (
    <label class="tick">
      <input type="checkbox" checked={chosen.isOn} onChange={toggle} /> Synonyms from {offered.title}
    </label>
  );
  return [chosen.isOn ? chosen.store : undefined, control];
}
