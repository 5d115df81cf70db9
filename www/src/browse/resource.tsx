// The page of one resource: its heading, and under it the article or the triples.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { useReader } from "../read/reader";
import { Link } from "../ui/link";
import { onDemand } from "../ui/on-demand";
import { useAppContext } from "../workspace/context";
import { ArticleBody } from "./article";
import { Trail } from "./hierarchy";
import { readArticle } from "./read/article";
import { Failure, Name } from "./values";

export type Mode = "article" | "triples" | "edit";

const Triples = onDemand(async () => (await import("./triples")).Triples);

interface Props {
  term: RDF.NamedNode | RDF.BlankNode;
  mode: Mode;
  onMode(mode: Mode): void;
}

export function ResourceView({ term, mode, onMode }: Props): JSX.Element {
  const { workspace, settings } = useAppContext();
  const { value: article, error } = useReader((reader) => readArticle(reader, term), []);
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (article) document.title = `${article.title} · ${settings.title ?? "Trefoil"}`;
  }, [article?.title]);
  useEffect(() => {
    // The link that led here is gone, and the keyboard's focus with it.
    if (!article || document.activeElement !== document.body) return;
    heading.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [article === undefined]);
  if (!article) return error ? <Failure error={error} /> : <p class="waiting">Opening…</p>;

  const { title, classes, isKnown } = article;
  const choose = async (chosen: Mode): Promise<void> => {
    if (chosen !== "edit" || (await workspace.editable())) onMode(chosen);
  };
  const tab = (name: string, own: Mode): JSX.Element => (
    <button type="button" aria-pressed={mode === own} onClick={() => choose(own)}>
      {name}
    </button>
  );
  return (
    <article class="resource">
      <Trail article={article} />
      <h2 ref={heading} tabIndex={-1}>
        <bdi>{title}</bdi>
      </h2>
      <p class="kinds">{classes.map((type, at) => [at > 0 && " · ", <Name key={type.term.value} {...type} />])}</p>
      <div class="modes">
        {tab("Article", "article")}
        {tab("Triples and sources", "triples")}
        {!workspace.isReadOnly && tab("Edit", "edit")}
        {isKnown && <Link to={{ view: "diagram" }}>Diagram</Link>}
      </div>
      <Failure error={error} />
      {!isKnown && (
        <p class="empty">
          Nothing is said about this resource.
          {term.termType === "BlankNode" &&
            " It has no identifier, so a link to it does not last. Go to it from what has it."}
          {workspace.opened && " If you have just deleted it, Undo brings it back."}
        </p>
      )}
      {mode === "article" ? (
        <ArticleBody article={article} />
      ) : (
        // Blank nodes have other labels in the whole data than on pages, so no row from pages may stay to be edited.
        <Triples
          key={Boolean(workspace.pages)}
          article={article}
          isEditing={mode === "edit" && !workspace.isReadOnly}
        />
      )}
    </article>
  );
}
