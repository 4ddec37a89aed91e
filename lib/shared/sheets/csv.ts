/** The type of a blob from `toCsv`. It says that the first row has the headings, so a reader has nothing to ask. */
export const HEADED_CSV = "text/csv;header=present";

export const quoted = (cell: string): string => `"${cell.replaceAll('"', '""')}"`;

/** Other separators are quoted too, so that a reader can't take them for the file's own. */
const field = (cell: string): string => (/[",;|\t\r\n]/.test(cell) ? quoted(cell) : cell);

export const csvLine = (cells: string[]): string => cells.map(field).join(",");

/** Every cell as it is. What a person downloads is defused instead, by `downloadTable`. */
export const toCsv = (columns: string[], rows: string[][]): string =>
  [columns, ...rows].map((cells) => `${csvLine(cells)}\r\n`).join("");
