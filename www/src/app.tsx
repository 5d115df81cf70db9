// The frame of the page, and the view that the address asks for.
import type { ComponentType, JSX } from "preact";
import { useEffect } from "preact/hooks";
import { Credit } from "./data/credit";
import { DropZone } from "./data/drop-zone";
import { Header } from "./header";
import { OfflineAfterFirstAnswer } from "./offline/after-first-answer";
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
const EditingConsent = onDemand(async () => (await import("./edit/consent")).EditingConsent);

export function App({ settings }: { settings: Settings }): JSX.Element {
  const route = useRoute();
  const { reopen, ...appContext } = useChosenWorkspace(settings, route);
  const { workspace } = appContext;
  const heading = route.view.replace(/^./, (first) => first.toUpperCase());
  useEffect(() => {
    // An article gives the page its own title.
    if (route.view === "browse" && route.resource !== undefined) return;
    document.title = `${(route.view === "search" && route.q) || heading} · ${settings.title ?? "Trefoil"}`;
  });
  // Pages open in a moment, so a view of them is drawn meanwhile, and fetches its code.
  const isOpeningPages = !workspace.isReady && workspace.pagesUrl !== undefined;
  const isShown = isOpeningPages || (workspace.isReady && (workspace.pages ?? workspace.opened) !== undefined);
  const isEmpty = workspace.isReady && workspace.size === 0 && route.view !== "data" && route.view !== "history";
  const View = isEmpty ? NothingLoaded : VIEWS[route.view];
  return (
    <Context.Provider value={appContext}>
      <a class="skip" href="#main">
        Skip to the content
      </a>
      <Header route={route} />
      <main id="main" tabIndex={-1}>
        <h1 class="unseen">{heading}</h1>
        <Status reopen={reopen} />
        {isShown && <View key={workspace.id} route={route} />}
        {workspace.consent && <EditingConsent reply={workspace.consent} />}
        <DropZone />
      </main>
      <footer>
        {workspace.collection && <Credit collection={workspace.collection} />}
        <OfflineAfterFirstAnswer key={workspace.id} />
        <p>
          Trefoil runs in your browser. Your files and edits stay there.{" "}
          {settings.example && <a href={settings.example}>Put a search in your own page</a>}
        </p>
      </footer>
    </Context.Provider>
  );
}
