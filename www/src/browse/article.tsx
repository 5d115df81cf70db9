// The body of an article: picture, names, description, place in the hierarchy, facts and references.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useReader } from "../read/reader";
import { counted } from "../ui/numbers";
import { PlainValue } from "../ui/plain-value";
import { useWorkspace } from "../workspace/context";
import { Facts, TechnicalFacts } from "./facts";
import { Hierarchy } from "./hierarchy";
import { Inherited } from "./inherited";
import { type Article, readPicture } from "./read/article";
import { References } from "./references";
import { Entry } from "./values";

function Picture({ article }: { article: Article }): JSX.Element | null {
  const { value: address } = useReader((reader) => readPicture(reader, article), [article]);
  const [broken, setBroken] = useState<string>();
  if (!address || address === broken) return null;
  return (
    <img
      class="picture"
      loading="lazy"
      referrerpolicy="no-referrer"
      src={address}
      alt={article.title}
      onError={() => setBroken(address)}
    />
  );
}

function languageName(tag: string): string {
  try {
    return new Intl.DisplayNames("en", { type: "language" }).of(tag) ?? tag;
  } catch {
    // RDF allows tags that Intl refuses.
    return tag;
  }
}

export function ArticleBody({ article }: { article: Article }): JSX.Element {
  const { collection } = useWorkspace();
  const { synonyms, descriptions, translations } = article;
  return (
    <>
      <div class="opening">
        <div>
          {descriptions.map((description) => (
            <p key={description.value} class="description">
              <PlainValue term={description} />
            </p>
          ))}
          {synonyms.length > 0 && (
            <p class="synonyms">
              <span>Also called </span>
              {synonyms.map((synonym, at) => [at > 0 && " · ", <PlainValue key={synonym.value} term={synonym} />])}
            </p>
          )}
          {translations.length > 0 && (
            <details>
              <summary>Its name in {counted(translations.length, "other language")}</summary>
              <dl class="facts">
                {translations.map((name) => (
                  <Entry key={name.language} name={languageName(name.language)}>
                    <PlainValue term={name} />
                  </Entry>
                ))}
              </dl>
            </details>
          )}
        </div>
        {collection?.pictures !== false && <Picture article={article} />}
      </div>
      <Hierarchy article={article} />
      <Facts article={article} />
      <Inherited article={article} />
      <References article={article} />
      <TechnicalFacts article={article} />
    </>
  );
}
