import type { ResourceLink } from "@modelcontextprotocol/sdk/types.js";
import type { NewFile, StoredFile } from "../../data/files/database";
import { addFile, listFiles } from "../../data/files/database";
import { HubError, NOT_RUN } from "../../shared/calls/errors";
import { fileUri } from "../../shared/files/link";
import { messageOf } from "../../shared/util/errors";
import { head, shorten } from "../../shared/util/format";
import { fileOwnerOf, mayUseFile } from "../hub/file-reads";
import type { ToolContext } from "../hub/hub";
import { deleteOldFilesLater } from "./expiry";

const NAMES_SHOWN = 20;

type Context = Pick<ToolContext, "call">;

/** Keeps a file for the caller's chat, or else for the client. It takes its name over from any earlier file. */
export async function saveFile({ call }: Context, file: NewFile): Promise<StoredFile> {
  // A name comes from a site, and may end up on a disk or in an approval.
  const name = head(file.name.replace(/[/\\\p{Cc}\p{Bidi_Control}]/gu, "_").trim(), 255) || "file";
  const origins = [...new Set(file.origins.filter(Boolean))];
  const isOfSchedule = call.caller.run?.isSchedule || undefined;
  if (!call.caller.chat || isOfSchedule) deleteOldFilesLater();
  try {
    return await addFile(fileOwnerOf(call.caller), { ...file, name, origins, isOfSchedule });
  } catch (error) {
    throw new HubError("result_too_large", messageOf(error), { message: messageOf(error) });
  }
}

export const linkTo = ({ id, name, mimeType, size }: StoredFile): ResourceLink => ({
  type: "resource_link",
  uri: fileUri(id),
  name,
  mimeType,
  size,
});

/** Newest first. */
export async function filesOf({ call }: Context): Promise<StoredFile[]> {
  const files = await listFiles(fileOwnerOf(call.caller));
  return files.filter((file) => mayUseFile(call, file));
}

/**
 * The caller's newest file of this name, or the one with this URI. Its sites count as read from here on, so a tool
 * that sends it somewhere must find it while it aims.
 */
export async function findFile(context: Context, name: string): Promise<StoredFile> {
  const files = await filesOf(context);
  const file = files.find((one) => one.name.normalize() === name.normalize() || fileUri(one.id) === name);
  if (!file) {
    const names = [...new Set(files.map((one) => JSON.stringify(one.name)))].slice(0, NAMES_SHOWN).join(", ");
    const missing = `There is no file named ${JSON.stringify(shorten(name, 255))}`;
    const text = `${missing}, so nothing ran. No path is read. Your files: ${names || "none"}.`;
    throw new HubError("invalid_arguments", text, { ...NOT_RUN, message: `${missing}.` });
  }
  for (const origin of file.origins) context.call.noteRead(origin);
  return file;
}
