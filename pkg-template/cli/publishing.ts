// Loading data that is to be published, without the publisher's secrets: the paths on their disk, and the passwords
// and query strings of their URLs. Those would show in the names of sources and in resolved relative IRIs.
import { homedir, tmpdir } from "node:os";
import { basename } from "node:path";
import { unescape as percentDecode } from "node:querystring";
import { freeingRetained } from "../engine/handles.js";
import { createStore, type Solutions, type Store } from "../index.js";
import { locate } from "../input/address.js";
import { FALLBACK_BASE, urlOf } from "../input/links.js";
import type { PublicNames } from "../store/documents.js";
import type { Arguments } from "./command.js";
import { loadFiles } from "./load.js";
import { withPlace } from "./terminal.js";

const FILE_IRI = `SELECT ?iri {
  { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } }
  BIND(IF(isIRI(?o) && STRSTARTS(STR(?o), "file:"), ?o, IF(STRSTARTS(STR(?p), "file:"), ?p, ?s)) AS ?iri)
  FILTER(STRSTARTS(STR(?iri), "file:"))
} LIMIT 1`;

const withoutSecrets = (url: URL): string => url.origin + url.pathname.replace(/;.*/, "");

/** The last part of an input's path or URL. */
export function fileNameOf(input: string): string {
  if (/^data:/i.test(input)) return "data";
  const place = locate(input);
  return basename(place instanceof URL ? percentDecode(withoutSecrets(place)) : place);
}

/** The deepest folder that holds all of these files, as a URL that ends in a slash. */
function commonFolder(files: URL[]): string {
  let folder = new URL(".", files[0] ?? "file:///");
  while (folder.pathname !== "/" && !files.every(({ href }) => href.startsWith(folder.href)))
    folder = new URL("..", folder);
  return folder.href;
}

/** Wraps a function that names URLs, so that no two of them get the same name. */
function distinctly(nameOf: (url: URL) => string, suffix: (number: number) => string): (url: URL) => string {
  const owners = new Map<string, string>();
  return (url) => {
    for (let number = 1; ; number++) {
      const name = nameOf(url) + (number > 1 ? suffix(number) : "");
      if (!owners.has(name)) owners.set(name, url.href);
      if (owners.get(name) === url.href) return name;
    }
  };
}

const isWeb = (url: URL): boolean => /^https?:$/.test(url.protocol);
const isSnapshot = (url: URL): boolean => /\.trefoil(\.gz)?$/.test(url.pathname);
const numbered = (number: number): string => ` (${number})`;

/**
 * Pairs of a real folder and the base that stands for it. Files under one folder keep their places in it, so that
 * links between them still hold. Where that folder is so high that the paths in it would tell of the disk, such as
 * /home, each file's own folder gets a number.
 */
function folderBases(files: URL[]): [folder: string, base: string][] {
  const common = commonFolder(files);
  const folders = [...new Set(files.map((file) => new URL(".", file).href))];
  const isHigh = [homedir(), tmpdir()].some((folder) => `${urlOf(folder).href}/`.startsWith(common));
  if (!isHigh || folders.length === 1) return [[common, FALLBACK_BASE]];
  const deepestFirst = folders.sort((a, b) => b.length - a.length);
  return deepestFirst.map((folder, index) => [folder, `${FALLBACK_BASE}${index + 1}/`]);
}

function publicNamesFor(inputs: string[]): PublicNames {
  const urls = inputs.filter((input) => input !== "-").map((input) => urlOf(locate(input)));
  const bases = folderBases(urls.filter((url) => url.protocol === "file:"));
  const fileBase = ({ href }: URL): string => {
    const [folder, base] = bases.find(([folder]) => href.startsWith(folder)) ?? [];
    return folder ? base + href.slice(folder.length) : FALLBACK_BASE + encodeURIComponent(fileNameOf(href));
  };
  const source = distinctly((url) => (isWeb(url) ? withoutSecrets(url) : fileNameOf(url.href)), numbered);
  return {
    source: (url) => (isSnapshot(url) ? undefined : source(url)),
    base: distinctly(
      (url) => (isWeb(url) ? withoutSecrets(url) : fileBase(url)),
      (number) => `?${number}`,
    ),
    locate(iri) {
      const [folder, base] = bases.find(([, base]) => iri.startsWith(base)) ?? [];
      return base ? folder + iri.slice(base.length) : iri;
    },
  };
}

/** Keeps query strings out of the names of sources, which a snapshot holds, and leaves the IRIs as `load` gives them. */
export function sourcesWithoutTokens(): PublicNames {
  const source = distinctly(withoutSecrets, numbered);
  return {
    source: (url) => (isWeb(url) && url.search && !isSnapshot(url) ? source(url) : undefined),
    base: ({ href }) => href.replace(/#.*/s, ""),
    locate: (iri) => iri,
  };
}

/** Whether the name of a source is a path with folders, or a URL with more than a host and a path. */
function isPrivate(source: string): boolean {
  return /^https?:\/\//i.test(source) ? /[?#;]|\/\/[^/]*@/.test(source) : /[/\\]/.test(source);
}

/** Snapshots bring the names that their sources were saved with. This gives a store without the private ones. */
async function withPublicSources(store: Store): Promise<Store> {
  const sources = store.sources().map(({ source }) => source);
  if (!sources.some(isPrivate)) return store;
  const renamed = await createStore({ profile: store.profile() });
  if (sources.includes("user")) {
    // Edits can share blank nodes with other sources, so they cannot be copied apart from them.
    await renamed.load(store.snapshot(), { source: "data" });
  } else {
    for (const [index, source] of sources.entries()) {
      const name = isPrivate(source)
        ? `${source.replace(/[?#;].*/s, "").replace(/.*[/\\@]/s, "")} [${index + 1}]`
        : source;
      await renamed.load(store.snapshot({ source }), { source: name });
    }
  }
  await store.close();
  return renamed;
}

export async function loadForPublishing(args: Arguments): Promise<Store> {
  const store = await withPublicSources(await loadFiles(args.operands, args, publicNamesFor(args.operands)));
  const [row] = args.flag("quiet") ? [] : freeingRetained(() => [...(store.query(FILE_IRI) as Solutions)]);
  if (row) console.error(withPlace({}, `warning: The data names local files, such as <${row.iri?.value}>`));
  return store;
}
