// Pages of WordNet against a store of it.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createStore } from "trefoil";
import { openPages } from "trefoil/pages";
import { queries, searches } from "../../bench/workload.js";
import { wordnetFile } from "../../scripts/data/wordnet.js";
import { comparable, manifestOf, published } from "../support/pages.js";

const file = await wordnetFile();
const [folder, store] = [published(file, undefined, []), await createStore()];
const pages = await openPages(folder);
after(pages.close);
await store.load(file);

test("the pages are few and small enough for a free host", () => {
  const { files, bytes } = manifestOf(folder);
  assert.ok(files < 5000 && bytes < 25e6, `${files} files of ${bytes} bytes`);
});

test("searches and plain words give a store's hits, in its order", async () => {
  const texts = ["Albert Einstien", "dog", "rivers in Europe", "german physicists", "mercury thermometer inventor"];
  for (const text of [...texts, ...searches.map(({ search }) => search)]) {
    const { related, relatedTotal, ...expected } = store.ask(text, { limit: 20 });
    const result = await pages.ask(text, { limit: 20 });
    assert.deepEqual(comparable(result), comparable(expected), text);
    assert.deepEqual(
      comparable([await result.related, await result.relatedTotal]),
      comparable([related, relatedTotal]),
      text,
    );
  }
});

test("facets, suggestions and the tree are a store's", async () => {
  for (const use of [
    (each) => each.facets("physicist"),
    (each) => each.suggest("albert ei"),
    (each) => each.classTree(null, { limit: 10 }),
  ])
    assert.deepEqual(comparable(await use(pages)), comparable(use(store)));
});

test("the listed queries give their numbers of rows", async () => {
  for (const { name, sparql, rows } of queries) assert.equal(await (await pages.query(sparql)).count(), rows, name);
});
