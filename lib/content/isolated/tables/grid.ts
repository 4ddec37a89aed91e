import type { TableColumn, TableRow } from "../../../shared/protocol/tables";
import { rectOf } from "../reader/geometry";
import { is, membersOf } from "../reader/tree";
import { type Cell, readCell, walk } from "./cells";

export interface DrawnRow extends TableRow {
  element: HTMLElement;
  /** Its place among all rows, drawn or not, where the page gives that. */
  index?: number;
}

/** What is drawn of a table or a list of cards. */
export interface Drawn {
  columns: TableColumn[];
  rows: DrawnRow[];
  /** The rows that are no data, with their text. */
  asides: { element: HTMLElement; text: string }[];
  total?: number;
  /** Some of its columns aren't drawn. */
  lacksColumns?: boolean;
}

interface Line {
  /** AG Grid draws a row with pinned columns in several parts. */
  parts: [HTMLElement, ...HTMLElement[]];
  index?: number;
}

interface Slot extends Cell {
  /** It lies under a cell that began further left. */
  isSpanned?: boolean;
}

const TOTAL_LABEL =
  /^((grand|sub|page)[ -]?)?(totals?|totale|totaal|sum|summe|gesamt(summe)?|zwischensumme|sous-total|итого|合計|小計|合计|总计)\s*(\(.*\))?:?$/i;
const FOOTER = "tfoot > tr, .ag-row-pinned, .ag-row-footer";

const numberIn = (element: Element, attribute: string): number | undefined => {
  const given = Number.parseInt(element.getAttribute(attribute) ?? "", 10);
  return Number.isNaN(given) ? undefined : given;
};

export const indexOfRow = (row: Element): number | undefined =>
  numberIn(row, "aria-rowindex") ?? numberIn(row, "aria-posinset");

export const isGrid = (element: HTMLElement): boolean =>
  is(element, "table") || /^(table|grid|treegrid)$/.test(membersOf(element).role ?? "");

const isHeadingCell = (cell: HTMLElement): boolean => (cell.role ? cell.role === "columnheader" : is(cell, "th"));

export function rowsIn(grid: HTMLElement): HTMLElement[] {
  const rows: HTMLElement[] = [];
  walk(grid, (element, { visibility }) => {
    const isRow = is(element, "tr") || element.role === "row";
    if (isRow && visibility === "visible") rows.push(element);
    // A grid may be made of one table for its headings and one for its rows.
    return !isRow;
  });
  return rows;
}

export function cellsIn(row: HTMLElement): [HTMLElement, CSSStyleDeclaration][] {
  const cells: [HTMLElement, CSSStyleDeclaration][] = [];
  walk(row, (element, style) => {
    const isCell = /^t[dh]$/.test(element.localName) || /cell$|header$/.test(membersOf(element).role ?? "");
    if (isCell) cells.push([element, style]);
    return !isCell;
  });
  return cells;
}

/** A virtual grid reuses its rows' elements, so their order in the document means nothing. */
function linesOf(grid: HTMLElement): Line[] {
  const rows = rowsIn(grid);
  if (rows.every((row) => numberIn(row, "aria-rowindex") !== undefined))
    return [...Map.groupBy(rows, (row) => indexOfRow(row) ?? 0)]
      .sort(([one], [other]) => one - other)
      .map(([index, parts]) => ({ index, parts: parts as Line["parts"] }));
  const last = rows.at(-1);
  if (last && getComputedStyle(last).position === "absolute") rows.sort((a, b) => rectOf(a).top - rectOf(b).top);
  return rows.map((row) => ({ parts: [row], index: indexOfRow(row) }));
}

/** Lays cells out in columns. A cell that spans rows is in each of them. */
class Layout {
  #hanging: { slot: Slot; rowsLeft: number; group: Element | null }[] = [];

  place(row: HTMLElement, cells: ReturnType<typeof cellsIn>, isHeading: boolean): Slot[] {
    const slots: Slot[] = [];
    const group = row.parentElement;
    this.#hanging.forEach((above, column) => {
      if (above.group === group && above.rowsLeft-- > 0) slots[column] = above.slot;
    });
    let column = 0;
    for (const [element, style] of cells) {
      while (slots[column]) column++;
      column = Math.max(0, (numberIn(element, "aria-colindex") ?? column + 1) - 1);
      const cell = readCell(element, style, isHeading);
      const { colSpan = numberIn(element, "aria-colspan") ?? 1, rowSpan = numberIn(element, "aria-rowspan") ?? 1 } =
        element as Partial<HTMLTableCellElement>;
      for (let offset = 0; offset < Math.min(colSpan, 1000); offset++, column++) {
        const slot = offset ? { text: isHeading ? cell.text : "", isSpanned: true } : cell;
        slots[column] = slot;
        // A span of 0 reaches to the end of the rows' group.
        if (rowSpan !== 1) this.#hanging[column] = { slot, group, rowsLeft: (rowSpan || Infinity) - 1 };
      }
    }
    return slots;
  }
}

function isHeadingRow(row: HTMLElement, cells: HTMLElement[], isFirst: boolean): boolean {
  if (row.parentElement?.localName === "thead") return true;
  const filled = cells.filter((cell, place) => place > 0 || isHeadingCell(cell) || cell.textContent.trim());
  if (filled.length && filled.every(isHeadingCell)) return true;
  // Older pages set their headings in bold, in ordinary cells.
  const isBold = (cell: HTMLElement): boolean =>
    /\p{L}/u.test(cell.textContent) && Number(getComputedStyle(cell.firstElementChild ?? cell).fontWeight) >= 600;
  return isFirst && filled.length > 1 && filled.every(isBold);
}

const spansAll = (slots: Slot[]): boolean => slots.length > 1 && slots.slice(1).every((slot) => slot.isSpanned);

/** "Total Energies" is a name, and so is "Total" beside a city. */
function isTotal(row: HTMLElement, slots: Slot[]): boolean {
  const [label = "", ...figures] = slots.flatMap(({ text }) => text || []);
  const isMarked = /(^|[\s_-])(sub|grand)?totals?($|[\s_-])/i.test(row.className) && /total/i.test(label);
  return isMarked || (TOTAL_LABEL.test(label) && figures.every((text) => /\d/.test(text) || text.length < 4));
}

/** A long table may show its headings again, further down or at its foot. */
function repeats(headings: Slot[] = [], slots: Slot[]): boolean {
  const matches = headings.flatMap(({ text }, column) => (text ? slots[column]?.text === text : []));
  return matches.length > 0 && matches.every(Boolean);
}

/** Each column's headings, from the top down. A title over all of them isn't one. */
function columnsUnder(headings: Slot[][], keys: Set<number>): TableColumn[] {
  const named = headings.length > 1 ? headings.filter((slots) => !spansAll(slots)) : headings;
  return [...keys]
    .sort((one, other) => one - other)
    .map((key) => ({
      key: String(key),
      heading: [...new Set(named.flatMap((slots) => slots[key]?.text || []))].join(" "),
    }));
}

/** Ant Design and Element keep the headings still by giving them a table of their own. */
function headingsBefore(grid: HTMLElement, width: number): TableColumn[] | undefined {
  const tables = [...grid.ownerDocument.querySelectorAll<HTMLElement>("table")];
  const before = tables[tables.indexOf(grid) - 1];
  if (!before || Math.abs(rectOf(before).left - rectOf(grid).left) > 5 || before.querySelector("td")) return undefined;
  const { columns } = readGrid(before, 0);
  return columns.length >= width ? columns : undefined;
}

/** Reads an HTML table or an ARIA grid, up to one row past `limit`. */
export function readGrid(grid: HTMLElement, limit: number): Drawn {
  const layout = new Layout();
  const headings: Slot[][] = [];
  const keys = new Set<number>();
  const rows: DrawnRow[] = [];
  const asides: Drawn["asides"] = [];
  let headingCount = 0;
  for (const { parts, index } of linesOf(grid)) {
    if (rows.length > limit) break;
    const [element] = parts;
    const cells = parts.flatMap(cellsIn);
    const elements = cells.map(([cell]) => cell);
    const isHeading = !rows.length && isHeadingRow(element, elements, !headings.length);
    const slots = layout.place(element, cells, isHeading);
    const texts = slots.flatMap(({ text, isSpanned }) => (isSpanned ? [] : text || []));
    if (isHeading) headingCount++;
    if (isHeading && spansAll(slots) && headings.some((above) => !spansAll(above))) {
      asides.push({ element, text: texts.join(" | ") });
    } else if (isHeading) {
      headings.push(slots);
      slots.forEach((_, key) => void keys.add(key));
    } else if (texts.length || slots.some(({ link }) => link)) {
      if (repeats(headings.at(-1), slots)) continue;
      if (spansAll(slots) || element.matches(FOOTER) || isTotal(element, slots)) {
        asides.push({ element, text: texts.join(" | ") });
        continue;
      }
      const row: DrawnRow = { element, index, cells: {}, links: {} };
      slots.forEach(({ text, link }, key) => {
        keys.add(key);
        row.cells[key] = text;
        if (link) row.links[key] = link;
      });
      rows.push(row);
    }
  }
  const borrowed = !headings.length && rows.length ? headingsBefore(grid, keys.size) : undefined;
  const stated = numberIn(grid, "aria-rowcount");
  // -1 says that there are more rows, and that nobody knows how many.
  const total = stated === -1 ? -1 : stated && Math.max(0, stated - headingCount - asides.length);
  const lacksColumns = rows.length > 0 && (numberIn(grid, "aria-colcount") ?? 0) > keys.size;
  return { columns: borrowed ?? columnsUnder(headings, keys), rows, asides, total, lacksColumns };
}
