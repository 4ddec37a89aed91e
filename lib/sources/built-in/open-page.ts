import { z } from "zod";
import { reportArrival, settle } from "./arrival";
import { defineTool } from "./tool";
import { aimAtUrl, WebUrl } from "./url-target";

export const openPage = defineTool({
  name: "open_page",
  title: "Open a page",
  description: "Opens a URL in a new background tab, waits for it to load, and returns its tabId and its own tools.",
  input: z.object({ url: WebUrl }),
  annotations: { readOnlyHint: false, openWorldHint: true },
  aim: async ({ url }) => aimAtUrl("open_page", url),
  async run(_args, context, { url }) {
    const tab = await chrome.tabs
      .create({ url, active: false })
      // Chrome can be running with no window.
      .catch(async () => (await chrome.windows.create({ url, focused: false }))?.tabs?.[0]);
    const tabId = tab?.id ?? chrome.tabs.TAB_ID_NONE;
    await settle(tabId, context);
    return reportArrival(tabId, context, "Opened a new tab.");
  },
});
