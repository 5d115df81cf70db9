// The frame of the page, and the view that the address asks for.
import type { ComponentType, JSX } from "preact";
import { useEffect } from "preact/hooks";
import { Credit } from "./data/collections";
import { DropZone } from "./data/drop-zone";
import { Header } from "./header";
import { type Route, useRoute } from "./route";
import { SearchView } from "./search/view";
import { Status } from "./status";
import { onDemand } from "./ui/on-demand";
import { useChosenWorkspace } from "./workspace/choose";
import { Context } from "./workspace/context";
import type { Settings } from "./workspace/settings";

const VIEWS: Record<Route["view"], ComponentType<{ route: Route }>> = {
  search: SearchView,
  browse: onDemand(async () => (await import("./browse/view")).BrowseView),
  diagram: onDemand(async () => (await import("./diagram/view")).DiagramView),
  query: onDemand(async () => (await import("./query/view")).QueryView),
  data: onDemand(async () => (await import("./data/view")).SourcesView),
  history: onDemand(async () => (await import("./edit/history")).HistoryView),
};
const NothingLoaded = onDemand<{ route: Route }>(async () => (await import("./data/view")).NothingLoaded);

export function App({ settings }: { settings: Settings }): JSX.Element {
  const route = useRoute();
  const { reopen, ...appContext } = useChosenWorkspace(settings, route);
  const { workspace } = appContext;
  const heading = route.view.replace(/^./, (first) => first.toUpperCase());
  useEffect(() => {
    document.title = `${(route.view === "search" && route.q) || heading} · ${settings.title ?? "Trefoil"}`;
  });
  const View =
    workspace.size > 0 || route.view === "data" || route.view === "history" ? VIEWS[route.view] : NothingLoaded;
  return (
    <Context.Provider value={appContext}>
      <a class="skip" href="#main">
        Skip to the content
      </a>
      <Header route={route} />
      <main id="main" tabIndex={-1}>
        <h1 class="unseen">{heading}</h1>
        <Status reopen={reopen} />
        {workspace.isReady && workspace.opened && <View key={workspace.id} route={route} />}
        <DropZone />
      </main>
      <footer>
        {workspace.collection && <Credit collection={workspace.collection} />}
        <p>
          Trefoil runs in your browser. Your files and edits stay there.{" "}
          {settings.example && <a href={settings.example}>Put a search in your own page</a>}
        </p>
      </footer>
    </Context.Provider>
  );
}
