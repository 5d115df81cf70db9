// One seeded stream of random numbers, which all the generators draw from.
let state = 0;

/** Restarts the stream. The same whole numbers give the same stream. */
export function reseed(...parts) {
  state = parts.reduce((sum, part) => Math.imul(sum ^ part, 2654435761) + 40503, 17);
}

/** Mulberry32: a number from 0 up to 1. */
function random() {
  state = (state + 0x6d2b79f5) | 0;
  let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
  mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
  return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
}

export const below = (bound) => Math.floor(random() * bound);
export const chance = (probability) => random() < probability;
export const pick = (list) => list[below(list.length)];
export const times = (count, make) => Array.from({ length: count }, make);

/** Calls one of the `[weight, make]` pairs. */
export function weighted(...options) {
  let remaining = random() * options.reduce((sum, [weight]) => sum + weight, 0);
  for (const [weight, make] of options) {
    remaining -= weight;
    if (remaining < 0) return make();
  }
}
