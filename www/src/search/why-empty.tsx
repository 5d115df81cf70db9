// Why a search has no hits, and searches near it that have some.
import type { JSX } from "preact";
import type { SearchTree } from "trefoil";
import { formatSearch, quoteName, type ReadingStore } from "trefoil/pages";
import { Link } from "../ui/link";
import { counted } from "../ui/numbers";
import type { SearchAnswer } from "./answer";
import { useFollowUp } from "./follow-up";

const MOST_TRIES = 6;

async function diagnose(store: ReadingStore, { search, text, options }: SearchAnswer, signal: AbortSignal) {
  const [diagnosis, tree] = await Promise.all([
    store.whyEmpty(search, { ...options, signal }),
    store.parseSearch(search),
  ]);
  const changed = (changes: Partial<SearchTree>): string => formatSearch({ ...tree, ...changes });
  const hasClass = tree.class !== "*";
  const culprit = diagnosis.members > 0 ? diagnosis.constraints.findIndex(({ remaining }) => remaining === 0) : -1;

  const respelled = diagnosis.unmatched.flatMap(({ start, end, suggestions: [best] }) =>
    best ? [search.slice(0, start) + quoteName(best) + search.slice(end)] : [],
  );
  const without = (at: number): string => changed({ constraints: tree.constraints.toSpliced(at, 1) });
  const loosened =
    hasClass || tree.constraints.length > 1
      ? [culprit, ...tree.constraints.keys()].filter((at) => at >= 0).map(without)
      : [];
  const otherLevel = hasClass && diagnosis.members === 0 ? [changed({ kinds: !tree.kinds })] : [];
  const singleWords = text.includes("[") ? [] : (text.match(/[\p{L}\p{N}]{4,}/gu) ?? []).map((word) => `[~ ${word}]`);
  const tries = [...new Set([...respelled, ...otherLevel, ...loosened, ...(hasClass ? [] : singleWords)])].slice(
    0,
    MOST_TRIES,
  );

  const tried = await Promise.all(
    tries.map((other) => store.ask(other, { ...options, signal, limit: 0, related: false })),
  );
  const ways = tried
    .filter(({ total }) => total > 0)
    .map(({ search, description, total }) => ({ search, description, total }));
  return { search, ways, culprit: hasClass ? diagnosis.constraints[culprit]?.text : undefined };
}

export function WhyEmpty({ answer }: { answer: SearchAnswer }): JSX.Element | null {
  const { value, error } = useFollowUp((store, signal) => diagnose(store, answer, signal), [answer]);
  if (!error && value?.search !== answer.search) return null;
  const { culprit, ways = [] } = error ? {} : (value ?? {});
  return (
    <div class="empty">
      {culprit && !culprit.includes("<http") ? (
        <p>
          The condition <code>{culprit}</code> leaves nothing.
        </p>
      ) : (
        <p>Nothing here matches. {ways.length === 0 && "Try fewer words, or other ones."}</p>
      )}
      <ul aria-label="Searches that have hits">
        {ways.map(({ search, description, total }) => (
          <li key={search}>
            <Link to={{ q: search }}>{description}</Link> <span class="quiet">{counted(total, "hit")}</span>
          </li>
        ))}
      </ul>
      <Link class="button" to={{ q: undefined }}>
        See what this collection holds
      </Link>
    </div>
  );
}
