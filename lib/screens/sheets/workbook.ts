import { lazy } from "../../shared/util/lazy";
import type { Visitor, WalkPart } from "./archive";
import { openArchive, TooLargeError } from "./archive";
import type { SheetRow } from "./headings";
import { builtInFormat, numberWriter } from "./number-formats";

const MAX_CELLS = 5_000_000;

export interface Worksheet {
  name: string;
  rows: SheetRow[];
}

interface Lookups {
  strings: string[];
  /** By a cell's style. */
  writers: ((value: number) => string)[];
  /** Counts the cells of all sheets, with the empty ones to the left of each. */
  cells: number;
}

/** A workbook writes a character that XML can't hold as `_x000D_`. */
const unescaped = (text: string): string =>
  text
    .replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\r\n?/g, "\n");

/** Gathers the text of a string or a cell, without its formula and without the reading aid of Japanese text. */
function textGatherer(): Required<Pick<Visitor, "text" | "close">> & { open(element: string): void; take(): string } {
  let gathered = "";
  let isValue = false;
  let isPhonetic = false;
  return {
    open(element) {
      isPhonetic ||= element === "rPh";
      isValue = !isPhonetic && (element === "t" || element === "v");
    },
    text(text) {
      if (isValue) gathered += text;
    },
    close(element) {
      isValue = false;
      if (element === "rPh") isPhonetic = false;
    },
    take() {
      const taken = unescaped(gathered);
      gathered = "";
      return taken;
    },
  };
}

function readStrings(walk: WalkPart): string[] {
  const strings: string[] = [];
  const gatherer = textGatherer();
  walk("xl/sharedStrings.xml", {
    ...gatherer,
    close(element) {
      gatherer.close(element);
      if (element === "si" && strings.push(gatherer.take()) > MAX_CELLS) throw new TooLargeError("has too many cells");
    },
  });
  return strings;
}

function readWriters(walk: WalkPart, isFrom1904: boolean): Lookups["writers"] {
  const formats = new Map<number, string>();
  const formatIds: number[] = [];
  let isInCellStyles = false;
  walk("xl/styles.xml", {
    open(element, attribute) {
      const id = Number(attribute("numFmtId") ?? 0);
      if (element === "numFmt" && !formats.has(id)) formats.set(id, attribute("formatCode") ?? "");
      if (element === "xf" && isInCellStyles) formatIds.push(id);
      isInCellStyles ||= element === "cellXfs";
    },
  });
  return formatIds.map((id) => {
    const writer = lazy(() => numberWriter(formats.get(id) ?? builtInFormat(id), isFrom1904));
    return (value) => writer()(value);
  });
}

function shownText(value: string, type: string, style: number, { strings, writers }: Lookups): string {
  if (!value) return "";
  if (type === "s") return strings[Number(value)] ?? "";
  if (type === "b") return value === "0" ? "FALSE" : "TRUE";
  if (type === "d") return value.replace(/T00:00:00(\.0+)?Z?$/, "");
  return type === "n" && Number.isFinite(Number(value)) ? (writers[style]?.(Number(value)) ?? value) : value;
}

/** From 0, for an address such as "AB12". */
const columnOf = (address: string): number =>
  [...address.replace(/\d+$/, "")].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;

function readRows(walk: WalkPart, path: string, lookups: Lookups): SheetRow[] {
  const rows: SheetRow[] = [];
  const gatherer = textGatherer();
  let row: SheetRow = { number: 0, cells: [] };
  let cell = { column: -1, type: "n", style: 0 };
  let isWhole = false;
  walk(path, {
    text: gatherer.text,
    open(element, attribute) {
      gatherer.open(element);
      if (element === "row") {
        row = { number: Number(attribute("r") ?? row.number + 1), cells: [] };
        cell.column = -1;
      } else if (element === "c") {
        const address = attribute("r");
        const column = address ? columnOf(address) : cell.column + 1;
        cell = { column, type: attribute("t") ?? "n", style: Number(attribute("s") ?? 0) };
      }
    },
    close(element) {
      gatherer.close(element);
      isWhole ||= element === "worksheet" || element === "chartsheet";
      if (element === "row" && row.cells.length) rows.push(row);
      const text = element === "c" && shownText(gatherer.take(), cell.type, cell.style, lookups);
      if (!text) return;
      lookups.cells += Math.max(1, cell.column + 1 - row.cells.length);
      if (lookups.cells > MAX_CELLS) throw new TooLargeError("has too many cells");
      while (row.cells.length < cell.column) row.cells.push("");
      row.cells[cell.column] = text;
    },
  });
  if (!isWhole) throw new Error("A sheet is missing or cut off.");
  return rows;
}

function readWorksheets(walk: WalkPart): Worksheet[] {
  const paths = new Map<string | undefined, string>();
  walk("xl/_rels/workbook.xml.rels", {
    open: (_, attribute) =>
      paths.set(attribute("Id"), new URL(attribute("Target") ?? "", "zip:/xl/").pathname.slice(1)),
  });
  const listed: { name: string; path: string }[] = [];
  let isFrom1904 = false;
  walk("xl/workbook.xml", {
    open(element, attribute) {
      if (element === "workbookPr") isFrom1904 ||= /^(1|true)$/.test(attribute("date1904") ?? "");
      if (element === "sheet" && !/hidden/i.test(attribute("state") ?? ""))
        listed.push({ name: attribute("name") ?? "", path: paths.get(attribute("id")) ?? "" });
    },
  });
  if (!listed.length) throw new Error("It lists no sheets.");
  const lookups = { strings: readStrings(walk), writers: readWriters(walk, isFrom1904), cells: 0 };
  return listed.map(({ name, path }) => ({ name, rows: readRows(walk, path, lookups) }));
}

/** The sheets of an XLSX file that are in sight and hold something. A formula gives its last result. */
export function readWorkbook(bytes: Uint8Array, name: string): Worksheet[] {
  try {
    return readWorksheets(openArchive(bytes)).filter(({ rows }) => rows.length);
  } catch (cause) {
    if (cause instanceof TooLargeError)
      throw new Error(`${name} ${cause.message}. Save the rows that you need as CSV.`);
    throw new Error(`${name} is damaged, or is not an XLSX workbook. Save it as XLSX or CSV.`, { cause });
  }
}
