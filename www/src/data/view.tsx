// The data view: opening files, listing sources, and exporting.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { toCollection } from "../route";
import { download } from "../ui/download";
import { Link } from "../ui/link";
import { useAppContext, useWorkspace } from "../workspace/context";
import { OWN } from "../workspace/workspace";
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

function Download(): JSX.Element {
  const workspace = useWorkspace();
  const [format, setFormat] = useState("ttl");
  const [isWriting, setWriting] = useState(false);
  const save = async (event: Event): Promise<void> => {
    event.preventDefault();
    setWriting(true);
    await workspace.attempt("The data could not be written", async () => {
      const store = workspace.pages ? await workspace.editable() : workspace.store;
      if (!store) return;
      const [reader, parts] = [(await store.serializeStream({ format })).getReader(), [] as Blob[]];
      for (let read = await reader.read(); !read.done; read = await reader.read())
        parts.push(new Blob([read.value as Uint8Array<ArrayBuffer>]));
      download(`${workspace.collection?.id ?? "data"}.${format}`, new Blob(parts));
    });
    setWriting(false);
  };
  return (
    <section class="panel" aria-label="Download">
      <h2>Download</h2>
      <p class="quiet">All the sources and your edits, as one file.</p>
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
      <Collections heading="Collections" />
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
