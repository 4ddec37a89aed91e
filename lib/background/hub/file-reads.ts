import type { ReadResourceResult } from "@modelcontextprotocol/sdk/types.js";
import type { FileOwner, StoredFile } from "../../data/files/database";
import { getFile, ownerKey, readBlob } from "../../data/files/database";
import { HubError, NOT_RUN } from "../../shared/calls/errors";
import { fileIdOf } from "../../shared/files/link";
import { isNameless } from "../../shared/policy/permissions";
import type { Caller } from "./client";
import type { CallContext, Source } from "./source";

/** As base64, a larger file is over Chrome's 64 MB for one message on a port. A desktop client's come in parts. */
const MAX_PORT_BYTES = 47 * 1024 * 1024;
/** JSON can make text six times as long. */
const MAX_TEXT_BYTES = 8 * 1024 * 1024;

export const fileOwnerOf = ({ chat, client }: Caller): FileOwner =>
  chat ? { chat: chat.id } : { client: client.id, name: client.name };

/** A file from a site that is now hidden from the client is hidden too. */
export const mayUseFile = (call: CallContext, { owner, origins }: StoredFile): boolean =>
  ownerKey(owner) === ownerKey(fileOwnerOf(call.caller)) && origins.every((origin) => call.sees(origin));

/** Text only where it gives back the same bytes. */
function contentOf(bytes: Uint8Array, mimeType: string): { text: string } | { blob: string } {
  try {
    if (/^text\/|json$/.test(mimeType) && bytes.length <= MAX_TEXT_BYTES)
      return { text: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes) };
  } catch {
    // It is in another encoding.
  }
  return { blob: bytes.toBase64() };
}

/** Another client's file gets the same answer as one that doesn't exist. */
async function readOwnFile(uri: string, call: CallContext): Promise<ReadResourceResult> {
  const file = await getFile(fileIdOf(uri) ?? "");
  if (!file || !mayUseFile(call, file))
    throw new HubError("unknown_resource", `There is no file at ${uri.slice(0, 200)} now.`, NOT_RUN);
  const { id } = call.caller.client;
  if (file.size > MAX_PORT_BYTES && !id.startsWith("desktop:") && !isNameless(id))
    throw new HubError("result_too_large", "A file over 47 MB doesn't fit one of Chrome's messages.", NOT_RUN);
  for (const origin of file.origins) call.noteRead(origin);
  const bytes = new Uint8Array(await (await readBlob(file.id)).arrayBuffer());
  return { contents: [{ uri, mimeType: file.mimeType, ...contentOf(bytes, file.mimeType) }] };
}

/** Serves the links to files, so that reading one takes the one path. It is in no list. */
export const FILE_SOURCE: Source = {
  origin: "",
  nameFor: (name) => name,
  request: async ({ params }, call) => ({ value: await readOwnFile(params.uri ?? "", call) }),
};
