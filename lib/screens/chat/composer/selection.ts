import { askedSelections, type SelectedText } from "../../../data/tabs/selection";
import { shorten } from "../../../shared/util/format";
import { coalesced } from "../../../shared/util/store";
import { firstFrame } from "../../client/first-frame";
import { attach } from "./draft";

export const quoteOf = ({ text }: SelectedText): string => `“${shorten(text.trim().replace(/\s+/g, " "), 60)}”`;

export const attachSelection = (selected: SelectedText): Promise<void> =>
  attach(() => [{ kind: "text", name: quoteOf(selected), origin: new URL(selected.url).origin, text: selected.text }]);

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
