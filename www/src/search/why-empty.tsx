// Why a search has no hits, and what to try.
import type { JSX } from "preact";
import { type AsyncStore, formatSearch, quoteName } from "trefoil/worker";
import { Link } from "../ui/link";
import { counted } from "../ui/numbers";
import { useAnswer } from "../workspace/context";

export function WhyEmpty({ text, thesaurus }: { text: string; thesaurus: AsyncStore | undefined }): JSX.Element | null {
  const { value } = useAnswer(
    (store, signal) => Promise.all([store.whyEmpty(text, { thesaurus, signal }), store.parseSearch(text)]),
    [text, thesaurus],
  );
  if (!value) return null;
  const [{ members, kinds, constraints, unmatched }, tree] = value;
  const at = constraints.findIndex((constraint) => constraint.remaining === 0);
  if (members === 0 || at < 0) {
    const other = formatSearch({ ...tree, kinds: !tree.kinds });
    return (
      <div class="empty">
        <p>
          <q>{tree.class}</q> has no {tree.kinds ? "kinds" : "members"} in this data
          {!tree.kinds && kinds > 0 && `, but it has ${counted(kinds, "kind")}`}.
        </p>
        {(tree.kinds || kinds > 0) && (
          <Link class="button" to={{ q: other }}>
            Search for {other}
          </Link>
        )}
      </div>
    );
  }
  return (
    <div class="empty">
      <p>
        The condition <code>{constraints[at]?.text}</code> leaves nothing. Before it, there{" "}
        {(constraints[at - 1]?.remaining ?? members) === 1 ? "is" : "are"}{" "}
        {counted(constraints[at - 1]?.remaining ?? members, "hit")}.
      </p>
      {unmatched
        .filter(({ suggestions }) => suggestions.length > 0)
        .map(({ name, start, end, suggestions: [best = ""] }) => (
          <p key={start}>
            Nothing is named <q>{name}</q>. Did you mean{" "}
            <Link to={{ q: text.slice(0, start) + quoteName(best) + text.slice(end) }}>{best}</Link>?
          </p>
        ))}
      <Link class="button" to={{ q: formatSearch({ ...tree, constraints: tree.constraints.toSpliced(at, 1) }) }}>
        Search without it
      </Link>
    </div>
  );
}
