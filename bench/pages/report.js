// The tables of the benchmark of pages, as Markdown.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { number, table } from "../report.js";
import { median } from "../timing.js";

/** @typedef {import("./visits.js").Visit} Visit */
/** @typedef {{ files: number, bytes: number, seconds?: number, visits: Visit[], further: import("./visits.js").Further[] }} Figures */

const TITLES = { site: "Trefoil", pagefind: "Pagefind", copies: "10 copies", scale: "68 copies" };

/** @type {(figures: Figures, field: "bytes" | "ms" | "requests" | "memory" | "growth" | "footprint") => number[]} */
const all = ({ visits }, field) => visits.map((visit) => visit[field]);

/** @type {Record<string, (figures: Figures) => number | undefined>} */
const ROWS = {
  "Fetched, median, KB": (figures) => median(all(figures, "bytes")) / 1e3,
  "Fetched, most, KB": (figures) => Math.max(...all(figures, "bytes")) / 1e3,
  "Time, median, ms": (figures) => median(all(figures, "ms")),
  "Time, most, ms": (figures) => Math.max(...all(figures, "ms")),
  "Requests, median": (figures) => median(all(figures, "requests")),
  "A further search, median, KB": ({ further }) => median(further.map(({ untilHits }) => untilHits)) / 1e3,
  "The same with what follows its hits, KB": ({ further }) => median(further.map(({ untilIdle }) => untilIdle)) / 1e3,
  "The tab's resident memory, most, MB": (figures) => Math.max(...all(figures, "memory")) / 1e6,
  "Of that, beyond an empty tab's, MB": (figures) => Math.max(...all(figures, "growth")) / 1e6,
  "The tab's private memory, most, MB": (figures) => Math.max(...all(figures, "footprint")) / 1e6,
  "Files of data": ({ files }) => files,
  "Their total, MB": ({ bytes }) => bytes / 1e6,
  "Making the site, s": ({ seconds }) => seconds,
};

/** @type {(above: Figures | undefined, below: Figures | undefined, field: "bytes" | "ms") => string} */
const ratio = (above, below, field) =>
  above && below ? (median(all(above, field)) / median(all(below, field))).toFixed(2) : number(undefined);

/**
 * @param {string[]} texts
 * @param {Record<string, Figures>} parts
 */
export function report(texts, parts) {
  const columns = Object.entries(TITLES).flatMap(([name, title]) =>
    parts[name] ? [{ title, figures: parts[name] }] : [],
  );
  const titles = columns.map(({ title }) => title);
  const module = readFileSync(new URL("../../dist/wasm/search/trefoil_bg.wasm", import.meta.url));
  /** @param {Visit | undefined} visit */
  const cell = (visit) => `${number(visit && visit.bytes / 1e3)} / ${number(visit?.ms)}`;
  return [
    table(
      "From a link to the first page of hits",
      ["", ...titles],
      Object.entries(ROWS).map(([name, of]) => [name, ...columns.map(({ figures }) => number(of(figures)))]),
    ),
    table(
      "Ratios and the module",
      ["", ""],
      [
        ["Time against Pagefind", ratio(parts.site, parts.pagefind, "ms")],
        ["Bytes of 10 copies against one", ratio(parts.copies, parts.site, "bytes")],
        ["The small module, gzipped, KB", number(gzipSync(module).length / 1e3)],
      ],
    ),
    table(
      "Each search, KB / ms",
      ["", ...titles],
      texts.map((text, at) => [`\`${text}\``, ...columns.map(({ figures }) => cell(figures.visits[at]))]),
    ),
  ].join("");
}
