import { z } from "zod";
import { getTab } from "../../../data/tabs/documents";
import { HubError } from "../../../shared/calls/errors";
import { within } from "../../../shared/util/time";
import { aimAtWholeTab, findTab, PATIENCE_MS, TabId } from "../../tools/tab-target";
import { defineTool, ToolReply } from "../../tools/tool";
import { leavePage } from "../engine/leaving";

export const closePage = defineTool({
  name: "close_page",
  description: "Closes a tab. What is unsaved in it is lost.",
  input: z.object({ tabId: TabId }),
  aim: async ({ tabId }, { call }) => aimAtWholeTab(await findTab(tabId, call), "close_page", tabId !== undefined),
  run: (_args, context, { tab }) =>
    leavePage(tab, context, async () => {
      context.call.markSent();
      await within(PATIENCE_MS, chrome.tabs.remove(tab.id));
      if (!(await getTab(tab.id))) return new ToolReply(`Closed tab ${tab.id}.`, "Closed the tab");
      throw new HubError(
        "page_error",
        "The tab is still open. Its page may be asking the person whether to leave, and it closes if they agree.",
        { status: "pending", message: "The page is asking you whether to leave." },
      );
    }),
});
