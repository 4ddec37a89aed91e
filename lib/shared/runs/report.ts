import { redact } from "../schema/redact";
import type { Sheet } from "../sheets/sheet";
import { countOf, shorten } from "../util/format";
import type { JsonObject } from "../util/json";
import type { Row, RowStatus, Run } from "./format";
import { headingFor, propertiesOf } from "./values";

const SHOWN_ROWS = 3;

const ROW_WORDS: Partial<Record<RowStatus, string>> = {
  refused: "was refused",
  not_run: "was not run",
  stopped: "stopped part of the way",
  unknown: "may have run",
};

export const hasFailed = ({ status }: Pick<Row, "status">): boolean => status in ROW_WORDS;

/** A site's message may have no full stop, and would run into the next row's. */
const asSentence = (text: string): string => (/[.!?…。]["”]?$/.test(text) ? text : `${text}.`);

/** Such as "39 done. Row 7 was refused: Enter a valid email address." `failed` are the first rows that aren't done. */
export function summaryOf({ counts, total }: Pick<Run, "counts" | "total">, failed: Omit<Row, "arguments">[]): string {
  const left = counts.waiting + counts.pending;
  const named = failed.slice(0, SHOWN_ROWS);
  const more = total - counts.done - left - named.length;
  const sentences = [
    `${counts.done.toLocaleString("en")} done.`,
    ...named.map(
      ({ row, status, message }) => `Row ${row} ${ROW_WORDS[status]}${message ? `: ${shorten(message, 200)}` : "."}`,
    ),
    ...(more > 0 ? [`${countOf(more, "more row")} ${more === 1 ? "is" : "are"} not done.`] : []),
    ...(left ? [`${countOf(left, "row")} to go.`] : []),
  ];
  return [...sentences.slice(0, -1).map(asSentence), sentences.at(-1)].join(" ");
}

export const cellText = (value: unknown): string => (typeof value === "string" ? value : (JSON.stringify(value) ?? ""));

/** The rows with their outcomes and results, and without their secrets. */
export function resultsTable({ tool: { inputSchema } }: Run, rows: Row[]): Pick<Sheet, "columns" | "rows"> {
  const names = [
    ...new Set([...Object.keys(propertiesOf(inputSchema)), ...rows.flatMap((row) => Object.keys(row.arguments))]),
  ];
  return {
    columns: ["Row", ...names.map((name) => headingFor(name, inputSchema)), "Status", "Message", "Result"],
    rows: rows.map(({ row, arguments: args, status, message = "", result = "" }) => {
      const shown = redact(args, inputSchema) as JsonObject;
      return [String(row), ...names.map((name) => cellText(shown[name])), status, message, result];
    }),
  };
}
