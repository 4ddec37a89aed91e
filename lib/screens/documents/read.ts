import type { DocumentPart } from "../../shared/protocol/offscreen";
import { csvLine } from "../../shared/sheets/csv";
import { splitIntoPages } from "../../shared/util/pages";
import { documentKind } from "../sheets/kinds";
import { decodeOrAsk, worksheetsOf } from "../sheets/read";

/** Every sheet as CSV, under its name. */
export async function workbookText(blob: Blob, name: string): Promise<string> {
  const sheets = await worksheetsOf(blob, name);
  if (!sheets.length) throw new Error(`${name} is empty.`);
  const lines = sheets.flatMap((sheet) => [
    `--- Sheet ${JSON.stringify(sheet.name)} ---`,
    ...sheet.rows.map(({ cells }) => csvLine(cells)),
  ]);
  return lines.join("\n");
}

/** One reply's worth of a PDF, a workbook or a text file. */
export async function readDocumentPart(
  blob: Blob,
  name: string,
  page: number,
  encoding?: string,
): Promise<DocumentPart> {
  const kind = await documentKind(blob, name);
  if (kind === "pdf") return (await import("./pdf")).readPdf(blob, name, page);
  const text = await (kind === "workbook" ? workbookText(blob, name) : decodeOrAsk(blob, name, encoding));
  if (typeof text !== "string") {
    const offered = text.options.slice(0, 5).map(({ value, sample }) => `${value}: ${JSON.stringify(sample)}`);
    throw new Error(`${text.text} Then give it as the encoding.\n${offered.join("\n")}`);
  }
  const pages = splitIntoPages(text);
  return { text: pages[page - 1] ?? "", last: page, pages: pages.length || 1 };
}
