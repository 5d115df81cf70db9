// Whether to offer a map. Where no hit on screen has coordinates, a later one may.
import type { Coordinates } from "#display/coordinates";
import { useWorkspace } from "../../workspace/context";
import type { SearchAnswer } from "../answer";
import type { Details } from "../details";
import { useFollowUp } from "../follow-up";

/** Undefined until that is known. */
export function useLocated(
  answer: SearchAnswer,
  details: Details | undefined,
): { coordinates: Coordinates | undefined } | undefined {
  const { opened, collection } = useWorkspace();
  return useFollowUp(
    async (store, signal) => {
      if (!details) return undefined;
      if (details.coordinates || answer.hits.length >= answer.listed) return { coordinates: details.coordinates };
      const ways = opened
        ? await (await import("../../workspace/survey")).findWaysToLocate(store, signal)
        : (collection?.coordinates ?? []);
      if (ways.length === 0) return { coordinates: undefined };
      return { coordinates: await (await import("./locating")).tryCoordinates(store, answer, ways, signal) };
    },
    [details],
  ).value;
}
