// The switch for a second collection whose labels are synonyms.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useAppContext } from "../workspace/context";
import type { SynonymsIn } from "./synonyms";

/** The opened thesaurus is kept across views and workspaces. */
const chosen: { synonymsIn?: SynonymsIn | undefined; isOn: boolean } = { isOn: false };

/** The thesaurus if it is on, and the switch for it. */
export function useThesaurus(): [SynonymsIn | undefined, JSX.Element | undefined] {
  const { settings, workspace } = useAppContext();
  const [, redraw] = useState({});
  const offered = settings.collections.find((collection) => collection.thesaurus);
  if (!offered || offered.id === workspace.collection?.id) return [undefined, undefined];
  const toggle = async (): Promise<void> => {
    chosen.isOn = !chosen.isOn;
    redraw({});
    if (!chosen.isOn || chosen.synonymsIn) return;
    chosen.synonymsIn = await workspace.track(`${offered.title} as the thesaurus`, async (options) =>
      (await import("./synonyms")).openThesaurus(offered, options),
    );
    chosen.isOn &&= chosen.synonymsIn !== undefined;
    redraw({});
  };
  const control = (
    <label class="tick">
      <input type="checkbox" checked={chosen.isOn} onChange={toggle} /> Synonyms from {offered.title}
    </label>
  );
  return [chosen.isOn ? chosen.synonymsIn : undefined, control];
}
