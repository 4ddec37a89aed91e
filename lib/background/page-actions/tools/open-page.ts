import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import { textOf } from "../../../shared/calls/outcome";
import { dataResult } from "../../../shared/calls/results";
import { reportArrival, waitForLoad } from "../../tools/arrival";
import { openWithinFence } from "../../tools/fence";
import { defineTool, ToolReply } from "../../tools/tool";
import { aimAtUrl, WebUrl } from "../../tools/url-target";
import { answerDeadline } from "../../tools/waiting";
import { DownloadWatch } from "../engine/downloads";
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
    const arrival = await arrivalWithStatus(tabId, context);
    if (arrival.kind === "closed" || arrival.kind === "waiting")
      new DownloadWatch(context, { tabId, origin: new URL(url).origin }).followTab(tabId, url);
    const reply = await reportArrival(arrival, context, "Opened a new tab.");
    const { structuredContent: data, content } = reply.value as CallToolResult;
    if (!data || context.call.asStep || context.call.caller.chat) return reply;
    // Programs parse this text for the tab's ID, so the sentence goes inside it.
    const done = textOf({ content: content.slice(0, 1) });
    return new ToolReply(dataResult({ ...data, done }), undefined, reply.outcome);
  },
});
