import { countOf, formatBytes, head } from "../../../shared/util/format";
import { PAGE_LENGTH } from "../../../shared/util/pages";
import { CodePageError, decodeTextFile } from "../../../shared/util/text-file";
import type { OpenTab } from "../../client/tabs";
import { type HubResult, partsOf } from "../../results/parts";
import { documentKind } from "../../sheets/kinds";

import type { Attachment } from "../format";
import { askEncoding } from "./encodings";
import { base64Of } from "./originals";

export const MAX_ATTACHMENTS = 20;
const MAX_IMAGE_BYTES = 32 * 1024 * 1024;
/** Of a larger PDF, every model gets the text. */
const SENT_PDF_BYTES = 10 * 1024 * 1024;
/** Of a longer text or table, the model gets the start. */
const WHOLE_TEXT_LENGTH = 1024 * 1024;
const WHOLE_TABLE_LENGTH = PAGE_LENGTH;
const START_LENGTH = 4000;
const TABLE = /\.(csv|tsv|xls)$/i;
/** Under the strictest provider's 5 MB, once it is base64. */
const SENT_IMAGE_BYTES = 3.5 * 1024 * 1024;
const SENT_IMAGE_SIDE = 2048;
const SENT_IMAGE_TYPES = ["image/png", "image/jpeg", "image/webp"];

/** The image itself if every provider takes it, or else a JPEG of a size that they do. */
async function sendable(file: File): Promise<Blob> {
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new Error(`${file.name} is not an image that Chrome can read. Save it as PNG or JPEG.`);
  });
  const scale = Math.min(1, SENT_IMAGE_SIDE / Math.max(bitmap.width, bitmap.height));
  if (scale === 1 && file.size <= SENT_IMAGE_BYTES && SENT_IMAGE_TYPES.includes(file.type)) return file;
  const canvas = new OffscreenCanvas(Math.ceil(bitmap.width * scale), Math.ceil(bitmap.height * scale));
  const context = canvas.getContext("2d");
  if (!context) throw new Error(`${file.name} could not be scaled down.`);
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: "image/jpeg", quality: 0.9 });
}

async function decode(file: File): Promise<{ text: string; encoding?: string }> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    return { text: decodeTextFile(bytes, file.name) };
  } catch (error) {
    if (!(error instanceof CodePageError)) throw error;
    const { text, id } = await askEncoding(bytes, file.name);
    return { text, encoding: id };
  }
}

function wholeOrStart(text: string, wholeLength: number): { text: string; whole?: string } {
  if (text.length <= wholeLength) return { text };
  const start = head(text, START_LENGTH).replace(/\n[^\n]*$/, "");
  return { text: start, whole: countOf(text.trimEnd().split("\n").length, "line") };
}

async function pdfAttachment(file: File): Promise<Attachment> {
  const { readPdf } = await import("../../documents/pdf");
  const { text, last, pages } = await readPdf(file, file.name, 1, { drawsScan: false });
  const read = { name: file.name, text, whole: last < pages ? countOf(pages, "page") : undefined };
  if (file.size > SENT_PDF_BYTES) return { kind: "text", ...read };
  return { kind: "pdf", ...read, mimeType: "application/pdf", base64: await base64Of(file) };
}

export async function fileAttachment(file: File): Promise<Attachment> {
  const { name, size, type } = file;
  const kind = await documentKind(file, name);
  if (kind === "pdf") return pdfAttachment(file);
  if (kind === "workbook") {
    const { workbookText } = await import("../../documents/read");
    return { kind: "text", name, ...wholeOrStart(await workbookText(file, name), WHOLE_TABLE_LENGTH) };
  }
  if (!type.startsWith("image/") || type === "image/svg+xml") {
    const { text, encoding } = await decode(file);
    const wholeLength = TABLE.test(name) ? WHOLE_TABLE_LENGTH : WHOLE_TEXT_LENGTH;
    return { kind: "text", name, encoding, ...wholeOrStart(text, wholeLength) };
  }
  if (size > MAX_IMAGE_BYTES)
    throw new Error(`${name} is ${formatBytes(size)}. The limit for an image is ${formatBytes(MAX_IMAGE_BYTES)}.`);
  const image = await sendable(file);
  return { kind: "image", name, mimeType: image.type, base64: await base64Of(image) };
}

export const tabAttachment = ({ id, title, url }: OpenTab): Attachment => ({
  kind: "tab",
  name: title || url,
  origin: new URL(url).origin,
  tabId: id,
  url,
});

/** The text and images of a page's resource or prompt. */
export function resultAttachments(result: HubResult, name: string, origin: string | undefined): Attachment[] {
  return partsOf(result).map((part): Attachment => {
    if (part.kind === "text") return { kind: "text", name, origin, text: part.text };
    if (part.kind === "link") return { kind: "text", name, origin, text: `${part.name}: ${part.uri}` };
    if (part.kind === "image") return { kind: "image", name, origin, mimeType: part.mimeType, base64: part.base64 };
    throw new Error(`${name} holds ${part.mimeType}. Only text and images can be attached.`);
  });
}
