import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import { build, createServer } from "vite";
import * as vite7 from "vite7";
import webpack from "webpack";
import { serveFolders } from "../../scripts/static-server.js";
import { complaintsOf, launch } from "../support/browser.js";
import { BIBLIOGRAPHY, inRoot, scratch } from "../support/scratch.js";

const [project, browser] = [scratch(), await launch()];
const run = (command, args, cwd = project) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
const tool = (name) => inRoot(`node_modules/.bin/${name}`);
const write = (name, text) => writeFileSync(join(project, name), text);

const tarball = join(
  project,
  JSON.parse(run("npm", ["pack", "--json", "--ignore-scripts", "--pack-destination", project], inRoot(".")))[0]
    .filename,
);
write("package.json", '{ "type": "module" }');
run("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", tarball]);
cpSync(BIBLIOGRAPHY, join(project, "books.rdf"));
run(join(project, "node_modules/.bin/trefoil"), ["publish", "books.rdf", "-o", "pages"]);

/** A search and a query on pages, which need both modules. */
const onPages = (entry, folder) => `
  import { openPages } from "${entry}";
  const pages = await openPages("${folder}");
  totals.push((await pages.search("Book [topic: Prolog]")).total);
  totals.push(await (await pages.query("SELECT * { ?s ?p ?o } LIMIT 3")).count());`;

/** A load and a search, on the main thread and in a worker, and then the same on pages. */
const program = (main, worker, data) => `
  import { createStore } from "${main}";
  import { createStore as createInWorker } from "${worker}";
  const totals = [];
  for (const store of [await createStore(), await createInWorker()]) {
    await store.load("${data}");
    totals.push((await store.search("Book [topic: Prolog]")).total);
  }
  ${onPages(worker.replace("worker", "pages"), data.replace("books.rdf", "pages"))}
  console.log("found " + totals);`;
const html = (script) =>
  `<!doctype html><link rel="icon" href="data:,"><script type="module" src="${script}"></script>`;
write("bundled.js", program("trefoil", "trefoil/worker", "/books.rdf"));

/** What the program at a URL logs or throws, and the page's complaints. */
async function outcomeAt(url) {
  const page = await browser.newPage();
  const complaints = complaintsOf(page);
  const ending = new Promise((resolve) => {
    page.on("console", (logged) => logged.text().startsWith("found") && resolve(logged.text()));
    page.on("pageerror", (error) => resolve(error.message));
    setTimeout(resolve, 60_000, "nothing").unref();
  });
  await page.goto(url);
  const outcome = await ending;
  await page.close();
  return [outcome, complaints];
}

const host = await serveFolders({ "/": project });
after(host.close);

async function assertWorks(path) {
  assert.deepEqual(await outcomeAt(host.url + path), ["found 3,3,3,3", []]);
}

test("the package has no dependency, and is clean under publint and are-the-types-wrong", () => {
  assert.equal(JSON.parse(readFileSync(join(project, "node_modules/trefoil/package.json"))).dependencies, undefined);
  assert.match(run(tool("publint"), ["run", tarball, "--strict"]), /All good/);
  // The package is ES modules alone, so `require` cannot reach it in older versions of Node.
  assert.match(run(tool("attw"), [tarball, "--ignore-rules", "cjs-resolves-to-esm"]), /No problems found/);
});

test("its types check in a strict project", () => {
  write(
    "typed.ts",
    `import { createStore } from "trefoil"; import { createStore as other } from "trefoil/worker"; import { openPages, type ReadingStore } from "trefoil/pages"; import "trefoil/remote"; import "trefoil/rdfjs"; import "trefoil/element";
    export const totals: number[] = [(await createStore()).search("a").total, await (await other()).size];
    const pages = await openPages("pages", { maxMemory: 1e8 });
    export const stores: ReadingStore[] = [pages, await other()];
    export const count: number = await pages.count({ predicate: "rdf:type", signal: AbortSignal.timeout(1) });
    // @ts-expect-error
    pages.update("CLEAR ALL");
    // @ts-expect-error
    (await createStore()).search(1);`,
  );
  assert.equal(
    run(tool("tsc"), [
      "--strict",
      "--noEmit",
      "--module",
      "nodenext",
      "--target",
      "esnext",
      "--types",
      "node",
      "typed.ts",
    ]),
    "",
  );
});

test("it runs in Node, as a library and as a command", () => {
  write("node.js", program("trefoil", "trefoil/worker", "books.rdf"));
  assert.equal(run(process.execPath, ["node.js"]), "found 3,3,3,3\n");
  assert.match(run(join(project, "node_modules/.bin/trefoil"), ["search", "Article", "books.rdf"]), /The Semantic Web/);
});

test("it runs in a page with no bundler", async () => {
  write(
    "plain.js",
    program("./node_modules/trefoil/dist/index.js", "./node_modules/trefoil/dist/worker/index.js", "books.rdf"),
  );
  write("plain.html", html("plain.js"));
  await assertWorks("plain.html");
});

test("it runs in a Vite production build with no setting", async () => {
  write("index.html", html("bundled.js"));
  await build({ root: project, base: "./", configFile: false, logLevel: "error" });
  await assertWorks("dist/");
});

test("it runs in a webpack build with no setting", async () => {
  mkdirSync(join(project, "packed"));
  const stats = await promisify(webpack)({
    mode: "production",
    context: project,
    entry: "./bundled.js",
    output: { path: join(project, "packed") },
  });
  assert.deepEqual(stats.compilation.errors, []);
  assert.ok(!readFileSync(join(project, "packed/main.js"), "utf8").includes(project), "it names no path of the disk");
  write("packed/index.html", html("main.js").replace('type="module"', "defer"));
  await assertWorks("packed/");
});

for (const [name, start, exclude] of [
  ["Vite 7 with no setting", vite7.createServer, []],
  ["Vite 7 with the setting that its errors name", vite7.createServer, ["trefoil"]],
  ["Vite 8 with no setting", createServer, []],
]) {
  test(`it runs under the development server of ${name}`, async (context) => {
    write("index.html", html("bundled.js"));
    const server = await start({
      root: project,
      configFile: false,
      logLevel: "silent",
      optimizeDeps: { exclude, entries: "index.html", force: true },
      server: { host: "127.0.0.1", port: 0, watch: null },
    });
    context.after(() => server.close());
    await server.listen();
    assert.deepEqual(await outcomeAt(server.resolvedUrls.local[0]), ["found 3,3,3,3", []]);
  });
}

const WORKER_ENTRY = { host: "trefoil/worker/host" };
const WASM_ENTRY = { trefoil_bg: "trefoil/wasm/trefoil_bg.wasm" };
const PAGES_ENTRIES = { "pages-host": "trefoil/pages/host", trefoil_search_bg: "trefoil/wasm/search/trefoil_bg.wasm" };

/** Bundles with esbuild into a new folder that has a page, and returns that folder's name. */
async function bundle(outdir, entryPoints, options) {
  const settings = { bundle: true, format: "esm", loader: { ".wasm": "copy" }, logLevel: "silent" };
  await esbuild.build({ ...settings, absWorkingDir: project, outdir, entryPoints, ...options });
  write(`${outdir}/index.html`, html("main.js"));
  return `${outdir}/`;
}

test("an esbuild bundle names the entry point that it lacks, and runs with all", async () => {
  const failure = async (...args) => (await outcomeAt(host.url + (await bundle(...args))))[0];
  const main = "bundled.js";
  assert.match(await failure("bare", { main }), /option `wasm`.*esbuild.*trefoil_bg=trefoil\/wasm\/trefoil_bg\.wasm/);
  assert.match(await failure("half", { main, ...WASM_ENTRY }), /option `worker`.*esbuild.*host=trefoil\/worker\/host/);
  const forStores = { ...WASM_ENTRY, ...WORKER_ENTRY };
  assert.match(await failure("no-pages", { main, ...forStores }), /of openPages.*esbuild.*entry point/);
  await assertWorks(await bundle("whole", { main, ...forStores, ...PAGES_ENTRIES }));
  await bundle("for-node", { main: "node.js", ...forStores, ...PAGES_ENTRIES }, { platform: "node" });
  assert.equal(run(process.execPath, ["for-node/main.js"]), "found 3,3,3,3\n");
});

test("a bundle that is no ES module names the options `wasm` and `worker`, and runs with them", async () => {
  write(
    "classic.js",
    `import { createStore } from "trefoil";
    import { createStore as createInWorker } from "trefoil/worker";
    const refusal = (create) => create().catch((error) => /option \`(\\w+)/.exec(error.message)[1]);
    (async () => {
      const named = [await refusal(createStore), await refusal(createInWorker)];
      const options = { wasm: "trefoil_bg.wasm", worker: "host.js" };
      console.log("found " + [...named, (await createStore(options)).size, await (await createInWorker(options)).size]);
    })();`,
  );
  const folder = await bundle("classic", { main: "classic.js", ...WASM_ENTRY, ...WORKER_ENTRY }, { format: "iife" });
  assert.deepEqual(await outcomeAt(host.url + folder), ["found wasm,worker,0,0", []]);
});
