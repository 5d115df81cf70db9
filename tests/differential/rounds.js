// Generates cases from a seed, judges them, and collects the verdicts.
import { randomData, withStore } from "./data.js";
import { Generator } from "./generator.js";
import { decide, judge } from "./judge.js";
import { judgeClosure, judgeEntailed, ontologyQueries, randomOntology } from "./ontologies.js";
import { below, chance, reseed, times } from "./random.js";
import { contextOf, solve } from "./reference/patterns.js";
import { shrink } from "./shrink.js";
import { selectText, updateText } from "./syntax.js";
import { toTrig } from "./terms.js";

const CASES_PER_DATASET = 20;
const EXAMPLES_PER_KIND = 2;

function describe({ data, dataset, select, update, entailment }, { query, observed, right }) {
  const fields = {
    data: toTrig(data.quads).replaceAll("\n", " "),
    edits: data.edits.length && JSON.stringify(data.edits),
    query: query ?? (update ? updateText(update) : selectText(select, dataset)),
    options: JSON.stringify({ entailment, unionDefaultGraph: dataset?.union }),
    observed: JSON.stringify(observed),
    right: JSON.stringify(right),
  };
  return Object.entries(fields)
    .filter(([, value]) => value)
    .map(([name, value]) => `  ${name}: ${value}`)
    .join("\n");
}

export class Report {
  /** How many verdicts there were of each kind. */
  counts = {};
  disagreements = 0;
  /** The first faults of each kind, shrunk, as text. */
  examples = [];

  /** Judges a case on an open store, and returns the kind of its verdict. */
  async check(judgeCase, testCase, opened, place) {
    const verdict = judgeCase(testCase, opened);
    this.counts[verdict.kind] = (this.counts[verdict.kind] ?? 0) + 1;
    if (!("observed" in verdict)) return verdict.kind;
    this.disagreements++;
    if (this.counts[verdict.kind] <= EXAMPLES_PER_KIND) {
      const verdictOf = (less) => withStore(less.data, (reopened) => judgeCase(less, reopened));
      this.examples.push(`${verdict.kind} (${place})\n${describe(...(await shrink(testCase, verdict, verdictOf)))}`);
    }
    return verdict.kind;
  }
}

/** Most random patterns match nothing, so up to four are drawn until one matches. */
function randomCase(data, quads) {
  const generator = new Generator();
  for (let attempt = 1; ; attempt++) {
    const testCase = chance(0.1)
      ? { data, update: generator.update() }
      : { data, dataset: generator.dataset(), select: generator.select(1 + below(3)) };
    const pattern = testCase.update?.where ?? testCase.select.group;
    if (attempt === 4 || decide(() => solve(pattern, contextOf(quads, testCase.dataset ?? {}))).length !== 0)
      return testCase;
  }
}

/** Runs `count` queries and updates. The options are `pendingEdits`, `namedGraphs` and `peer`. */
export async function checkQueries(report, seed, count, options = {}) {
  const judgeCase = (testCase, opened) => judge(testCase, opened, options.peer);
  for (let round = 0; round * CASES_PER_DATASET < count; round++) {
    reseed(seed, round);
    const data = randomData(options);
    await withStore(data, async (opened) => {
      for (const testCase of times(CASES_PER_DATASET, () => randomCase(data, opened.quads)))
        await report.check(judgeCase, testCase, opened, `seed ${seed}, dataset ${round}`);
    });
  }
}

/** Checks the closure of `count` ontologies, and four queries on each. Half of them redefine the vocabulary. */
export async function checkOntologies(report, seed, count) {
  for (let round = 0; round < count; round++) {
    reseed(seed, round, 1);
    const entailment = round % 2 ? "rdfs-plus" : "rdfs";
    const data = randomOntology(entailment, round % 4 >= 2);
    const place = `seed ${seed}, ontology ${round}`;
    await withStore(data, async (opened) => {
      if ((await report.check(judgeClosure, { data, entailment }, opened, place)) !== "closure agrees") return;
      for (const select of times(4, () => ontologyQueries.select(below(3))))
        await report.check(judgeEntailed, { data, entailment, dataset: {}, select }, opened, place);
    });
  }
}
