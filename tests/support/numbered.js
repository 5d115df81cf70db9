// Transactions that show whether one is missing or partial. This runs in a page too.

export function commitNext(store) {
  const number = store.size / 3 + 1;
  store.update(`INSERT DATA { <urn:t:${number}> <urn:part> "a", "b", "${"c".repeat(300)}" }`);
  return number;
}

/** How many there are, or NaN unless they are all whole and none is left out. */
export function countWhole(store) {
  const count = store.size / 3;
  return Array.from({ length: count }, (_, at) => store.count({ subject: `urn:t:${at + 1}` })).every(
    (parts) => parts === 3,
  ) && Number.isInteger(count)
    ? count
    : Number.NaN;
}
