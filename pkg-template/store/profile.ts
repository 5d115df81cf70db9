// Which properties play which part in a collection.
import { texts, wrongArgument } from "../engine/argument.js";
import { TrefoilError } from "../error.js";
import type { Engine } from "../wasm/trefoil.js";
import type { StoreState } from "./state.js";

/** Each list adds to the built-in one. A property is an IRI or a prefixed name, and its sub-properties count too. */
export interface Profile {
  /** They lead from a resource to its class, as `rdf:type` does. */
  types?: string[];
  /** They lead from a class to a more general one, as `rdfs:subClassOf` does. */
  broader?: string[];
  /** They give the name to show, and are preferred to the built-in ones. */
  labels?: string[];
  /** They give further names to find a resource by. */
  synonyms?: string[];
  descriptions?: string[];
  /** A number that puts the better known of two namesakes first. */
  weight?: string[];
}

export function get(engine: Engine): Required<Profile> {
  return engine.profile();
}

/** Takes the profile of some pages that have been loaded, unless the store has been given one of its own. */
export function adopt(state: StoreState, profile: Profile): void {
  const isEmpty = Object.values(profile).every((properties) => properties.length === 0);
  if (!state.hasOwnProfile && !isEmpty) state.engine.setProfile(profile);
}

export function set(state: StoreState, profile: Profile): void {
  const { engine } = state;
  if (typeof profile !== "object" || profile === null || Array.isArray(profile))
    throw wrongArgument("profile", "an object with lists of properties", profile);
  const known = Object.keys(get(engine));
  const lists = Object.entries(profile).map(([part, properties]) => {
    if (!known.includes(part))
      throw new TrefoilError("usage", `A profile has no part "${part}". Its parts are ${known.join(", ")}`);
    return [part, texts(properties, `profile's ${part}`)];
  });
  engine.setProfile(Object.fromEntries(lists));
  state.hasOwnProfile = true;
}
