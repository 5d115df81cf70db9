import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";
import { build } from "vite";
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

/** A load and a search, on the main thread and in a worker. */
const program = (main, worker, data) => `
  import { createStore } from "${main}";
  import { createStore as createInWorker } from "${worker}";
  const totals = [];
  for (const store of [await createStore(), await createInWorker()]) {
    await store.load("${data}");
    totals.push((await store.search("Book [topic: Prolog]")).total);
  }
  console.log("found " + totals);`;
const html = (script) =>
  `<!doctype html><link rel="icon" href="data:,"><script type="module" src="${script}"></script>`;
write("bundled.js", program("trefoil", "trefoil/worker", "/books.rdf"));

async function assertWorks(path) {
  const server = await serveFolders({ "/": project });
  after(server.close);
  const page = await browser.newPage();
  const complaints = complaintsOf(page);
  const [message] = await Promise.all([
    page.waitForEvent("console", (logged) => logged.text().startsWith("found")).catch(() => undefined),
    page.goto(server.url + path),
  ]);
  assert.deepEqual([message?.text(), complaints], ["found 3,3", []]);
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
    `import { createStore } from "trefoil"; import { createStore as other } from "trefoil/worker"; import "trefoil/remote"; import "trefoil/rdfjs"; import "trefoil/element";
    export const totals: number[] = [(await createStore()).search("a").total, await (await other()).size];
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
  assert.equal(run(process.execPath, ["node.js"]), "found 3,3\n");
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
  write("packed/index.html", html("main.js").replace('type="module"', "defer"));
  await assertWorks("packed/");
});
