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
    const release = createHash("sha256").update(`${files}${bundle["index.html"].source}`).digest("hex").slice(0, 12);
    const script = readFileSync(new URL("service-worker.js", import.meta.url), "utf8");
    this.emitFile({
      type: "asset",
      fileName: "service-worker.js",
      source: `self.release = ${JSON.stringify({ name: release, files })};\n${script}`,
    });
  },
};

export default defineConfig({
  base: "./",
  plugins: [offline],
  worker: { format: "es" },
  build: { outDir: "../dist/site", emptyOutDir: true, modulePreload: { polyfill: false } },
});
