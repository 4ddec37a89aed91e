import { askedSelections, selectionIn } from "../../data/tabs/selection";
import { WEB_PAGES } from "../../shared/protocol/content-scripts";
import { tracing } from "../../shared/util/errors";
import { within } from "../../shared/util/time";
import { isWebUrl } from "../../shared/util/web-tabs";

const READ_MS = 2000;

/** Adds "Ask Tabwire about…" to the menu of selected text. It opens the panel, which takes the text from there. */
export function offerSelectionMenu(): void {
  chrome.runtime.onInstalled.addListener(async () => {
    await chrome.contextMenus.removeAll();
    const title = "Ask Tabwire about “%s”";
    chrome.contextMenus.create({ id: "ask", title, contexts: ["selection"], documentUrlPatterns: WEB_PAGES });
  });
  chrome.contextMenus.onClicked.addListener(async ({ selectionText, frameId = 0, frameUrl, pageUrl }, tab) => {
    const url = [frameUrl, pageUrl].find(isWebUrl);
    if (!tab || !selectionText || !url) return;
    // Chrome allows this only before anything has been awaited.
    chrome.sidePanel.open({ windowId: tab.windowId }).catch(tracing("opening the side panel"));
    // Chrome's own copy has lost its line breaks, so it serves only where the page can't be asked, as in a PDF.
    const selected = tab.id === undefined ? undefined : await within(READ_MS, selectionIn(tab.id, frameId));
    await askedSelections.put(String(tab.windowId), { text: selected?.text ?? selectionText, url });
  });
}
