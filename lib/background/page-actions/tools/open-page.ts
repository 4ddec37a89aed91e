import { z } from "zod";
import { reportArrival, waitForLoad } from "../../tools/arrival";
import { openWithinFence } from "../../tools/fence";
import { defineTool } from "../../tools/tool";
import { aimAtUrl, WebUrl } from "../../tools/url-target";
import { answerDeadline } from "../../tools/waiting";
import { arrivalWithStatus } from "../engine/leaving";

async function openTab(url: string): Promise<number> {
  const tab = await chrome.tabs
    .create({ url, active: false })
    // Chrome can be running with no window.
    .catch(async () => (await chrome.windows.create({ url, focused: false }))?.tabs?.[0]);
  return tab?.id ?? chrome.tabs.TAB_ID_NONE;
}

export const openPage = defineTool({
  name: "open_page",
  description: "Opens a URL in a new background tab, waits for it to load, and returns its tabId and its own tools.",
  input: z.object({ url: WebUrl }),
  annotations: { openWorldHint: true },
  aim: async ({ url }) => aimAtUrl("open_page", url),
  async run(_args, context, { url }) {
    const tabId = await openWithinFence(
      context,
      () => {
        context.call.markSent();
        return openTab(url);
      },
      (opened) => waitForLoad(opened, context, answerDeadline(context.call)),
    );
    return reportArrival(await arrivalWithStatus(tabId, context), context, "Opened a new tab.");
  },
});
