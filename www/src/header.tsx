// The bar at the top: which data, which view, which language, and undo.

import type { JSX } from "preact";
import { LanguageSwitch } from "./language-switch";
import logo from "./logo.svg";
import { navigate, type Route, toCollection, VIEWS } from "./route";
import { Link } from "./ui/link";
import { onDemand } from "./ui/on-demand";
import { useAppContext } from "./workspace/context";
import { OWN } from "./workspace/workspace";

const UndoButtons = onDemand(async () => (await import("./edit/history")).UndoButtons);

function CollectionSwitch(): JSX.Element | null {
  const { workspace, settings } = useAppContext();
  if (workspace.collection && settings.collections.length === 1) return null;
  return (
    <select
      aria-label="Collection"
      value={workspace.id}
      onChange={(event) => navigate(toCollection(event.currentTarget.value))}
    >
      {workspace.linked.length > 0 && <option value={workspace.id}>Data from a link</option>}
      {settings.collections.map(({ id, title }) => (
        <option key={id} value={id}>
          {title}
        </option>
      ))}
      <option value={OWN}>Your own data</option>
    </select>
  );
}

export function Header({ route }: { route: Route }): JSX.Element {
  const { workspace, settings } = useAppContext();
  return (
    <header>
      <Link to={{ view: "search", q: undefined, resource: undefined }} class="brand">
        <img src={logo} alt="" width={26} height={26} />
        <span>{settings.title ?? "Trefoil"}</span>
      </Link>
      <CollectionSwitch />
      <nav aria-label="Views">
        {VIEWS.filter((view) => view !== "history" || workspace.opened).map((view) => (
          <Link key={view} to={{ view }} aria-current={view === route.view ? "page" : undefined}>
            {view.replace(/^./, (first) => first.toUpperCase())}
          </Link>
        ))}
      </nav>
      <LanguageSwitch key={workspace.id} />
      {workspace.opened && <UndoButtons />}
    </header>
  );
}
