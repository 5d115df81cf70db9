// The script of the worker that reads pages with the small search module.
import type { Bindings } from "../engine/bindings.js";
import { type FoundModule, instantiate } from "../engine/module.js";
import * as glue from "../wasm/search/trefoil.js";
import { serve } from "../worker/serve.js";
import { PAGES_FUNCTIONS } from "./passes.js";

// The page sends no task here that needs the bindings which this module lacks.
serve({ ...PAGES_FUNCTIONS, start: (module: FoundModule) => instantiate(glue as unknown as Bindings, module) });
