// Random queries, updates and ontologies against a reference that follows the specification. run.js runs more seeds.
import assert from "node:assert/strict";
import { test } from "node:test";
import { checkOntologies, checkQueries, Report } from "./rounds.js";

/** `minimums` guard against a generator or a reference that has stopped producing cases worth comparing. */
function assertAgreement(report, minimums) {
  assert.equal(report.disagreements, 0, report.examples.join("\n"));
  for (const [kind, minimum] of Object.entries(minimums))
    assert.ok(report.counts[kind] >= minimum, JSON.stringify(report.counts));
}

test("random queries and updates give what the specification says", async () => {
  const report = new Report();
  await checkQueries(report, 1, 1500);
  assertAgreement(report, { "rows agree": 700, "update agrees": 100 });
});

test("they do so with pending edits and named graphs", async () => {
  const report = new Report();
  await checkQueries(report, 2, 1000, { pendingEdits: true, namedGraphs: true });
  assertAgreement(report, { "rows agree": 450, "update agrees": 60 });
});

test("random ontologies entail what the rules give, for any query", async () => {
  const report = new Report();
  await checkOntologies(report, 1, 200);
  assertAgreement(report, { "closure agrees": 190, "rows agree": 200 });
});
