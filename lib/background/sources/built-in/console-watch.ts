import { getTab, originOf } from "../../../data/tabs/documents";
import type { TabTarget } from "../../tools/tab-target";

const FILE = "console.js";
const WATCH_ID = /^console (\d+) (.+)$/;

/** Ends the watches whose tab has closed or left its site. */
export async function pruneConsoleWatches(): Promise<void> {
  for (const { id } of await chrome.scripting.getRegisteredContentScripts()) {
    const [, tabId, origin] = WATCH_ID.exec(id) ?? [];
    if (tabId && originOf((await getTab(Number(tabId)))?.url) !== origin)
      await chrome.scripting.unregisterContentScripts({ ids: [id] }).catch(() => {});
  }
}

/**
 * Gathers the document's console messages from now on, and those of the site's later documents from their first line.
 * A registered script does the latter without waking the worker, but Chrome can't confine it to one tab.
 */
export async function watchConsole({ tabId, documentId, origin }: TabTarget): Promise<void> {
  const target = { tabId, documentIds: [documentId] };
  await chrome.scripting.executeScript({ target, files: [FILE], world: "MAIN", injectImmediately: true });
  await pruneConsoleWatches();
  const { protocol, hostname, port } = new URL(origin);
  const matches = [`${protocol}//${hostname}:${port || (protocol === "https:" ? 443 : 80)}/*`];
  const script = { id: `console ${tabId} ${origin}`, js: [FILE], matches, persistAcrossSessions: false };
  // This fails if the tab is being watched already.
  await chrome.scripting
    .registerContentScripts([{ ...script, world: "MAIN", runAt: "document_start" }])
    .catch(() => {});
}
