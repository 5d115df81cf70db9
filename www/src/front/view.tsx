// The front page, which stands under the search box while that is empty.
import type { JSX } from "preact";
import { Link } from "../ui/link";
import { useWorkspace } from "../workspace/context";

export function FrontPage(): JSX.Element {
  const { collection } = useWorkspace();
  return (
    <div class="examples">
      {collection?.searches?.map((q) => (
        <Link key={q} to={{ q }} class="chip">
          {q}
        </Link>
      ))}
    </div>
  );
}
