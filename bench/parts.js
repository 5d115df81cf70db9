// The parts of the benchmark. Each gives the jobs to run, in their order.
import * as documents from "./documents.js";
import { ontologySearches } from "./ontology.js";
import { cityQueries, queries, searches, sweep } from "./workload.js";

/** @typedef {import("./tasks/common-ground.js").Job} Job */
/**
 * @typedef {object} Part
 * @property {("chromium" | "node")[]} hosts where it runs
 * @property {number} [rounds] how often its jobs are run. The engines take turns, so that a slow spell falls on all.
 * @property {(host: string) => Promise<Job[]>} jobs
 */

const { wordnet, cities } = documents;
const RIVALS = ["trefoil", "oxigraph"];

/** @type {(engines: string[], ...files: import("./documents.js").Document[]) => Job[]} */
const loads = (engines, ...files) => files.flatMap((file) => engines.map((engine) => ({ engine, documents: [file] })));

/** @type {(file: import("./documents.js").Document, task: NonNullable<Job["own"]>["task"], argument?: string) => Job} */
const own = (file, task, argument = file.path) => ({ engine: "trefoil", documents: [file], own: { task, argument } });

/** @type {Record<string, Part>} */
export const PARTS = {
  sweep: {
    hosts: ["chromium", "node"],
    rounds: 3,
    jobs: async () => [
      { engine: "trefoil", documents: [wordnet, cities], queries: sweep },
      { engine: "duckdb", documents: [await documents.sweepTable()], queries: sweep },
      { engine: "oxigraph", documents: [wordnet, cities], queries: sweep },
    ],
  },
  variants: {
    hosts: ["chromium"],
    jobs: async () =>
      ["trefoil-edited", "trefoil-graph"].map((engine) => ({ engine, documents: [wordnet, cities], queries: sweep })),
  },
  growth: {
    hosts: ["node"],
    jobs: async () => [
      { engine: "trefoil", documents: [wordnet, cities], queries: sweep },
      { engine: "trefoil", label: "trefoil-copies", documents: await documents.tenCopies(), queries: sweep },
    ],
  },
  queries: {
    hosts: ["chromium", "node"],
    jobs: async (host) => [
      ...RIVALS.map((engine) => ({ engine, documents: [wordnet], queries })),
      ...RIVALS.map((engine) => ({ engine, documents: [cities], queries: cityQueries })),
      ...(host === "node" ? ["comunica", "prolog"] : []).map((engine) => ({ engine, documents: [wordnet], queries })),
    ],
  },
  loading: {
    hosts: ["chromium", "node"],
    rounds: 3,
    jobs: async () => [
      ...loads(RIVALS, wordnet, await documents.wordnetTriples(), await documents.wordnetTurtle()),
      ...loads(["trefoil"], await documents.wordnetSnapshot()),
    ],
  },
  collections: {
    hosts: ["chromium", "node"],
    rounds: 3,
    jobs: async () => loads(RIVALS, ...(await documents.collections())),
  },
  patterns: {
    hosts: ["node"],
    jobs: async () => [
      ...["trefoil", "n3", "comunica"].map((engine) => ({ engine, documents: [wordnet], patterns: true })),
      ...loads(["n3", "comunica"], await documents.wordnetTriples()),
    ],
  },
  search: {
    hosts: ["node"],
    async jobs() {
      const snapshot = await documents.wordnetSnapshot();
      // Each search has a process of its own, so that its first run builds every index that it needs.
      return [...searches.map(({ search }) => own(snapshot, "search", search)), own(snapshot, "completion")];
    },
  },
  ontology: {
    hosts: ["node"],
    async jobs() {
      const [plain, defined] = [await documents.largeOntology(), await documents.definedOntology()];
      return [...ontologySearches.map(({ search }) => own(plain, "firstPage", search)), own(defined, "definitions")];
    },
  },
  sizes: { hosts: ["node"], jobs: async () => [own(wordnet, "sizes")] },
  optimiser: { hosts: ["node"], jobs: async () => [own(await documents.wordnetSnapshot(), "optimiser")] },
  edits: { hosts: ["node"], jobs: async () => [own(await documents.wordnetSnapshot(), "edits")] },
  workbench: {
    hosts: ["chromium"],
    rounds: 3,
    jobs: async () => [{ engine: "trefoil", documents: [], workbench: true }],
  },
};
