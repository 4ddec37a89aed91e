import { traitsOf } from "../../../shared/tools/traits";
import { isObject, type JsonObject } from "../../../shared/util/json";
import { bytesOf } from "../../results/download";
import type { Attachment, Call, Chat } from "../format";

const UPLOAD_FILE = "upload_file";

/** The files that were attached in this window, by their hash. A chat stores only the form that the model gets. */
const originals = new Map<string, Blob>();

export const base64Of = async (blob: Blob): Promise<string> => new Uint8Array(await blob.arrayBuffer()).toBase64();

const hashOf = async (blob: Blob): Promise<string> =>
  new Uint8Array(await crypto.subtle.digest("SHA-256", await blob.arrayBuffer())).toBase64();

/** Notes which file an attachment was made from, so that it can be uploaded as it was. */
export async function withOriginal(attachment: Attachment, file: File): Promise<Attachment> {
  const sha256 = await hashOf(file);
  originals.set(sha256, file);
  return { ...attachment, original: { sha256, mimeType: file.type || "application/octet-stream" } };
}

function storedBytes(attachment: Attachment): Blob {
  if ("base64" in attachment) return new Blob([bytesOf(attachment.base64)]);
  return new Blob("text" in attachment ? [attachment.text] : []);
}

async function attachedFile({ messages }: Chat, name: unknown): Promise<JsonObject> {
  const files = messages.flatMap((one) => (one.kind === "user" ? one.attachments : [])).filter((one) => one.original);
  const file = files.findLast((one) => one.name === name);
  if (!file?.original) {
    const names = files.map((one) => JSON.stringify(one.name)).join(", ") || "none";
    throw new Error(`This chat has no file named ${JSON.stringify(name)}. Attached files: ${names}.`);
  }
  const { sha256, mimeType } = file.original;
  for (const blob of [originals.get(sha256), storedBytes(file)]) {
    // A file that has changed on disk can't be read any more.
    if (!blob || (await hashOf(blob).catch(() => "")) !== sha256) continue;
    return { mimeType, base64: await base64Of(blob) };
  }
  throw new Error(`The chat has only a converted copy of ${JSON.stringify(name)}. To upload it, attach it again.`);
}

/** Fills in the bytes for each `upload_file` that only names an attached file, in a run of steps too. */
export async function withUploads(chat: Chat, tool: unknown, args: Call["arguments"]): Promise<Call["arguments"]> {
  if (tool === UPLOAD_FILE && args.name && !args.base64) return { ...args, ...(await attachedFile(chat, args.name)) };
  if (!traitsOf(String(tool))?.runsSteps || !Array.isArray(args.steps)) return args;
  const steps = args.steps.map(async (step: unknown) =>
    isObject(step) && step.tool === UPLOAD_FILE && isObject(step.arguments)
      ? { ...step, arguments: await withUploads(chat, step.tool, step.arguments) }
      : step,
  );
  return { ...args, steps: await Promise.all(steps) };
}
