import { MAX_FILE_BYTES } from "../../../shared/files/link";
import type { PageDocument } from "./in-page";
import { inPage } from "./in-page";

const PART_BYTES = 8 * 1024 * 1024;
const TOO_LARGE = "It is over the limit of 50 MB.";
export const BROKE_OFF = "It broke off before its end.";
export const OUT_OF_REACH = "Chrome didn't let Tabwire read it.";
/** What Chrome shows in a tab, unless it is sent as an attachment. With no type, Chrome guesses. */
const SHOWN =
  /^(text\/(html|plain|css|event-stream)|(image|audio|video|multipart)\/.*|.*[/+](xml|json|javascript|pdf)|)$/;

export const typeIn = (headers: Headers): string =>
  (headers.get("content-type") ?? "")
    .replace(/[;,].*/, "")
    .trim()
    .toLowerCase();

export function isDownload(status: number, headers: Headers): boolean {
  if (status < 200 || status >= 300 || status === 204 || status === 205) return false;
  return /^\s*attachment/i.test(headers.get("content-disposition") ?? "") || !SHOWN.test(typeIn(headers));
}

/** A header's characters are bytes, which most servers mean as UTF-8. */
function decodeName(name: string): string {
  try {
    return decodeURIComponent(name.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
  } catch {
    return name;
  }
}

/** For a download that Chrome has given no name. */
export function nameIn(url: string, headers: Headers): string {
  const disposition = headers.get("content-disposition") ?? "";
  const [, encoded] = /filename\*\s*=\s*[\w-]+'[^']*'([^;]+)/i.exec(disposition) ?? [];
  const [, quoted, bare] = /filename\s*=\s*(?:"([^"]*)"|([^;]+))/i.exec(disposition) ?? [];
  return decodeName(encoded ?? quoted ?? bare ?? new URL(url).pathname.replace(/.*\//, "")).trim();
}

function checkSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES) throw new Error(TOO_LARGE);
}

/** The body of a response that the debugger has paused. Chrome passes it on to the person afterwards. */
export async function bytesOfPaused(
  send: (method: string) => Promise<{ body: string; base64Encoded: boolean }>,
  headers: Headers,
): Promise<Blob> {
  const stated = Number(headers.get("content-length"));
  checkSize(stated);
  const { body, base64Encoded } = await send("Fetch.getResponseBody").catch(() => {
    throw new Error(BROKE_OFF);
  });
  const blob = new Blob([base64Encoded ? Uint8Array.fromBase64(body) : body], { type: typeIn(headers) });
  checkSize(blob.size);
  // Chrome gives as much as has come, with no error.
  if (blob.size < stated && !headers.has("content-encoding")) throw new Error(BROKE_OFF);
  return blob;
}

/** What a page has made itself, behind a `blob:` or `data:` URL. */
export async function bytesInPage(document: PageDocument, key: string): Promise<Blob> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  for (let start = 0; ; start += PART_BYTES) {
    const part = await inPage(document, "downloadPart", key, start, start + PART_BYTES).catch(() => null);
    if (!part) throw new Error(OUT_OF_REACH);
    checkSize(part.size);
    parts.push(Uint8Array.fromBase64(part.base64));
    if (start + PART_BYTES >= part.size) return new Blob(parts, { type: part.type });
  }
}

export async function bytesOfResponse({ body, headers }: Response): Promise<Blob> {
  let size = 0;
  const counting = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      checkSize(size);
      controller.enqueue(chunk);
    },
  });
  const blob = await new Response(body?.pipeThrough(counting)).blob().catch(() => {
    throw new Error(size > MAX_FILE_BYTES ? TOO_LARGE : BROKE_OFF);
  });
  return blob.slice(0, blob.size, typeIn(headers));
}
