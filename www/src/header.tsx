// The bar at the top: which data, which view, and undo.
import type { JSX } from "preact";
import { UndoButtons } from "./edit/history";
import logo from "./logo.svg";
import { navigate, type Route, toCollection, VIEWS } from "./route";
import { Link } from "./ui/link";
import { useAppContext } from "./workspace/context";
import { OWN } from "./workspace/workspace";

export function Header({ route }: { route: Route }): JSX.Element {
  const { workspace, settings } = useAppContext();
  return (
    <header>
      <span class="brand">
        <img src={logo} alt="" width={26} height={26} />
        <span>{settings.title ?? "Trefoil"}</span>
      </span>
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
      <nav aria-label="Views">
        {VIEWS.map((view) => (
          <Link key={view} to={{ view }} aria-current={view === route.view ? "page" : undefined}>
            {view.replace(/^./, (first) => first.toUpperCase())}
          </Link>
        ))}
      </nav>
      {workspace.opened && <UndoButtons />}
    </header>
  );
}
