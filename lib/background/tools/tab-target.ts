import { z } from "zod";
import { getTab, readDocument } from "../../data/tabs/documents";
import { LOAD_MS } from "../../data/tabs/settling";
import { untilTab } from "../../data/tabs/until";
import { HubError, tabIsBusy } from "../../shared/calls/errors";
import { CHAT_ID } from "../../shared/policy/permissions";
import { webOriginOf } from "../../shared/util/web-tabs";
import type { Hub, ToolContext } from "../hub/hub";
import type { CallContext, Target } from "../hub/source";
import { activeTab } from "./active-tab";
import { refuseIfDialogIsOpen } from "./dialogs";
import { queuedTabOf } from "./queue";

/** How long a page gets to answer before it counts as busy. */
export const PATIENCE_MS = 5000;

export const TabId = z.int().min(0).optional().describe("From list_pages. The active tab by default.");

export const PREFER_SITE_TOOLS = "Prefer the site's own tools where it has some that fit.";

export type WebTab = chrome.tabs.Tab & { id: number; url: string };

/** A call that acts on one document of a tab. */
export interface TabTarget extends Target {
  tabId: number;
  documentId: string;
  url: string;
  /** `load` will only wake the document, so its references still hold. */
  isFrozen?: boolean;
}

export type TabAction = Pick<Target, "tool" | "hasArguments" | "limit"> & {
  /** `reading` is read-only just for the chat on the active tab. */
  readOnly: boolean | "reading";
};

export function isVisible(tab: chrome.tabs.Tab | undefined, call: CallContext): tab is WebTab {
  const origin = webOriginOf(tab?.url);
  return tab?.id !== undefined && !tab.incognito && !!origin && call.sees(origin);
}

/** A hidden tab gets the same answer as one that doesn't exist. */
export async function findTab(tabId: number | undefined, call: CallContext): Promise<WebTab> {
  const id = tabId ?? (await queuedTabOf(call));
  const tab = id === undefined ? undefined : await getTab(id);
  if (isVisible(tab, call)) return tab;
  if (tab && !tab.url && isVisible({ ...tab, url: tab.pendingUrl }, call))
    throw new HubError(
      "timeout",
      `Tab ${id} is still loading: the site hasn't answered yet. Nothing ran. Call again later.`,
      {
        message: "The tab is still loading.",
      },
    );
  const which = tabId === undefined ? "The active tab is not a web page" : `There is no tab ${tabId} with a web page`;
  throw new HubError("unknown_tab", `${which} that this client may use, so nothing ran. Take a tabId from list_pages.`);
}

async function load(tabId: number): Promise<void> {
  if ((await getTab(tabId))?.discarded) await chrome.tabs.reload(tabId);
  await untilTab(tabId, LOAD_MS, (tab) => !tab || tab.status === "complete");
}

type Binding = Pick<TabTarget, "origin" | "url" | "documentId" | "isUnchanged" | "load" | "isFrozen">;

/** A discarded tab has no document, and a frozen one doesn't answer. The target is found again once it is awake. */
const bindToSleeping = ({ id, url, discarded }: WebTab, hub: Hub): Binding => ({
  origin: new URL(url).origin,
  url,
  documentId: "",
  isUnchanged: async () => (await getTab(id))?.url === url,
  isFrozen: !discarded,
  load: () => (discarded ? load(id) : hub.thaw(id)),
});

async function bindToDocument(tab: WebTab, call: CallContext): Promise<Binding> {
  refuseIfDialogIsOpen(tab.id);
  const asked = Date.now();
  const shown = await readDocument(tab.id, 0, PATIENCE_MS);
  if (!shown && Date.now() - asked >= PATIENCE_MS) throw tabIsBusy();
  const origin = webOriginOf(shown?.url);
  if (!shown || !origin || !call.sees(origin))
    throw new HubError(
      "page_unreachable",
      "Tabwire can't reach the page in this tab, so nothing ran. It may have failed to load or wait for the person to sign in, or Chrome keeps extensions out of it.",
    );
  const { documentId, url } = shown;
  return {
    origin,
    url,
    documentId,
    async isUnchanged() {
      const now = await readDocument(tab.id, 0, PATIENCE_MS);
      return now?.documentId === documentId && now.url === url;
    },
  };
}

/** Binds a call to the document that the tab shows now, and has it judged as a tool of that document's origin. */
export async function aimAtTab(
  tabId: number | undefined,
  { hub, call }: ToolContext,
  action: TabAction,
): Promise<TabTarget> {
  const tab = await findTab(tabId, call);
  const binding = tab.discarded || tab.frozen ? bindToSleeping(tab, hub) : await bindToDocument(tab, call);
  const onlyReads = action.readOnly === "reading";
  const readsUnasked = onlyReads && call.caller.client.id === CHAT_ID && (await activeTab())?.id === tab.id;
  const readOnly = action.readOnly === true || readsUnasked;
  return { ...action, ...binding, tabId: tab.id, readOnly, onlyReads, risky: false };
}

/** For closing or leaving a tab, which must also work where its page failed to load or doesn't answer. */
export async function aimAtWholeTab(
  tab: WebTab,
  tool: string,
  hasArguments: boolean,
): Promise<Target & { tab: WebTab }> {
  const documentOf = async (): Promise<string | undefined> => (await readDocument(tab.id, 0))?.documentId;
  const before = await documentOf();
  return {
    origin: new URL(tab.url).origin,
    url: tab.url,
    tabId: tab.id,
    tool,
    tab,
    hasArguments,
    readOnly: false,
    risky: false,
    async isUnchanged() {
      const [now, after] = await Promise.all([getTab(tab.id), documentOf()]);
      return now?.url === tab.url && (!before || !after || before === after);
    },
  };
}
