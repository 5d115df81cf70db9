// The element's DOM. Text from the data only becomes text nodes, never HTML.
import { facetValueName, nameOf, namesIn, pathInWords } from "../display/names.js";
import type { Asked, Facet, Hit } from "../index.js";
import { type HitHref, webAddress } from "./links.js";

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children) element.append(child);
  return element;
}

export function button(part: string, onClick: () => void, ...children: (Node | string)[]): HTMLButtonElement {
  const element = create("button", { type: "button", part }, ...children);
  element.onclick = onClick;
  return element;
}

function marked({ text, matches }: NonNullable<Hit["snippet"]>): (Node | string)[] {
  const parts = matches.flatMap(([start, end], at) => [
    text.slice(matches[at - 1]?.[1] ?? 0, start),
    create("mark", { part: "mark" }, text.slice(start, end)),
  ]);
  return [...parts, text.slice(matches.at(-1)?.[1] ?? 0)];
}

/** The name, and under it the snippet. A snippet of the name itself only marks the words in it. */
function nameCell(hit: Hit, hrefOf: HitHref): Node {
  const [label, { snippet }] = [nameOf(hit.resource, hit.label), hit];
  const [href, cell] = [webAddress(hrefOf(hit)), new DocumentFragment()];
  const isName = snippet?.text === label || snippet?.text === hit.label;
  const name = snippet && isName ? marked(snippet) : [label];
  cell.append(...(href ? [create("a", { href, rel: "noopener noreferrer", part: "link" }, ...name)] : name));
  if (snippet && !isName) cell.append(create("div", { part: "snippet" }, ...marked(snippet)));
  return cell;
}

export function hitTable(caption: string, hits: Hit[], columns: string[], hrefOf: HitHref): HTMLElement {
  const head = create("tr", {}, ...["Name", "Class", ...columns].map((name) => create("th", { scope: "col" }, name)));
  const row = (hit: Hit): Node =>
    create(
      "tr",
      {},
      ...[
        nameCell(hit, hrefOf),
        nameOf(hit.class, hit.classLabel),
        ...columns.map((column) => namesIn(hit, column).join(", ")),
      ].map((cell) => create("td", {}, cell)),
    );
  const table = create(
    "table",
    { part: caption.toLowerCase() },
    create("caption", {}, caption),
    create("thead", {}, head),
    create("tbody", {}, ...hits.map(row)),
  );
  return create("div", { class: "scroll", tabindex: "0", role: "group", "aria-label": caption }, table);
}

/** How the text was read, with the other readings to choose from. */
export function reading(
  { description, corrections, ignored, readings }: Pick<Asked, "description" | "corrections" | "ignored" | "readings">,
  choose: (search: string) => void,
): (Node | string)[] {
  const sentences = [
    description,
    ...corrections.map(({ typed, used }) => `“${typed}” was read as “${used}”`),
    ...ignored.map((word) => `“${word}” was left out`),
  ];
  const others = readings.map(({ search, description }) => button("other-reading", () => choose(search), description));
  return [`${sentences.join(". ")}.`, ...(others.length > 0 ? [" Or: ", ...others] : [])];
}

/** A value by which the visitor has narrowed the hits. */
export interface Choice {
  label: string;
  search: string;
}

export function facetGroup({ kind, label, values }: Facet, hits: Hit[], choose: (choice: Choice) => void): HTMLElement {
  const title = pathInWords(label.split(" / "));
  const buttons = values.map(({ label, count, search }) => {
    const name = facetValueName(kind, label, hits);
    const onClick = (): void => choose({ label: `${title}: ${name}`, search });
    return button("facet-value", onClick, `${name} `, create("small", {}, count.toLocaleString()));
  });
  return create("details", { part: "facet" }, create("summary", {}, title), ...buttons);
}

export function chip({ label }: Choice, remove: () => void): HTMLElement {
  const element = button("chip", remove, `${label} ×`);
  element.setAttribute("aria-label", `Remove ${label}`);
  return element;
}
