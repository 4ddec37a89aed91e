import { shorten } from "../../shared/util/format";
import { isObject } from "../../shared/util/json";
import type { Element } from "./elements";

const NAMED_KEYS = 30;

interface Mismatch {
  /** The columns or fields that no row has. */
  missing: string[];
  /** The first of those that the rows do have. */
  keys: string[];
  isTotal: boolean;
}

/** The rows of a table or a plain chart, and the keys that it shows. A transform could make any field. */
function wantedBy(element: Element): { rows: unknown; names: string[] } | undefined {
  if (element.kind === "table" && element.columns)
    return { rows: element.rows, names: element.columns.map((one) => (typeof one === "string" ? one : one.key)) };
  if (element.kind !== "chart" || element.spec.transform || element.spec.layer) return undefined;
  const channels = Object.values(Object(element.spec.encoding)).flat();
  const fields = channels.map((channel) => Object(channel).field).filter((field) => /^[^.[\\]+$/.test(field ?? ""));
  return { rows: Object(element.spec.data).values, names: fields };
}

/** What an element would leave blank, because its rows have no such key. */
export function mismatchIn(element: Element): Mismatch | undefined {
  const { rows, names = [] } = wantedBy(element) ?? {};
  if (!Array.isArray(rows) || !rows.every(isObject)) return undefined;
  const keys = new Set<string>();
  for (const row of rows) for (const key of Object.keys(row)) keys.add(key);
  const missing = names.filter((name) => !keys.has(name));
  const isTotal = missing.length === names.length;
  if (!keys.size || !(missing.length || (isTotal && element.kind === "table"))) return undefined;
  return { missing, keys: [...keys].slice(0, NAMED_KEYS).map((key) => shorten(key, 100)), isTotal };
}
