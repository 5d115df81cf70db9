// Finding the wasm module and the worker's script after a bundler has moved the scripts and left those two behind.

/** A file beside the running script. Undefined in a bundle that is no ES module, and so has no `import.meta`. */
export function besideScript(name: string): URL | undefined {
  try {
    return new URL(/* webpackIgnore: true */ /* @vite-ignore */ name, import.meta.url);
  } catch {
    return undefined;
  }
}

/**
 * The place of a file of `dist` under Vite's development server, if that is where this runs. Up to version 7, it
 * bundles the package's scripts into a folder of its own, and still serves the package's files where they are.
 */
export function inViteServer(path: string): URL | undefined {
  const isPrebundled = besideScript(".")?.pathname.endsWith("/node_modules/.vite/deps/");
  return isPrebundled ? besideScript(`../../trefoil/dist/${path}`) : undefined;
}

export const NO_SCRIPT_URL = "this bundle is no ES module, so it does not know its own URL";

const VITE_ADVICE = 'With Vite, set optimizeDeps.exclude to ["trefoil"]';

export const WASM_ADVICE = `Give its URL as the option \`wasm\` of createStore. ${VITE_ADVICE}. With esbuild, use --format=esm --loader:.wasm=copy and add the entry point trefoil_bg=trefoil/wasm/trefoil_bg.wasm`;

export const SEARCH_WASM_ADVICE = `Give its URL as the option \`wasm\` of openPages. ${VITE_ADVICE}. With esbuild, use --format=esm --loader:.wasm=copy and add the entry point trefoil_search_bg=trefoil/wasm/search/trefoil_bg.wasm`;

export const PAGES_WORKER_ADVICE = `It must have the page's origin. Give its URL as the option \`worker\` of openPages. ${VITE_ADVICE}. With esbuild, use --format=esm and add the entry point pages-host=trefoil/pages/host`;

export const WORKER_ADVICE = `It must have the page's origin. Give its URL as the option \`worker\` of createStore. ${VITE_ADVICE}. With esbuild, use --format=esm and add the entry point host=trefoil/worker/host`;
