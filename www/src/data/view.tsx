// The data view: opening files, listing sources, and exporting.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { createStore, type ReadingStore } from "trefoil/worker";
import { toCollection } from "../route";
import { download } from "../ui/download";
import { Link } from "../ui/link";
import { useAppContext, useWorkspace } from "../workspace/context";
import { OWN, type Workspace } from "../workspace/workspace";
import { Collections } from "./collections";
import { Sources } from "./sources";

const FORMATS = {
  ttl: "Turtle",
  rdf: "RDF/XML",
  jsonld: "JSON-LD",
  nt: "N-Triples",
  nq: "N-Quads",
  trig: "TriG",
  trefoil: "Snapshot, which opens fastest",
};

function Open(): JSX.Element {
  const { open, workspace } = useAppContext();
  const [urls, setUrls] = useState("");
  const submit = (event: Event): void => {
    event.preventDefault();
    open(
      urls
        .trim()
        .split(/\s+(?=https?:)/)
        .filter(Boolean),
    );
    setUrls("");
  };
  return (
    <section class="panel" aria-label="Open">
      <h2>Open your own</h2>
      <p class="quiet">
        RDF/XML, Turtle, TriG, N-Triples, N-Quads, JSON-LD (also inside a web page) or a snapshot, plain, gzipped or
        zipped. You can also drop files anywhere on this page.{" "}
        {workspace.collection && !workspace.collection.sample && (
          <>
            They are added to your copy of this collection, or you can{" "}
            <Link to={toCollection(OWN)}>open them on their own</Link>.
          </>
        )}
      </p>
      <form class="inline" onSubmit={submit}>
        <input
          type="text"
          inputMode="url"
          required
          aria-label="URL"
          placeholder="https://example.org/data.rdf"
          value={urls}
          onInput={(event) => setUrls(event.currentTarget.value)}
        />
        <button type="submit" class="primary">
          Open URL
        </button>
        <label class="button">
          Choose files
          <input
            type="file"
            multiple
            class="unseen"
            onChange={({ currentTarget }) => {
              open([...(currentTarget.files ?? [])]);
              currentTarget.value = "";
            }}
          />
        </label>
      </form>
    </section>
  );
}

async function written(store: ReadingStore, format: string): Promise<Blob> {
  const [reader, parts] = [(await store.serializeStream({ format })).getReader(), [] as Blob[]];
  for (let read = await reader.read(); !read.done; read = await reader.read())
    parts.push(new Blob([read.value as Uint8Array<ArrayBuffer>]));
  return new Blob(parts);
}

/** Loading the pages whole shows its progress, can be cancelled, and is not bound by their memory limit. */
async function writtenFromPages(workspace: Workspace, format: string): Promise<Blob | undefined> {
  const store = await createStore();
  try {
    const name = workspace.collection?.title ?? "the link's data";
    const report = await workspace.track(name, (options) => store.load(workspace.pagesUrl as string, options));
    return report && (await written(store, format));
  } finally {
    await store.close();
  }
}

function Download(): JSX.Element {
  const workspace = useWorkspace();
  const [format, setFormat] = useState("ttl");
  const [isWriting, setWriting] = useState(false);
  const save = async (event: Event): Promise<void> => {
    event.preventDefault();
    setWriting(true);
    await workspace.attempt("The data could not be written", async () => {
      const file = await (workspace.pages ? writtenFromPages(workspace, format) : written(workspace.store, format));
      if (file) download(`${workspace.collection?.id ?? "data"}.${format}`, file);
    });
    setWriting(false);
  };
  return (
    <section class="panel" aria-label="Download">
      <h2>Download</h2>
      <p class="quiet">
        {workspace.pages ? "The whole collection, which is fetched first," : "All the sources and your edits,"} as one
        file.
      </p>
      <form class="inline" onSubmit={save}>
        <select aria-label="Format" value={format} onChange={(event) => setFormat(event.currentTarget.value)}>
          {Object.entries(FORMATS).map(([extension, name]) => (
            <option key={extension} value={extension}>
              {name}
            </option>
          ))}
        </select>
        <button type="submit" disabled={isWriting || workspace.size === 0}>
          {isWriting ? "Writing…" : "Download"}
        </button>
      </form>
    </section>
  );
}

export function SourcesView(): JSX.Element {
  return (
    <>
      <div class="pair">
        <Open />
        <Download />
      </div>
      <Sources />
      <Collections heading="Other collections" omit={useWorkspace().id} />
    </>
  );
}

export function NothingLoaded(): JSX.Element | null {
  const workspace = useWorkspace();
  if (workspace.loads.length > 0) return null;
  const hasOwnData = workspace.collection !== undefined || workspace.linked.length > 0;
  return (
    <>
      <div class="empty">
        <p>No data is open here yet.</p>
        {hasOwnData && (
          <button type="button" onClick={() => workspace.restart()}>
            Load {workspace.collection?.title ?? "the link's data"}
          </button>
        )}
      </div>
      <Open />
      <Collections heading="Or choose a collection" omit={workspace.id} />
    </>
  );
}
