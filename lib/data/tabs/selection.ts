import { isWebUrl } from "../../shared/util/web-tabs";
import { sessionTable } from "../storage/session";

export interface SelectedText {
  text: string;
  /** The address of the frame that it is in. */
  url: string;
}

/** What the person chose to ask about in the context menu, by window, until that window's panel takes it. */
export const askedSelections = sessionTable<SelectedText>("selection");

/** What is selected in a frame, or in any of the tab's, with its line breaks and tabs. */
export async function selectionIn(tabId: number, frameId?: number): Promise<SelectedText | undefined> {
  const frames = await chrome.scripting
    .executeScript({
      target: frameId === undefined ? { tabId, allFrames: true } : { tabId, frameIds: [frameId] },
      injectImmediately: true,
      func: () => ({ text: String(getSelection() ?? ""), url: origin }),
    })
    .catch(() => []);
  return frames.map(({ result }) => result).find((found) => found?.text.trim() && isWebUrl(found.url));
}
