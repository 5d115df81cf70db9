// The picture, drawn by Cytoscape: ellipses, boxes and labelled arrows, laid out as a tree on its side.
import cytoscape, { type Core, type Position, type StylesheetJson } from "cytoscape";
import type { Graph, Node } from "./graph";

const [COLUMN, ROW, LONGEST] = [390, 56, 52];

function stylesheet(container: HTMLElement): StylesheetJson {
  const colour = (name: string): string => getComputedStyle(container).getPropertyValue(`--${name}`).trim();
  const text = { label: "data(label)", "font-family": getComputedStyle(container).fontFamily, color: colour("ink") };
  return [
    {
      selector: "node",
      style: {
        ...text,
        "font-size": 13,
        "text-valign": "center",
        "text-wrap": "wrap",
        "text-max-width": "170px",
        width: "data(width)",
        height: 44,
        "border-width": 1.5,
      },
    },
    {
      selector: ".resource",
      style: { shape: "ellipse", "background-color": colour("accent-wash"), "border-color": colour("accent") },
    },
    {
      selector: ".literal",
      style: { shape: "rectangle", "background-color": colour("paper"), "border-color": colour("edge") },
    },
    {
      selector: ".more",
      style: {
        shape: "round-rectangle",
        "background-opacity": 0,
        "border-style": "dashed",
        "border-color": colour("edge"),
        color: colour("quiet"),
        height: 30,
      },
    },
    { selector: ".chosen", style: { "border-width": 3.5, "font-weight": "bold" } },
    {
      selector: "edge",
      style: {
        ...text,
        color: colour("quiet"),
        "font-size": 11,
        width: 1.2,
        "curve-style": "bezier",
        "line-color": colour("edge"),
        "target-arrow-color": colour("edge"),
        "target-arrow-shape": "triangle",
        "text-background-color": colour("paper"),
        "text-background-opacity": 1,
        "text-background-padding": "2px",
      },
    },
    { selector: ".rightwards", style: { "source-endpoint": "50% 0", "target-endpoint": "-50% 0" } },
    { selector: ".leftwards", style: { "source-endpoint": "-50% 0", "target-endpoint": "50% 0" } },
  ];
}

/** Nodes that point at the start go to its left, and others to its right. A parent is centred beside its children. */
function layOut(root: Node): Map<string, Position> {
  const positions = new Map([[root.id, { x: 0, y: 0 }]]);
  const rowsOf = (nodes: Node[]): number => nodes.reduce((sum, node) => sum + Math.max(1, rowsOf(node.children)), 0);
  const place = (nodes: Node[], column: number, middle: number): void => {
    let top = middle - rowsOf(nodes) / 2;
    for (const node of nodes) {
      const rows = rowsOf([node]);
      positions.set(node.id, { x: column * COLUMN, y: (top + rows / 2) * ROW });
      place(node.children, column + Math.sign(column), top + rows / 2);
      top += rows;
    }
  };
  for (const side of [1, -1])
    place(
      root.children.filter((node) => Boolean(node.isIncoming) === side < 0),
      side,
      0,
    );
  return positions;
}

export class Drawing {
  readonly #core: Core;
  readonly #scheme = matchMedia("(prefers-color-scheme: dark)");

  constructor(
    readonly container: HTMLElement,
    onTap: (id: string) => void,
  ) {
    this.#core = cytoscape({
      container,
      style: stylesheet(container),
      maxZoom: 2.5,
      minZoom: 0.1,
      autounselectify: true,
      boxSelectionEnabled: false,
    });
    this.#core.on("tap", "node", (event) => onTap(event.target.id()));
    this.#scheme.onchange = () => this.#core.style(stylesheet(container));
  }

  show({ root, nodes, edges }: Graph): void {
    const positions = layOut(root);
    this.#core.elements().remove();
    for (const { id, kind, label } of nodes) {
      const short = label.length > LONGEST ? `${label.slice(0, LONGEST - 1)}…` : label;
      const width = Math.min(190, 7 * short.length + 24) + (kind === "resource" ? 28 : 0);
      // The nodes of a column line up on the side that their arrows touch.
      const { x, y } = positions.get(id) as Position;
      this.#core.add({
        data: { id, label: short.replace(/\s+/g, " "), width },
        classes: kind,
        position: { x: x + (Math.sign(x) * (width - 120)) / 2, y },
      });
    }
    const heading = (source: string, target: string): number =>
      Math.sign((positions.get(target)?.x ?? 0) - (positions.get(source)?.x ?? 0));
    this.#core.add(
      edges.map((data) => ({
        data: { ...data },
        classes: ["leftwards", "", "rightwards"][heading(data.source, data.target) + 1],
      })),
    );
    this.fit();
  }

  mark(id: string): void {
    this.#core.nodes().removeClass("chosen");
    this.#core.getElementById(id).addClass("chosen");
  }

  fit(): void {
    this.#core.resize().fit(undefined, 24);
    if (this.#core.zoom() > 1.15) this.#core.zoom(1.15).center();
  }

  zoom(factor: number): void {
    this.#core.zoom({
      level: this.#core.zoom() * factor,
      renderedPosition: { x: this.#core.width() / 2, y: this.#core.height() / 2 },
    });
  }

  image(): Blob {
    return this.#core.png({
      output: "blob",
      full: true,
      scale: 2,
      bg: getComputedStyle(this.container).getPropertyValue("--paper").trim(),
    });
  }

  destroy(): void {
    this.#scheme.onchange = null;
    this.#core.destroy();
  }
}
