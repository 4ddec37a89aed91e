import type { ContentBlock } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { readBlob } from "../../data/files/database";
import { invalidArguments } from "../../shared/calls/errors";
import type { DocumentPart } from "../../shared/protocol/offscreen";
import { runJob } from "../offscreen/jobs";
import { defineTool, ToolReply } from "../tools/tool";
import { findFile } from "./store";
/** A part of a file as a result's content. `goOn` says how to ask for a later page. */
export function partContent({ text, last, pages, picture }: DocumentPart, goOn = "Ask for"): ContentBlock[] {
  const rest = last < pages ? `\nThat was up to page ${last} of ${pages}. ${goOn} page ${last + 1} to go on.` : "";
  const pictures = picture ? [{ type: "image" as const, mimeType: "image/jpeg", data: picture }] : [];
  return [{ type: "text", text: text + rest }, ...pictures];
}

export async function readPart(blob: Blob, name: string, page: number, encoding?: string): Promise<DocumentPart> {
  const part = await runJob("readDocumentPart", blob, name, page, encoding);
  if (page > part.pages) throw invalidArguments([{ path: ["page"], message: `The last page is ${part.pages}.` }]);
  return part;
}

export const readFile = defineTool({
  name: "read_file",
  description: "Gives the text of one of your files, in pages: text, CSV, a workbook or a PDF.",
  input: z.object({ name: z.string(), page: z.int().min(1).default(1), encoding: z.string().optional() }),
  async run({ name, page, encoding }, context) {
    const file = await findFile(context, name);
    const part = await readPart(await readBlob(file.id), file.name, page, encoding);
    return new ToolReply({ content: partContent(part) }, `Read ${file.name}`);
  },
});
