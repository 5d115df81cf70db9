// The element's DOM. Text from the data only becomes text nodes, never HTML.
import type { Hit } from "../index.js";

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

function nameOf({ resource, label }: Hit): Node | string {
  return /^https?:\/\//i.test(resource.value)
    ? create("a", { href: resource.value, rel: "noopener noreferrer", part: "link" }, label)
    : label;
}

export function hitTable(caption: string, hits: Hit[], columns: string[]): HTMLElement {
  const head = create("tr", {}, ...["Name", "Class", ...columns].map((name) => create("th", { scope: "col" }, name)));
  const row = (hit: Hit): Node =>
    create(
      "tr",
      {},
      ...[nameOf(hit), hit.classLabel, ...columns.map((column) => hit.labels[column]?.join(", ") ?? "")].map((cell) =>
        create("td", {}, cell),
      ),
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
