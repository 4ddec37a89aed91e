import { quoted } from "../../shared/sheets/csv";
import { download } from "../results/download";
import { fileName } from "../views/export";

/** A spreadsheet runs a cell that starts with one of these, in either width and also after blanks. */
const FORMULA = /^[\s\p{Cc}\p{Cf}]*[=+\-@＝＋－＠]/u;
/** But it shows a signed amount, such as -5% or -$1,200.50, and a dash that stands for nothing. */
const AMOUNT = /^ *(-+|[+-](\p{Sc} ?)?[.,]?\d+([.,'\u00a0\u202f]\d+| \d{3})*( ?[%\p{Sc}])?) *$/u;
/**
 * Where a semicolon or a tab is the separator, a spreadsheet starts a new cell there, whatever the quotes.
 * Prose has dashes in such places, so after a sign only a call of a function or of a program counts.
 */
const INNER_FORMULA = /([;\t\r\n])(?=[ "]*([=＝]|[+\-@＋－＠][^;\t\r\n]*(\w\(|\|[^;\t\r\n]{0,255}!)))/g;
const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/;
const EXCEL_CELL_LENGTH = 32_767;

function defusedField(cell: string): string {
  if (!cell || NUMBER.test(cell)) return cell;
  const wouldRun = FORMULA.test(cell) && !AMOUNT.test(cell);
  return quoted((wouldRun ? `'${cell}` : cell).replace(INNER_FORMULA, "$1'"));
}

/** With a byte-order mark, without which Excel doesn't read it as UTF-8. */
export const toDefusedCsv = (columns: string[], rows: string[][]): string =>
  `\ufeff${[columns, ...rows].map((cells) => `${cells.map(defusedField).join(",")}\r\n`).join("")}`;

/** Every cell is text, which a spreadsheet neither runs nor rounds. */
export async function toWorkbook(columns: string[], rows: string[][]): Promise<Blob> {
  if (rows.some((cells) => cells.some((cell) => cell.length > EXCEL_CELL_LENGTH)))
    throw new Error("A cell has more text than a workbook can hold. Download the table as CSV.");
  const { default: writeWorkbook } = await import("write-excel-file/universal");
  const headings = columns.map((value) => ({ value, fontWeight: "bold" as const }));
  const widths = columns.map((heading, index) => {
    const lengths = rows.slice(0, 100).map((cells) => cells[index]?.length ?? 0);
    return { width: Math.min(60, Math.max(heading.length, ...lengths) + 2) };
  });
  return writeWorkbook([headings, ...rows], { columns: widths, stickyRowsCount: 1 }).toBlob();
}

/** Saves a table for the person, under its name. */
export async function downloadTable(
  name: string,
  columns: string[],
  rows: string[][],
  format: "xlsx" | "csv",
): Promise<void> {
  const content = format === "csv" ? toDefusedCsv(columns, rows) : await toWorkbook(columns, rows);
  download(fileName(name.replace(/\.(csv|tsv|xlsx)$/i, ""), format), content);
}
