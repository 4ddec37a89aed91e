import { MAX_FILE_BYTES } from "../../shared/files/link";
import { formatBytes } from "../../shared/util/format";

const SPREADSHEET = /\.(xl[st][xmb]?|ods|numbers|csv|tsv)$/i;

export const isSheetName = (name: string): boolean => SPREADSHEET.test(name);

/** What a file is by its first bytes, since some "workbooks" are text, and some ".csv" files are workbooks. */
export async function documentKind(blob: Blob, name: string): Promise<"pdf" | "workbook" | "other"> {
  if (!blob.size) throw new Error(`${name} is empty.`);
  if (blob.size > MAX_FILE_BYTES)
    throw new Error(`${name} is ${formatBytes(blob.size)}. The limit for a file is ${formatBytes(MAX_FILE_BYTES)}.`);
  const start = await blob.slice(0, 1024).text();
  const claimsPdf = blob.type === "application/pdf" || /\.pdf$/i.test(name);
  // Some servers write a few bytes ahead of a PDF, which readers allow.
  if (claimsPdf ? start.includes("%PDF-") : start.startsWith("%PDF-")) return "pdf";
  if (claimsPdf) throw new Error(`${name} is not a PDF, or is damaged.`);
  if (start.startsWith("PK\x03\x04") && (SPREADSHEET.test(name) || !name.includes("."))) return "workbook";
  // Office's older container also holds every workbook that has a password.
  if (start.slice(0, 5).includes("\x11") && SPREADSHEET.test(name))
    throw new Error(`${name} has a password, or is in Excel's older format. Save it as XLSX or CSV, with no password.`);
  return "other";
}
