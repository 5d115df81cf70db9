// The site without data. It goes into the package, and `npm run build` adds the demos to a copy.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

/** Writes the service worker, headed by the list of this release's files and of those that the page itself names. */
const offline = {
  name: "offline",
  enforce: "post",
  generateBundle(_, bundle) {
    const files = Object.keys(bundle).sort();
    const script = readFileSync(new URL("service-worker.js", import.meta.url), "utf8");
    const page = bundle["index.html"].source;
    const essential = files.filter((name) => page.includes(name));
    const contents = `${files}${page}${script}`;
    const release = createHash("sha256").update(contents).digest("hex").slice(0, 12);
    this.emitFile({
      type: "asset",
      fileName: "service-worker.js",
      source: `self.release = ${JSON.stringify({ name: release, files, essential })};\n${script}`,
    });
  },
};

/**
 * Puts the page's script and style first in line for a connection. The small module and its worker's script follow in a
 * template, which the head's inline script uses on a first visit.
 */
const preloads = {
  name: "preloads",
  transformIndexHtml: {
    order: "post",
    handler(html, { bundle }) {
      const worker = Object.keys(bundle).find((name) => /\/pages-host-[^/]*\.js$/.test(name));
      const [, wasm] = Object.values(bundle)
        .filter(({ moduleIds }) => moduleIds?.some((id) => id.endsWith("/pages/workers.js")))
        .map(({ code }) => /([\w-]+\.wasm)[`"'],\s*(?:[`"']{2}\s*\+\s*)?import\.meta\.url/.exec(code))[0];
      const [, script] = /<script type="module"[^>]* src="(.*?)"/.exec(html);
      const [, style] = /<link rel="stylesheet"[^>]* href="(.*?)"/.exec(html);
      const tags = [
        `<link rel="modulepreload" href="${script}">`,
        `<link rel="preload" as="style" crossorigin href="${style}">`,
        '<template id="search-module">',
        `<link rel="preload" as="fetch" crossorigin href="assets/${wasm}">`,
        `<link rel="modulepreload" href="${worker}">`,
        "</template>",
      ];
      return html.replace("<!-- preloads -->", tags.join(""));
    },
  },
};

/** Lets the page's inline scripts past its Content-Security-Policy, by their hashes. */
const inlineScripts = {
  name: "inline-scripts",
  transformIndexHtml: {
    order: "post",
    handler(html) {
      const hashes = [...html.matchAll(/<script>(.*?)<\/script>/gs)].map(
        ([, script]) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`,
      );
      return html.replace("script-src", `script-src ${hashes.join(" ")}`);
    },
  },
};

export default defineConfig({
  base: "./",
  plugins: [preloads, inlineScripts, offline],
  // The rules for showing data, which the site shares with the element and the command.
  resolve: { alias: { "#display": fileURLToPath(new URL("../pkg-template/display", import.meta.url)) } },
  worker: { format: "es" },
  build: {
    outDir: "../dist/site",
    emptyOutDir: true,
    modulePreload: { polyfill: false },
    // All that the first search needs is one script, since each further one waits for a free connection.
    rolldownOptions: { output: { codeSplitting: { groups: [{ name: "start", tags: ["$initial"] }] } } },
  },
});
