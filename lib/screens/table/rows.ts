import { fold, searchWords } from "../../shared/search/words";
import { createTimeReader } from "../../shared/sheets/dates";
import { amountsIn } from "../../shared/sheets/numbers";
import { isObject, type JsonObject } from "../../shared/util/json";

export type Row = JsonObject | unknown[];
export type GivenColumn = string | { key: string; label?: string };

export interface Column {
  /** A record's key, or an array's index. */
  key: string;
  index: number;
  label: string;
  isNumeric: boolean;
}

export interface Sort {
  column: number;
  descending: boolean;
}

export function cellOf(row: Row, { key, index }: Pick<Column, "key" | "index">): unknown {
  if (Array.isArray(row)) return row[index];
  return Object.hasOwn(row, key) ? row[key] : undefined;
}

/** A result's long IDs are parsed as big integers, which JSON.stringify refuses. */
const keepDigits = (_key: string, value: unknown): unknown => (typeof value === "bigint" ? String(value) : value);

export function textOf(cell: unknown): string {
  if (cell === undefined || cell === null) return "";
  if (typeof cell !== "object") return String(cell);
  return Array.isArray(cell) && cell.every((item) => typeof item !== "object")
    ? cell.join(", ")
    : JSON.stringify(cell, keepDigits);
}

/** These say what a column holds. */
const SAMPLED_ROWS = 100;

const countRead = (values: number[]): number => values.filter((value) => !Number.isNaN(value)).length;
const isMostOf = (texts: string[], values: number[]): boolean => countRead(values) > texts.filter(Boolean).length / 2;

/** Without `given`, every key that a row has, in the order that they first appear. */
export function columnsOf(rows: Row[], given?: GivenColumn[]): Column[] {
  const keys = new Set<string>();
  if (!given) for (const row of rows) for (const key of Object.keys(row)) keys.add(key);
  return (given ?? [...keys]).map((column, index) => {
    const { key, label = key } = typeof column === "string" ? { key: column } : column;
    const sample = rows.slice(0, SAMPLED_ROWS).map((row) => textOf(cellOf(row, { key, index })));
    return { key, index, label, isNumeric: isMostOf(sample, amountsIn(sample)) };
  });
}

/** All that a row holds, also what has no column. */
export function fieldsOf(row: Row, columns: Column[]): [label: string, value: unknown][] {
  const labelOf = (key: string): string =>
    (Array.isArray(row) ? columns[Number(key)] : columns.find((column) => column.key === key))?.label ?? key;
  return Object.entries(row).map(([key, value]) => [labelOf(key), value]);
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** What each cell sorts by: its time in a column of dates, or else its amount. Text has NaN. */
function valuesOf(cells: unknown[], texts: string[]): number[] {
  const amounts = amountsIn(texts).map((amount, index) => (typeof cells[index] === "number" ? cells[index] : amount));
  const sample = texts.filter(Boolean).slice(0, SAMPLED_ROWS);
  const times = sample.map(createTimeReader(sample));
  const areDates = isMostOf(sample, times) && countRead(times) > countRead(amountsIn(sample));
  return areDates ? texts.map(createTimeReader(texts)) : amounts;
}

/** The rows' indexes in order: numbers or dates, then text, and empty cells last either way. */
export function sortedIndexes(rows: Row[], column?: Column, descending = false): number[] {
  if (!column) return [...rows.keys()];
  const given = rows.map((row) => cellOf(row, column));
  const texts = given.map(textOf);
  const cells = valuesOf(given, texts).map((number, index) => ({ index, text: texts[index] as string, number }));
  const sign = descending ? -1 : 1;
  cells.sort((a, b) => {
    if (!a.text || !b.text) return Number(!a.text) - Number(!b.text);
    const [aIsText, bIsText] = [Number.isNaN(a.number), Number.isNaN(b.number)];
    if (aIsText !== bIsText) return aIsText ? sign : -sign;
    // Long IDs that round to the same number are told apart as text.
    return sign * (a.number - b.number || collator.compare(a.text, b.text));
  });
  return cells.map(({ index }) => index);
}

/** Keeps the rows that hold every word. Each row's text is made once, on the first search. */
export function createFilter(rows: Row[]): (indexes: number[], query: string) => number[] {
  let texts: string[] | undefined;
  return (indexes, query) => {
    const words = searchWords(query);
    if (!words.length) return indexes;
    texts ??= rows.map((row) => fold(Object.values(row).map(textOf).join("\n")));
    return indexes.filter((index) => words.every((word) => texts?.[index]?.includes(word)));
  };
}

const isRecordList = (value: unknown): value is JsonObject[] =>
  Array.isArray(value) && value.every(isObject) && value.some((record) => Object.keys(record).length > 0);

/** The members of a tool's structured result that are lists of records. */
export function recordListsIn(data: unknown): [name: string, rows: JsonObject[]][] {
  const members = isObject(data) ? Object.entries(data) : [["Result", data] as const];
  return members.flatMap(([name, value]) => (isRecordList(value) ? [[name, value]] : []));
}
