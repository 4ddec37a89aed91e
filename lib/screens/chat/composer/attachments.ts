import { formatBytes } from "../../../shared/util/format";
import { CodePageError, decodeTextFile } from "../../../shared/util/text-file";
import type { OpenTab } from "../../client/tabs";
import { type HubResult, partsOf } from "../../results/parts";
import type { Attachment } from "../format";
import { askEncoding } from "./encodings";
import { base64Of } from "./originals";

export const MAX_ATTACHMENTS = 20;
const LIMITS = {
  text: { of: "a text file", bytes: 1024 * 1024 },
  image: { of: "an image", bytes: 32 * 1024 * 1024 },
  pdf: { of: "a PDF", bytes: 10 * 1024 * 1024 },
};
const SPREADSHEET = /\.(xl[st][xmb]?|ods|numbers|csv|tsv)$/i;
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

async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    return decodeTextFile(bytes, file.name);
  } catch (error) {
    if (error instanceof CodePageError) return askEncoding(bytes, file.name);
    throw error;
  }
}

async function kindOf(file: File): Promise<keyof typeof LIMITS> {
  const start = await file.slice(0, 5).text();
  if (start === "%PDF-") return "pdf";
  if (file.type === "application/pdf") throw new Error(`${file.name} is not a PDF, or is damaged.`);
  // Some "workbooks" are text, and some ".csv" files are workbooks: zipped, or in Office's older container.
  const isContainer = start.startsWith("PK\x03\x04") || start.includes("\x11");
  if (isContainer && SPREADSHEET.test(file.name))
    throw new Error(`${file.name} is a workbook. Save the sheet as CSV, and attach that.`);
  return file.type.startsWith("image/") && file.type !== "image/svg+xml" ? "image" : "text";
}

export async function fileAttachment(file: File): Promise<Attachment> {
  const { name, size } = file;
  if (!size) throw new Error(`${name} is empty.`);
  const kind = await kindOf(file);
  const limit = LIMITS[kind];
  if (size > limit.bytes)
    throw new Error(`${name} is ${formatBytes(size)}. The limit for ${limit.of} is ${formatBytes(limit.bytes)}.`);
  if (kind === "text") return { kind, name, text: await textOf(file) };
  if (kind === "pdf") return { kind, name, mimeType: "application/pdf", base64: await base64Of(file) };
  const image = await sendable(file);
  return { kind, name, mimeType: image.type, base64: await base64Of(image) };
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
