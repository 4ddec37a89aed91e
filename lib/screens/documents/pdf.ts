// The legacy build, since the other needs a newer Chrome than Tabwire does.
import {
  GlobalWorkerOptions,
  getDocument,
  OPS,
  type PDFDocumentProxy,
  type PDFPageProxy,
  Util,
} from "pdfjs-dist/legacy/build/pdf.mjs";
import type { DocumentPart } from "../../shared/protocol/offscreen";
import { PAGE_LENGTH } from "../../shared/util/pages";
import { unlessAborted } from "../../shared/util/time";
import type { TextRun } from "./layout";
import { layOut } from "./layout";

const ASSETS = new URL("/pdfjs/", location.href).href;
const PDF_MS = 45_000;
const PICTURE_SIDE = 1600;
/** A scanner's stamp or a page number is no more than this. */
const LONGEST_STAMP = 60;

GlobalWorkerOptions.workerSrc = `${ASSETS}pdf.worker.min.mjs`;

async function runsOf(page: PDFPageProxy): Promise<TextRun[]> {
  const view = page.getViewport({ scale: 1 });
  const [{ items }, annotations] = await Promise.all([page.getTextContent(), page.getAnnotations()]);
  const written = items.flatMap((item) => {
    if (!("str" in item) || !item.str.trim()) return [];
    const [, , lean, height, x, y] = Util.transform(view.transform, item.transform);
    const size = Math.hypot(lean, height) || 1;
    return { text: item.str, x, y, width: item.width, size, isRightToLeft: item.dir === "rtl" };
  });
  // What was typed into a form isn't part of the page's text.
  const filledIn = annotations.flatMap(({ fieldValue, rect, checkBox, radioButton, buttonValue, hidden, password }) => {
    const isTicked = radioButton ? fieldValue === buttonValue : fieldValue && fieldValue !== "Off";
    const text = checkBox || radioButton ? (isTicked ? "[x]" : "[ ]") : String(fieldValue ?? "");
    const [x, y] = view.convertToViewportPoint(rect[0], rect[1] + 3);
    return text && !hidden && !password ? { text, x, y, width: 0, size: 10 } : [];
  });
  return [...written, ...filledIn];
}

async function isScan(page: PDFPageProxy, text: string): Promise<boolean> {
  if (!text || text.replace(/\s/g, "").length > LONGEST_STAMP) return !text;
  const { fnArray } = await page.getOperatorList();
  return fnArray.some((step) => step === OPS.paintImageXObject || step === OPS.paintImageMaskXObject);
}

async function pictureOf(page: PDFPageProxy): Promise<string> {
  const { width, height } = page.getViewport({ scale: 1 });
  const viewport = page.getViewport({ scale: PICTURE_SIDE / Math.max(width, height) });
  const canvas = Object.assign(document.createElement("canvas"), { width: viewport.width, height: viewport.height });
  // Drawing for a screen waits for animation frames, which a hidden document doesn't get.
  await page.render({ canvas, viewport, intent: "print" }).promise;
  return canvas.toDataURL("image/jpeg", 0.85).replace(/^.*,/, "");
}

async function readPages(pdf: PDFDocumentProxy, first: number, drawsScan: boolean): Promise<DocumentPart> {
  const part: DocumentPart = { text: "", last: first - 1, pages: pdf.numPages };
  for (let number = first; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const text = layOut(await runsOf(page));
    const lines = [`--- Page ${number} of ${pdf.numPages} ---`, text];
    if (await isScan(page, text)) {
      const isDrawn = drawsScan && number === first;
      if (isDrawn) part.picture = await pictureOf(page);
      const cure = isDrawn ? "Its picture is attached." : `Ask for page ${number} to get it as a picture.`;
      lines.push(`(This page has no ${text ? "other " : ""}text, and may be a scan. ${cure})`);
    }
    const added = `${lines.filter(Boolean).join("\n")}\n`;
    if (number > first && part.text.length + added.length > PAGE_LENGTH) break;
    part.text += added;
    part.last = number;
  }
  return part;
}

/** As many whole pages as fit one reply, from `first` on. None of the PDF's own scripts run. */
export async function readPdf(
  blob: Blob,
  name: string,
  first: number,
  { drawsScan = true } = {},
): Promise<DocumentPart> {
  // Tabwire's pages may not compile WebAssembly, so scans are decoded by pdf.js's scripts for that case.
  const options = { cMapUrl: `${ASSETS}cmaps/`, wasmUrl: ASSETS, useWasm: false, verbosity: 0 };
  const task = getDocument({ ...options, data: await blob.arrayBuffer() });
  try {
    return await unlessAborted(
      AbortSignal.timeout(PDF_MS),
      task.promise.then((pdf) => readPages(pdf, first, drawsScan)),
    );
  } catch (cause) {
    const faults: Record<string, string> = {
      PasswordException: "has a password, so it can't be read. Open it, and print it to a PDF that has none.",
      TimeoutError: `couldn't be read in ${PDF_MS / 1000} seconds.`,
    };
    throw new Error(`${name} ${faults[Object(cause).name] ?? "is not a PDF, or is damaged."}`, { cause });
  } finally {
    void task.destroy();
  }
}
