import { addFile, listFiles } from "../../../data/files/database";
import { bytesOf } from "../../results/download";
import type { Attachment, Chat } from "../format";

type Original = NonNullable<Attachment["original"]>;

/** The bytes of the files that were attached in this window, until their message is sent. */
const unsent = new WeakMap<Original, Blob>();

export const base64Of = async (blob: Blob): Promise<string> => new Uint8Array(await blob.arrayBuffer()).toBase64();

const hashOf = async (blob: Blob): Promise<string> =>
  new Uint8Array(await crypto.subtle.digest("SHA-256", await blob.arrayBuffer())).toBase64();

/** Notes which file an attachment was made from. A message holds only the form that the model gets. */
export async function withOriginal(attachment: Attachment, file: File): Promise<Attachment> {
  // A copy, since a file that changes on disk can't be read any more. Its type keeps the encoding that was chosen.
  const type = attachment.kind === "text" && attachment.encoding ? `text/plain;charset=${attachment.encoding}` : "";
  const blob = new Blob([await file.arrayBuffer()], { type });
  const original = { sha256: await hashOf(blob), mimeType: file.type || "application/octet-stream" };
  unsent.set(original, blob);
  return { ...attachment, original };
}

export const unsentBytesOf = ({ original }: Attachment): Blob | undefined => original && unsent.get(original);

export function restoreUnsentBytes({ original }: Attachment, blob: Blob | undefined): void {
  if (original && blob) unsent.set(original, blob);
}

/** The message's own copy, unless that was scaled or converted. */
async function unchangedCopy(attachment: Attachment): Promise<Blob | undefined> {
  const text = attachment.kind === "text" ? attachment.text : "";
  const blob = new Blob(["base64" in attachment ? bytesOf(attachment.base64) : text]);
  return (await hashOf(blob)) === attachment.original?.sha256 ? blob : undefined;
}

/** Makes the chat's attachments its files. A chat from a backup, or from before there were files, has only its messages. */
export async function keepAttachments({ id, messages }: Chat): Promise<void> {
  const attached = messages.flatMap((one) => (one.kind === "user" ? one.attachments : []));
  if (!attached.some(({ original }) => original)) return;
  const owner = { chat: id };
  const kept = new Set((await listFiles(owner)).map(({ name }) => name));
  for (const attachment of attached) {
    const { name, original } = attachment;
    if (!original) continue;
    const isMissing = !kept.has(name) && attachment === attached.findLast((one) => one.original && one.name === name);
    const blob = unsent.get(original) ?? (isMissing ? await unchangedCopy(attachment) : undefined);
    if (blob) await addFile(owner, { name, mimeType: original.mimeType, blob, origins: [] });
    unsent.delete(original);
  }
}
