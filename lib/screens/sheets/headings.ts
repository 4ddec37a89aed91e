import type { SheetChoices, SheetQuestion, SheetReading } from "../../shared/sheets/sheet";
import { MAX_SHEET_ROWS } from "../../shared/sheets/sheet";
import { countOf, shorten } from "../../shared/util/format";

export interface SheetRow {
  /** From 1, as a spreadsheet shows it. */
  number: number;
  cells: string[];
}

const SAMPLE_ROWS = 50;
const OFFERED_ROWS = 10;
const MAX_CELLS = 10_000_000;
/** A number, an amount, a date or an email address, which a heading seldom is. */
const VALUE = /^[\p{Sc}\s(+-]*\d[\d\s.,:/T%)\p{Sc}-]*$|^[^\s@]+@[^\s@]+$/u;
const UNIT = /^([([].{1,12}[)\]]|[\p{Sc}%]|USD|EUR|GBP|kg|g|km|m|cm|mm|pcs|°[CF])$/u;
const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt|totale|totaal|итого|合計|合计|总计|합계) ?:?$/i;

const isFilled = (cell: string | undefined): boolean => !!cell?.trim();
const filledIn = ({ cells }: SheetRow): number => cells.filter(isFilled).length;

export const sampleOf = (cells: string[]): string => shorten(cells.filter(isFilled).join(" · "), 120);

export const tooManyRows = (name: string): Error =>
  new Error(`${name} has more than ${countOf(MAX_SHEET_ROWS, "row")}. Split it into smaller files.`);

/** The indexes of the columns that at least `times` of the rows fill. */
function usedColumns(rows: SheetRow[], times: number): number[] {
  const counts: number[] = [];
  for (const { cells } of rows)
    for (const [index, cell] of cells.entries()) counts[index] = (counts[index] ?? 0) + Number(isFilled(cell));
  return counts.flatMap((count, index) => (count >= times ? index : []));
}

/** The first row that spans the table, if it reads as headings and all above it is plainly a title. */
function plainHeadingRow(rows: SheetRow[]): SheetRow | undefined {
  const wide = rows.filter((row) => filledIn(row) > 1);
  const isList = wide.length * 4 < rows.length && wide[0] !== rows[0];
  const width = isList ? 1 : Math.max(2, usedColumns(wide, 2).length);
  // The corner above a column of labels is often empty.
  const hasCorner = (row: SheetRow): boolean => row === rows[0] && width > 2 && !isFilled(row.cells[0]);
  const index = rows.findIndex((row) => filledIn(row) + Number(hasCorner(row)) >= width);
  const [found, next] = rows.slice(index);
  if (index < 0 || !found || found.cells.some((cell) => VALUE.test(cell.trim()))) return undefined;
  // In a single column, only the gap below it tells a title from a heading.
  if (isList) return wide.length || (next && next.number > found.number + 1) ? undefined : found;
  const above = rows.slice(0, index);
  const hasGap = (above.at(-1)?.number ?? 0) < found.number - 1;
  return above.every((row) => filledIn(row) === 1 || (hasGap && filledIn(row) * 2 <= width)) ? found : undefined;
}

/** A row of units under the headings, and a last row of totals. Taken for data, a run would send them to a site. */
function oddRowsOf(rows: SheetRow[]): SheetRow[] {
  const [first, last] = [rows[0], rows.at(-1)];
  if (!first || !last || first === last) return [];
  const isUnits = first.cells.filter(isFilled).every((cell) => UNIT.test(cell.trim()));
  const isTotal = TOTAL.test(last.cells.find(isFilled)?.trim() ?? "");
  return [...(isUnits ? [first] : []), ...(isTotal ? [last] : [])];
}

function askAboutOddRows(odd: SheetRow[], name: string): SheetQuestion {
  const sample = odd.map(({ number, cells }) => `Row ${number}: ${sampleOf(cells)}`).join("\n");
  const options = [
    { value: "skip", label: "Leave them out", sample },
    { value: "keep", label: "Keep them as rows", sample },
  ];
  return {
    about: "oddRows",
    text: `${name} seems to have totals or units among its rows. Are they left out?`,
    options,
  };
}

/** A, B, … Z, AA. */
const letterOf = (index: number): string =>
  (index < 26 ? "" : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** Columns are taken by name, so each gets one of its own. */
function columnNames(headings: string[], indexes: number[]): string[] {
  const names = new Set<string>();
  for (const index of indexes) {
    let name = headings[index]?.replace(/\s+/g, " ").trim() || `Column ${letterOf(index)}`;
    while (names.has(name)) name += ` (${letterOf(index)})`;
    names.add(name);
  }
  return [...names];
}

/** The table among a sheet's rows. `headingRow` is a row's number, or "0" if there are no headings. */
export function tableOf(all: SheetRow[], name: string, { headingRow, oddRows }: SheetChoices): SheetReading {
  const filled = all.filter(({ cells }) => cells.some(isFilled));
  if (!filled.length) throw new Error(`${name} is empty.`);
  const start = headingRow === undefined ? plainHeadingRow(filled.slice(0, SAMPLE_ROWS))?.number : Number(headingRow);
  if (start === undefined) {
    const options = filled
      .slice(0, OFFERED_ROWS)
      .toSorted((a, b) => filledIn(b) - filledIn(a))
      .map(({ number, cells }) => ({ value: String(number), label: `Row ${number}`, sample: sampleOf(cells) }));
    options.push({ value: "0", label: "It has no headings", sample: "" });
    return { question: { about: "headingRow", text: `Which row of ${name} has the headings?`, options } };
  }
  const heading = filled.find(({ number }) => number === start);
  if (!heading && start !== 0) throw new Error(`${name} has no headings in row ${headingRow}.`);
  const below = filled.filter(({ number }) => number > start);
  const odd = oddRows === "keep" ? [] : oddRowsOf(below);
  if (odd.length && !oddRows) return { question: askAboutOddRows(odd, name) };
  const rows = below.filter((row) => !odd.includes(row));
  if (rows.length > MAX_SHEET_ROWS) throw tooManyRows(name);
  const indexes = usedColumns(heading ? [heading, ...rows] : rows, 1);
  if (indexes.length * rows.length > MAX_CELLS)
    throw new Error(`${name} has too many cells. Split it into smaller files.`);
  return {
    columns: columnNames(heading?.cells ?? [], indexes),
    rows: rows.map(({ cells }) => indexes.map((index) => cells[index] ?? "")),
    rowNumbers: rows.map(({ number }) => number),
  };
}
