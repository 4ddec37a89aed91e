import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse, resolve } from "node:path";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { ReadResourceResultSchema } from "@modelcontextprotocol/sdk/types.js";
import { fileIdOf } from "../../lib/shared/files/link";
import { messageOf } from "../../lib/shared/util/errors";
import type { Browsers } from "../bridge/browsers";
import { readLinkedFile } from "../bridge/linked-files";
import { printError } from "../terminal";

/** The page states the type and the name, so it gets no say in a path beyond these endings. */
const IMAGE_ENDING = /^image\/(png|jpeg|gif|webp|avif|svg)\b/;
const FILE_ENDING = /\.(csv|txt|json|pdf|xlsx|zip)$/;

function save(bytes: Buffer, kind: string, ending = "bin", wanted?: string): string {
  const file = wanted ?? join(mkdtempSync(join(tmpdir(), "tabwire-")), `${kind}.${ending}`);
  try {
    writeFileSync(file, bytes);
    return file;
  } catch (error) {
    if (!wanted) throw new Error(`The call ran, but its ${kind} can't be saved: ${messageOf(error)}`);
    // Repeating the call may have effects, so the bytes are saved elsewhere rather than lost.
    printError(`The call ran, but its ${kind} goes to a temporary file instead: ${messageOf(error)}`);
    process.exitCode = 1;
    return save(bytes, kind, ending);
  }
}

async function bytesAt(browsers: Browsers, uri: string): Promise<Buffer> {
  const answer = await readLinkedFile(browsers, uri).catch((error: unknown) => {
    throw new Error(`The call ran, but its file can't be read: ${messageOf(error)}`);
  });
  const parts = ReadResourceResultSchema.parse(answer).contents;
  return Buffer.concat(
    parts.map((part) => ("text" in part ? Buffer.from(part.text) : Buffer.from(part.blob, "base64"))),
  );
}

/**
 * Writes the result's images and linked files to `out`, `out-2` and so on. Without `out`, images go to temporary files
 * and files stay in the browser. A line with the path replaces each.
 */
export async function withPartsSaved(
  browsers: Browsers,
  result: CallToolResult,
  out?: string,
): Promise<CallToolResult> {
  const { dir, name, ext } = parse(out ?? "");
  let count = 0;
  const nextPath = (): string | undefined => out && resolve(dir, `${name}${++count > 1 ? `-${count}` : ""}${ext}`);
  const content: CallToolResult["content"] = [];
  for (const part of result.content) {
    if (part.type === "image") {
      const path = save(Buffer.from(part.data, "base64"), "image", IMAGE_ENDING.exec(part.mimeType)?.[1], nextPath());
      content.push({ type: "text", text: `[image: ${path}]` });
    } else if (out && part.type === "resource_link" && fileIdOf(part.uri)) {
      const path = save(await bytesAt(browsers, part.uri), "file", FILE_ENDING.exec(part.name)?.[1], nextPath());
      content.push({ type: "text", text: `[file: ${path}]` });
    } else content.push(part);
  }
  if (out && !count) printError(`The result has no image or file, so ${out} was not written.`);
  return { ...result, content };
}
