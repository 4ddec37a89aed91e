import { z } from "zod";
import type { DocumentState } from "../../../data/tabs/documents";
import { getTab, readDocument } from "../../../data/tabs/documents";
import { HubError, NOT_RUN } from "../../../shared/calls/errors";
import { poll, within } from "../../../shared/util/time";
import type { ToolContext } from "../../hub/hub";
import { isLoading, reportArrival, waitForLoad } from "../../tools/arrival";
import { withinFence } from "../../tools/fence";
import type { WebTab } from "../../tools/tab-target";
import { aimAtWholeTab, findTab, PATIENCE_MS, TabId } from "../../tools/tab-target";
import { defineTool, type ToolReply } from "../../tools/tool";
import { aimAtUrl, WebUrl } from "../../tools/url-target";
import { answerDeadline } from "../../tools/waiting";
import { sessionOf } from "../debugger/session";
import { DownloadWatch } from "../engine/downloads";
import { arrivalWithStatus, leavePage } from "../engine/leaving";

const START_MS = 2000;
const DONE = { url: "Went to the URL.", back: "Went back.", forward: "Went forward.", reload: "Reloaded." };

/** Chrome's own buttons skip the pages that the person never touched, which is all that a client has opened. */
async function traverse(tabId: number, step: number, hasDocument: boolean): Promise<unknown> {
  if (!hasDocument) return step < 0 ? chrome.tabs.goBack(tabId) : chrome.tabs.goForward(tabId);
  const func = (by: number): void => history.go(by);
  return chrome.scripting.executeScript({ target: { tabId }, func, args: [step], injectImmediately: true });
}

interface Journey {
  type: keyof typeof DONE;
  url?: string;
  tab: WebTab;
  before?: DocumentState;
}

async function navigate(context: ToolContext, { type, url, tab, before }: Journey): Promise<ToolReply> {
  const isTraversal = type === "back" || type === "forward";
  const downloads = new DownloadWatch(
    context,
    { tabId: tab.id, origin: new URL(url ?? tab.url).origin },
    sessionOf(tab.id),
  );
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
    await waitForLoad(tab.id, context, answerDeadline(context.call));
  });
  const [arrival, after] = await Promise.all([arrivalWithStatus(tab.id, context), readDocument(tab.id, 0)]);
  const isSame = !!before && after?.documentId === before.documentId && after.url === before.url;
  if (isSame && url && type === "url" && arrival.kind === "page") downloads.checkUrl(url);
  const stayed = "The page is as it was: the URL may be a download, or the page may have kept the tab from leaving.";
  return reportArrival(arrival, context, isSame && !isTraversal && arrival.kind !== "waiting" ? stayed : DONE[type]);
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
  run: ({ type }, context, { tab, url }) =>
    leavePage(tab, context, (before) => navigate(context, { type, url, tab, before })),
});
