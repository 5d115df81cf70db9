/** Thrown when the specification allows more than one answer, or when a case is too large for the reference. */
export class Undecided extends Error {}

export function undecided(reason) {
  throw new Undecided(reason);
}

/** Counts the steps of one evaluation, and gives up when they are too many. */
export class Budget {
  #remaining = 150_000;

  spend(steps) {
    this.#remaining -= steps;
    if (this.#remaining < 0) undecided("too large");
  }
}
