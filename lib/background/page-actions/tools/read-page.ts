import { z } from "zod";
import { getTab } from "../../../data/tabs/documents";
import { PREFER_SITE_TOOLS, TabId } from "../../tools/tab-target";
import { defineTool } from "../../tools/tool";
import { pagedText } from "../engine/outline";
import { aimAtReading, whileReading } from "../engine/reading";
import { PageNumber } from "./arguments";

export const readPage = defineTool({
  name: "read_page",
  description: `Gives a page's main content as Markdown. ${PREFER_SITE_TOOLS}`,
  input: z.object({ tabId: TabId, page: PageNumber }),
  aim: (args, context) => aimAtReading("read_page", args, context),
  async run({ page }, context, aim) {
    // A page in sight has drawn itself, so reading it needs no debugger and brings up no bar.
    const isHidden = !(await getTab(aim.tabId))?.active;
    const { title, text, pages } = await whileReading(aim, context, isHidden, (work) => work.ask(aim, "article", page));
    return pagedText(aim, title, text || "(The page shows no text.)", page, pages);
  },
});
