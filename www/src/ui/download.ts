// Downloads, and the CSV format.

export function download(name: string, content: Blob): void {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(content) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A spreadsheet would run a cell that starts like a formula, so such a cell gets an apostrophe. A number needs none. */
function cell(text: string): string {
  const isFormula = /^([\t\r\n]|\s*[=+\-@＝＋－＠])/.test(text) && !/^[+-]?\d+(\.\d+)?$/.test(text);
  return `"${isFormula ? "'" : ""}${text.replaceAll('"', '""')}"`;
}

/** The byte-order mark tells a spreadsheet that it is UTF-8. */
export function downloadCsv(name: string, rows: string[][]): void {
  download(name, new Blob(["\ufeff", ...rows.map((row) => `${row.map(cell).join(",")}\r\n`)], { type: "text/csv" }));
}
