import { z } from "zod";
import { getTab, readDocument } from "../../../data/tabs/documents";
import { HubError, NOT_RUN } from "../../../shared/calls/errors";
import { poll, within } from "../../../shared/util/time";
import { isLoading, reportArrival, settle } from "../../tools/arrival";
import { withinFence } from "../../tools/fence";
import { aimAtWholeTab, findTab, PATIENCE_MS, TabId } from "../../tools/tab-target";
import { defineTool } from "../../tools/tool";
import { aimAtUrl, WebUrl } from "../../tools/url-target";

const START_MS = 2000;
const DONE = { url: "Went to the URL.", back: "Went back.", forward: "Went forward.", reload: "Reloaded." };

/** Chrome's own buttons skip the pages that the person never touched, which is all that a client has opened. */
async function traverse(tabId: number, step: number, hasDocument: boolean): Promise<unknown> {
  if (!hasDocument) return step < 0 ? chrome.tabs.goBack(tabId) : chrome.tabs.goForward(tabId);
  const func = (by: number): void => history.go(by);
  return chrome.scripting.executeScript({ target: { tabId }, func, args: [step], injectImmediately: true });
}

export const navigatePage = defineTool({
  name: "navigate_page",
  description: "Takes a tab to a URL, back or forward, or reloads it, and returns the new page's tools.",
  input: z
    .object({ type: z.enum(["url", "back", "forward", "reload"]).default("url"), url: WebUrl.optional(), tabId: TabId })
    .refine(({ type, url }) => (type === "url") === (url !== undefined), {
      path: ["url"],
      message: "Give either a url, or a type of back, forward or reload.",
    }),
  annotations: { openWorldHint: true },
  async aim({ url, tabId }, { call }) {
    const here = await aimAtWholeTab(await findTab(tabId, call), "navigate_page", true);
    if (url === undefined) return here;
    const description = `Leaves ${here.tab.url.slice(0, 200)}, which that tab shows now.`;
    return {
      ...aimAtUrl("navigate_page", url),
      description,
      tab: here.tab,
      tabId: here.tabId,
      isUnchanged: here.isUnchanged,
    };
  },
  async run({ type }, context, { tab, url }) {
    const before = await readDocument(tab.id, 0);
    const isTraversal = type === "back" || type === "forward";
    await withinFence(context, { tabId: tab.id }, async () => {
      context.call.markSent();
      if (type === "url") await chrome.tabs.update(tab.id, { url });
      else if (type === "reload") await chrome.tabs.reload(tab.id);
      else await within(PATIENCE_MS, traverse(tab.id, type === "back" ? -1 : 1, !!before));
      const hasStarted = await poll(START_MS, async () => {
        const now = await getTab(tab.id);
        if (isLoading(now) || now?.url !== tab.url) return true;
        const after = await readDocument(tab.id, 0);
        return (after && after.documentId !== before?.documentId) || undefined;
      });
      if (!hasStarted && isTraversal)
        throw new HubError("page_error", `The tab didn't move. It may have no page to go ${type} to.`, {
          ...NOT_RUN,
          message: `The tab has no page to go ${type} to.`,
        });
      await settle(tab.id, context);
    });
    const [now, after] = await Promise.all([getTab(tab.id), readDocument(tab.id, 0)]);
    const hasStayed = !!before && after?.documentId === before.documentId && now?.url === tab.url && !isTraversal;
    const stayed = "The page is as it was: the URL may be a download, or the page may have kept the tab from leaving.";
    return reportArrival(tab.id, context, hasStayed ? stayed : DONE[type]);
  },
});
