// The workbench without data. It goes into the package, and `npm run build` adds the demos to a copy.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { defineConfig } from "vite";

/** Writes the service worker, headed by the list of this release's files. */
const offline = {
  name: "offline",
  enforce: "post",
  generateBundle(_, bundle) {
    const files = Object.keys(bundle).sort();
    const script = readFileSync(new URL("service-worker.js", import.meta.url), "utf8");
    const contents = `${files}${bundle["index.html"].source}${script}`;
    const release = createHash("sha256").update(contents).digest("hex").slice(0, 12);
    this.emitFile({
      type: "asset",
      fileName: "service-worker.js",
      source: `self.release = ${JSON.stringify({ name: release, files })};\n${script}`,
    });
  },
};

/** Lets the page's one inline script past its Content-Security-Policy, by that script's hash. */
const inlineScript = {
  name: "inline-script",
  transformIndexHtml: {
    order: "post",
    handler(html) {
      const [, script] = /<script>(.*?)<\/script>/s.exec(html);
      return html.replace("script-src", `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`);
    },
  },
};

export default defineConfig({
  base: "./",
  plugins: [inlineScript, offline],
  worker: { format: "es" },
  build: { outDir: "../dist/site", emptyOutDir: true, modulePreload: { polyfill: false } },
});
