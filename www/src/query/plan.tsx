// A plan as a tree, with estimated rows beside actual ones.
import type { JSX } from "preact";
import type { PlanNode } from "trefoil";
import { figure } from "../ui/numbers";
import { Table } from "../ui/pager";

function flatten(node: PlanNode, depth = 0): [PlanNode, number][] {
  return [[node, depth], ...node.children.flatMap((child) => flatten(child, depth + 1))];
}

export function Plan({ plan }: { plan: PlanNode }): JSX.Element {
  const nodes = flatten(plan);
  const most = nodes.reduce((found, [node]) => Math.max(found, node.estimatedRows, node.actualRows ?? 0), 1);
  const rows = (count: number, kind: string): JSX.Element => (
    <td class="number">
      {figure(Math.round(count))}
      <div class={`bar ${kind}`} style={{ width: `${(100 * Math.log1p(count)) / Math.log1p(most)}%` }} />
    </td>
  );
  return (
    <section class="plan" aria-label="Plan">
      <div class="heading">
        <h2>Plan</h2>
        <span class="quiet">The steps of a join run from the top down. Bars are logarithmic.</span>
      </div>
      <Table label="Plan">
        <thead>
          <tr>
            <th scope="col">Step</th>
            <th scope="col" class="number">
              Estimated rows
            </th>
            <th scope="col" class="number">
              Actual rows
            </th>
            <th scope="col" class="number">
              ms
            </th>
          </tr>
        </thead>
        <tbody>
          {nodes.map(([node, depth], at) => (
            <tr key={at}>
              <th scope="row">
                <div
                  class={depth > 0 ? "step inner" : "step"}
                  style={{ marginLeft: `${Math.max(0, depth - 1) * 1.4}rem` }}
                >
                  {node.operation} <code>{node.detail}</code>
                </div>
              </th>
              {rows(node.estimatedRows, "estimated")}
              {rows(node.actualRows ?? 0, "actual")}
              <td class="number">{node.milliseconds?.toFixed(1)}</td>
            </tr>
          ))}
        </tbody>
      </Table>
    </section>
  );
}
