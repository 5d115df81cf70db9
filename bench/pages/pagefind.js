// The peer: Pagefind's index of the same concepts, with a record for each, and the least page that searches it.
import { existsSync } from "node:fs";
import { rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import * as pagefind from "pagefind";
import { createStore } from "trefoil";

/** It shows ten hits, each of which costs Pagefind a request. */
const PAGE = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><title>Pagefind</title>
<form><input type="search"></form><main></main>
<script type="module">
  import { search } from "./pagefind/pagefind.js";
  async function show(text) {
    const { results } = await search(text);
    const hits = await Promise.all(results.slice(0, 10).map((result) => result.data()));
    const list = document.createElement("ol");
    for (const { meta, content } of hits) list.appendChild(document.createElement("li")).append(meta.title, ": ", content);
    list.dataset.text = text;
    document.querySelector("main").replaceChildren(list);
  }
  document.forms[0].onsubmit = (event) => (event.preventDefault(), show(event.target[0].value));
  show(new URLSearchParams(location.search).get("q"));
</script>`;

/**
 * @template {{ errors: string[] }} T
 * @param {T} result
 */
function checked(result) {
  if (result.errors.length > 0) throw new Error(`Pagefind failed: ${result.errors.join("; ")}`);
  return result;
}

/**
 * @param {string} file
 * @param {string} outputPath
 */
async function writeIndex(file, outputPath) {
  const store = await createStore();
  await store.load(file);
  const index = /** @type {pagefind.PagefindIndex} */ (checked(await pagefind.createIndex()).index);
  let count = 0;
  for (const subject of store.subjects()) {
    const texts = Array.from(store.match(subject), ({ object }) => (object.termType === "Literal" ? object.value : []));
    const content = texts.flat().join(". ");
    if (!content) continue;
    const url = subject.value.replace(/.*[/#]/, "");
    checked(await index.addCustomRecord({ url, content, language: "en", meta: { title: store.label(subject) } }));
    if (++count % 10_000 === 0) console.error(`Pagefind: ${count} records`);
  }
  checked(await index.writeFiles({ outputPath }));
  await Promise.all([pagefind.close(), store.close()]);
}

/**
 * Makes the site in a folder. An index that is there already is kept, since making it takes minutes.
 * @param {string} file
 * @param {string} folder
 */
export async function writePagefindSite(file, folder) {
  const [index, partial] = [join(folder, "pagefind"), join(folder, "partial")];
  if (!existsSync(index)) {
    await rm(partial, { recursive: true, force: true });
    await writeIndex(file, partial);
    await rename(partial, index);
  }
  await writeFile(join(folder, "index.html"), PAGE);
}
