import { findRepeats } from "../../data/runs/database";
import type { Conventions } from "../../shared/runs/format";
import type { FittedRow } from "../../shared/runs/values";
import { fitRow, propertiesOf, requiredOf, rowsFromSheet } from "../../shared/runs/values";
import type { Sheet, SheetChoices, SheetReading } from "../../shared/sheets/sheet";
import type { JsonObject } from "../../shared/util/json";
import { pause } from "../../shared/util/time";
import type { RunTool } from "./place";

/** How long rows are checked before the screen gets a turn. */
const SLICE_MS = 30;

/** Where the rows come from. `read` gives the table, or the next question about it. */
export interface SheetSource {
  name: string;
  read(choices: SheetChoices): Promise<SheetReading>;
}

/** Each parameter is in `columns` with its heading, in `fixed` with its text for all rows, or in neither. */
export interface Mapping {
  columns: Record<string, string>;
  fixed: Record<string, string>;
}

export interface PlannedRow extends FittedRow {
  cells: JsonObject;
  /** Its number in the spreadsheet. */
  line?: number;
  /** An earlier run has sent it, or may have. */
  isRepeat?: boolean;
}

/** The parameters that no row can do without, and that have no source yet. */
export const unmapped = (schema: JsonObject, { columns, fixed }: Mapping): string[] =>
  requiredOf(schema).filter((name) => !Object.hasOwn(columns, name) && !fixed[name]?.trim());

/** Checks the rows as the run will, so that the person sees beforehand what won't run. */
export async function planRows(
  tool: RunTool,
  sheet: Sheet,
  { columns, fixed }: Mapping,
  conventions: Conventions,
  signal: AbortSignal,
): Promise<PlannedRow[]> {
  const rows: PlannedRow[] = [];
  const names = Object.keys(propertiesOf(tool.inputSchema)).filter((name) => name in columns || name in fixed);
  let sliceEnd = 0;
  for (const [index, own] of rowsFromSheet(sheet, columns).entries()) {
    if (performance.now() > sliceEnd) {
      await pause(0);
      signal.throwIfAborted();
      sliceEnd = performance.now() + SLICE_MS;
    }
    const cells = Object.fromEntries(names.map((name) => [name, own[name] ?? fixed[name]]));
    rows.push({ ...fitRow(tool.inputSchema, cells, conventions), cells, line: sheet.rowNumbers[index] });
  }
  const fitting = rows.flatMap((row) => (row.problem ? [] : [row.arguments]));
  const repeats = new Set(tool.isReadOnly ? [] : await findRepeats(tool, fitting));
  for (const row of rows) row.isRepeat = repeats.has(row.arguments);
  return rows;
}
