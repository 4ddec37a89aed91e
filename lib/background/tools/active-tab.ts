import { lastUsedWebTab, webOriginOf } from "../../shared/util/web-tabs";

/** Approvals have a window of their own, which takes the focus but is not where the person browses. */
export async function activeTab(): Promise<chrome.tabs.Tab | undefined> {
  const window = await chrome.windows.getLastFocused({ windowTypes: ["normal"] }).catch(() => undefined);
  const [active] = window ? await chrome.tabs.query({ active: true, windowId: window.id }) : [];
  if (active?.id === undefined || webOriginOf(active.url)) return active;
  // Where the chat or the inspector fills the tab, they call the web tab that was used last the active one.
  const own = await chrome.runtime.getContexts({ tabIds: [active.id], frameIds: [0] });
  if (!own.some(({ documentUrl = "" }) => /\/(sidepanel|inspector)\.html/.test(documentUrl))) return active;
  return lastUsedWebTab(await chrome.tabs.query({}));
}
