import { askedSelections, type SelectedText } from "../../../data/tabs/selection";
import { shorten } from "../../../shared/util/format";
import { coalesced } from "../../../shared/util/store";
import { isWebUrl } from "../../../shared/util/web-tabs";
import { firstFrame } from "../../client/first-frame";
import type { OpenTab } from "../../client/tabs";
import { attach } from "./draft";

export const quoteOf = ({ text }: SelectedText): string => `“${shorten(text.trim().replace(/\s+/g, " "), 60)}”`;

export const attachSelection = (selected: SelectedText): Promise<void> =>
  attach(() => [{ kind: "text", name: quoteOf(selected), origin: new URL(selected.url).origin, text: selected.text }]);

/** What is selected in any frame of the tab. It stays in the panel unless the person attaches it. */
export async function selectionIn(tab: OpenTab): Promise<SelectedText | undefined> {
  const frames = await chrome.scripting
    .executeScript({
      target: { tabId: tab.id, allFrames: true },
      injectImmediately: true,
      func: () => ({ text: String(getSelection() ?? ""), url: origin }),
    })
    .catch(() => []);
  return frames.map(({ result }) => result).find((found) => found?.text.trim() && isWebUrl(found.url));
}

/** Attaches what the context menu sends to this window, now and later. */
export async function takeAskedSelections(onTaken: () => void): Promise<void> {
  await firstFrame;
  const take = coalesced(async () => {
    const [{ id }, asked] = await Promise.all([chrome.windows.getCurrent(), askedSelections.load()]);
    const selected = asked.get(String(id));
    if (!selected) return;
    askedSelections.remove(String(id));
    await attachSelection(selected);
    onTaken();
  });
  askedSelections.onChange(take);
  await take();
}
