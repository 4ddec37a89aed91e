import { HEADED_CSV } from "../../shared/sheets/csv";
import type { SheetChoices, SheetQuestion, SheetReading } from "../../shared/sheets/sheet";
import { CodePageError, decodeTextFile } from "../../shared/util/text-file";
import { askWorker } from "../../shared/util/worker";
import { decodingsOf, withoutRepeats } from "./code-pages";
import type { SheetRow } from "./headings";
import { sampleOf, tableOf } from "./headings";
import { documentKind } from "./kinds";
import type { Worksheet } from "./workbook";

const WORKBOOK_MS = 60_000;

const sampleRows = (rows: SheetRow[]): string =>
  rows
    .slice(0, 3)
    .map(({ cells }) => sampleOf(cells))
    .join("\n");

/** A text file's text, or the question of its encoding. */
export async function decodeOrAsk(blob: Blob, name: string, encoding?: string): Promise<string | SheetQuestion> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  try {
    return decodeTextFile(bytes, name);
  } catch (error) {
    if (!(error instanceof CodePageError)) throw error;
  }
  // An attachment's type holds the encoding that the person chose for it.
  const chosen = (encoding ?? /charset=([\w-]+)/.exec(blob.type)?.[1])?.toLowerCase();
  const decodings = await decodingsOf(bytes);
  const decoded = decodings.find(({ id }) => id === chosen);
  if (decoded) return decoded.text;
  const options = withoutRepeats(decodings).map(({ id, label, sample }) => ({ value: id, label, sample }));
  return { about: "encoding", text: `Which encoding is ${name} in? Choose the one that reads right.`, options };
}

/** In a worker, since a large workbook takes seconds. */
export async function worksheetsOf(blob: Blob, name: string): Promise<Worksheet[]> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  const worker = new Worker(new URL("./workbook.worker.ts", import.meta.url), { type: "module" });
  return askWorker(worker, { bytes, name }, WORKBOOK_MS);
}

async function workbookRows(blob: Blob, name: string, chosen?: string): Promise<SheetRow[] | SheetQuestion> {
  const all = await worksheetsOf(blob, name);
  const sheets = all.filter((sheet) => chosen === undefined || sheet.name === chosen);
  if (sheets.length === 1 || !all.length) return sheets[0]?.rows ?? [];
  const options = all.map((sheet) => ({ value: sheet.name, label: sheet.name, sample: sampleRows(sheet.rows) }));
  return { about: "sheet", text: `Which sheet of ${name} has the rows?`, options };
}

async function textRows(blob: Blob, name: string, choices: SheetChoices): Promise<SheetRow[] | SheetQuestion> {
  const text = await decodeOrAsk(blob, name, choices.encoding);
  if (typeof text !== "string") return text;
  if (/^\s*<(!doctype|html|table|\?xml)/i.test(text))
    throw new Error(`${name} holds a web page or XML. Open it in a spreadsheet, and save it as XLSX or CSV.`);
  return (await import("./delimited")).readDelimited(text, name, choices.separator);
}

/** The table in a CSV or an XLSX file, or else the next thing that must be asked about it. */
export async function readSheet(blob: Blob, name: string, given: SheetChoices = {}): Promise<SheetReading> {
  const choices = blob.type === HEADED_CSV ? { separator: ",", headingRow: "1", oddRows: "keep", ...given } : given;
  const kind = await documentKind(blob, name);
  if (kind === "pdf") throw new Error(`${name} is a PDF, not a spreadsheet.`);
  const rows = await (kind === "workbook" ? workbookRows(blob, name, choices.sheet) : textRows(blob, name, choices));
  return Array.isArray(rows) ? tableOf(rows, name, choices) : { question: rows };
}

/** Cells that were copied from a spreadsheet, which puts tabs between them. */
export const readPastedCells = (text: string, choices: SheetChoices = {}): Promise<SheetReading> =>
  readSheet(new Blob([text]), "what you pasted", { ...choices, separator: "\t" });
