import type { ContentBlock } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { getTab } from "../../../data/tabs/documents";
import { PREFER_SITE_TOOLS, TabId } from "../../tools/tab-target";
import { defineTool, ToolReply } from "../../tools/tool";
import { pagedText } from "../engine/outline";
import { pdfsIn, readEmbeddedPdfs, readShownPdf } from "../engine/pdfs";
import { aimAtReading, whileReading } from "../engine/reading";
import { PageNumber } from "./arguments";

/** One text, as for any other page, since a recipe's later step and many clients take only the first. */
function joinTexts(content: ContentBlock[]): ContentBlock[] {
  const text = content.flatMap((part) => (part.type === "text" ? part.text : [])).join("\n");
  return [{ type: "text", text }, ...content.filter(({ type }) => type !== "text")];
}

export const readPage = defineTool({
  name: "read_page",
  description: `Gives a page's main content as Markdown, or a PDF's text. ${PREFER_SITE_TOOLS}`,
  input: z.object({ tabId: TabId, page: PageNumber }),
  aim: (args, context) => aimAtReading("read_page", args, context),
  async run({ page }, context, aim) {
    // A page in sight has drawn itself, so reading it needs no debugger and brings up no bar.
    const isHidden = !(await getTab(aim.tabId))?.active;
    const read = await whileReading(aim, context, isHidden, (work) => work.ask(aim, "article", page));
    const { title, text, pages } = read;
    const pdfs = read.mayShowPdf && page >= pages ? await pdfsIn(aim, context) : [];
    if (!pdfs[0]) return pagedText(aim, title, text || "(The page shows no text.)", page, pages);
    const { isEmbedded } = pdfs[0];
    const own = isEmbedded ? pagedText(aim, title, text, page, pages) : pagedText(aim, title, "It shows a PDF.", 1, 1);
    const inPdfs = await (isEmbedded
      ? readEmbeddedPdfs(pdfs, aim.origin, context)
      : readShownPdf(pdfs[0], page, context));
    return new ToolReply({ content: joinTexts([{ type: "text", text: String(own.value) }, ...inPdfs]) }, own.summary);
  },
});
