// Publishing one collection of a site: its pages, its entry in the settings, and its preloads in the page's head.
import { join } from "node:path";
import { freeingRetained } from "../../engine/handles.js";
import type { Store } from "../../index.js";
import { MANIFEST } from "../../pages/manifest.js";
import { type Published, type PublishOptions, publishPages } from "../publish.js";
import { aboutOf, languagesOf } from "./about.js";
import { examplesOf, holdingsOf } from "./contents.js";

/** What the publisher says of a collection. It overrides what the data says. */
export interface Given {
  id: string;
  title?: string | undefined;
  searches?: string[] | undefined;
  [field: string]: unknown;
}

export interface PublishedCollection extends Published {
  /** The folder of the pages, within the site. */
  path: string;
  /** The entry in `trefoil.json`. */
  settings: Given;
}

/** This closes the store. All that the front page shows is worked out here, so that a visitor fetches nothing for it. */
export async function publishCollection(
  store: Store,
  site: string,
  path: string,
  given: Given,
  options: PublishOptions = {},
): Promise<PublishedCollection> {
  // A result that is not freed would keep the whole store in memory while the pages are written.
  const { about, languages, holds, searches } = freeingRetained(() => {
    const [about, languages, holds] = [aboutOf(store), languagesOf(store), holdingsOf(store)];
    return { about, languages, holds, searches: given.searches ?? examplesOf(store, holds, languages) };
  });
  const published = await publishPages(store, join(site, path), options);
  const found = { ...about, url: `${path}/${MANIFEST}`, bytes: published.bytes, languages, holds, searches };
  const stated = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  return { ...published, path, settings: { id: given.id, ...found, ...stated } };
}

const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** The workbench's page with a title, and for each collection the files that its first search needs. */
export function pageFor(html: string, title: string, collections: PublishedCollection[]): string {
  const templates = collections.map(({ path, manifest, settings }) => {
    const links = [MANIFEST, manifest.root, ...manifest.preload].map(
      (name) => `<link rel="preload" as="fetch" crossorigin href="${path}/${name}">`,
    );
    return `<template data-collection="${escapeHtml(settings.id)}">${links.join("")}</template>`;
  });
  return html
    .replace(/<title>.*?<\/title>/, () => `<title>${escapeHtml(title)}</title>`)
    .replace("<!-- collections -->", () => templates.join(""));
}
