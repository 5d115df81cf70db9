// The documents that the data came from, with what was repaired in them.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Origin, sourceName } from "../browse/origin";
import { counted, figure } from "../ui/numbers";
import { Table } from "../ui/pager";
import { useAnswer, useWorkspace } from "../workspace/context";

function Warnings({ source }: { source: string }): JSX.Element {
  const { warnings = [], warningCount = 0 } = useWorkspace().warnings[source] ?? {};
  if (warningCount === 0) return <span class="quiet">none</span>;
  return (
    <details>
      <summary>{counted(warningCount, "warning")}</summary>
      <ul class="warnings">
        {warnings.map(({ line, message }, at) => (
          <li key={at}>
            {line && <Origin source={source} line={line} text={`Line ${line}`} />} {message}
          </li>
        ))}
        {warningCount > warnings.length && <li>and {figure(warningCount - warnings.length)} more</li>}
      </ul>
    </details>
  );
}

export function Sources(): JSX.Element {
  const workspace = useWorkspace();
  const [outcome, setOutcome] = useState("");
  const { value: sources = [] } = useAnswer((store) => store.sources(), []);
  const reload = async (source: string): Promise<void> => {
    const hasChanged = await workspace.reload(source);
    setOutcome(
      hasChanged === undefined
        ? ""
        : `${sourceName(source)} ${hasChanged ? "has been loaded again" : "has not changed"}.`,
    );
  };
  const isEditable = workspace.opened && !workspace.isReadOnly;
  const canReload = (source: string): boolean => workspace.files.has(source) || source.includes("/");
  return (
    <section aria-label="Sources">
      <div class="heading">
        <h2>Sources</h2>
        <span class="quiet">{counted(workspace.size, "triple")}</span>
      </div>
      {sources.length === 0 ? (
        <p class="empty">Nothing is loaded.</p>
      ) : (
        <Table label="Sources">
          <thead>
            <tr>
              <th scope="col">Source</th>
              <th scope="col" class="number">
                Triples
              </th>
              <th scope="col">Warnings</th>
              <th scope="col">
                <span class="unseen">Actions</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {sources.map(({ source, triples }) => (
              <tr key={source}>
                <th scope="row" title={source}>
                  {sourceName(source)}
                </th>
                <td class="number">{figure(triples)}</td>
                <td>
                  <Warnings source={source} />
                </td>
                <td class="row-actions">
                  {isEditable && canReload(source) && (
                    <button
                      type="button"
                      class="plain"
                      aria-label={`Reload ${sourceName(source)}`}
                      onClick={() => reload(source)}
                    >
                      Reload
                    </button>
                  )}
                  {isEditable && (
                    <button
                      type="button"
                      class="plain"
                      aria-label={`Remove ${sourceName(source)}`}
                      onClick={() =>
                        workspace.attempt("It could not be removed", async () =>
                          (await workspace.editable())?.unload(source),
                        )
                      }
                    >
                      Remove
                    </button>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </Table>
      )}
      <p class="quiet" role="status">
        {outcome}
      </p>
    </section>
  );
}
