// Commits numbered transactions to the folder in its argument for ever, and prints each number once it is flushed.
import { createStore } from "trefoil";
import { commitNext } from "./numbered.js";

const store = await createStore({ persist: process.argv[2] });
for (;;) {
  const number = commitNext(store);
  await (number % 5 === 0 ? store.compactJournal() : store.flush());
  console.log(number);
}
