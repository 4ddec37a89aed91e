import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse, resolve } from "node:path";
import type { CallToolResult, ImageContent } from "@modelcontextprotocol/sdk/types.js";
import { messageOf } from "../../lib/shared/util/errors";
import { printError } from "../terminal";

/** The page states the type, so it gets no say in a file's name beyond these. */
const ENDING = /^image\/(png|jpeg|gif|webp|avif|svg)\b/;

function save({ data, mimeType }: ImageContent, wanted?: string): string {
  const file = wanted ?? join(mkdtempSync(join(tmpdir(), "tabwire-")), `image.${ENDING.exec(mimeType)?.[1] ?? "bin"}`);
  try {
    writeFileSync(file, data, "base64");
    return file;
  } catch (error) {
    if (!wanted) throw new Error(`The call ran, but its image can't be saved: ${messageOf(error)}`);
    // Repeating the call may have effects, so the image is saved elsewhere rather than lost.
    printError(`The call ran, but its image goes to a temporary file instead: ${messageOf(error)}`);
    process.exitCode = 1;
    return save({ type: "image", data, mimeType });
  }
}

/** Writes the result's images to `out`, `out-2` and so on, or to temporary files. A line with the path replaces each. */
export function withImagesSaved(result: CallToolResult, out?: string): CallToolResult {
  let count = 0;
  const content = result.content.map((part) => {
    if (part.type !== "image") return part;
    const { dir, name, ext } = parse(out ?? "");
    count++;
    const file = save(part, out && resolve(dir, `${name}${count > 1 ? `-${count}` : ""}${ext}`));
    return { type: "text" as const, text: `[image: ${file}]` };
  });
  if (out && !count) printError(`The result has no image, so ${out} was not written.`);
  return { ...result, content };
}
