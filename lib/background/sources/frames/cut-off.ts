import { getTab, readDocument } from "../../../data/tabs/documents";
import { HubError } from "../../../shared/calls/errors";
import { poll } from "../../../shared/util/time";
import type { Link } from "./link";

const EVIDENCE_MS = 1500;

const CAUSES = {
  tab_closed: "The tab was closed",
  tab_crashed: "The page crashed",
  tab_frozen: "Chrome froze the tab",
  tab_discarded: "Chrome discarded the tab to save memory",
  navigated: "The page was reloaded or navigated away",
  frame_removed: "The tool's frame was removed, or the page around it was left,",
};

export type Cause = keyof typeof CAUSES;

export interface Address {
  tabId: number;
  frameId: number;
  documentId: string;
  url: string;
}

/** The tab that Chrome discarded this document from, under its old ID or a new one. */
export async function findDiscardedTab(tabId: number, tabUrl: string): Promise<chrome.tabs.Tab | undefined> {
  const tab = await getTab(tabId);
  if (tab) return tab.discarded ? tab : undefined;
  return (await chrome.tabs.query({ discarded: true })).find(({ id = 0, url }) => url === tabUrl && id > tabId);
}

/** A port closes the same way whatever the reason, so look at what is there now. */
export async function findCause(
  { tabId, frameId, documentId, url }: Address,
  closeReason: Link["closeReason"],
): Promise<Cause> {
  if (closeReason === "frozen") return "tab_frozen";
  const evidence = await poll<Cause>(EVIDENCE_MS, async () => {
    const [own, top] = await Promise.all([readDocument(tabId, frameId), frameId ? readDocument(tabId, 0) : undefined]);
    const tab = await getTab(tabId);
    if (!tab || tab.discarded) return (await findDiscardedTab(tabId, url)) ? "tab_discarded" : "tab_closed";
    if (own ? own.documentId !== documentId : !frameId && tab.url !== url) return "navigated";
    return top && !own ? "frame_removed" : undefined;
  });
  return evidence ?? (closeReason ? "navigated" : "tab_crashed");
}

export const cutOffBy = (cause: Cause, started = true): HubError =>
  new HubError(
    cause,
    started
      ? `${CAUSES[cause]} before the call answered.`
      : `${CAUSES[cause]} before the call began, so nothing ran. List the tools again.`,
  );
